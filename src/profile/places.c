#include "profile/places.h"

#include "base/text.h"
#include "profile/places_config.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>

char *path_join(struct arena *arena, const char *directory, const char *name)
{
    AUTO_FREE char *path =
        xasprintf("%s%s%s", directory, has_suffix(directory, "/") ? "" : "/", name);
    return arena_strdup(arena, path);
}

/* Beside the binary in a build tree; else where the install put them, wherever it was moved. */
static const char *shipped_directory(struct arena *arena)
{
    static const char *const from_binary[] = {PROFILES_IN_BUILD, PROFILES_FROM_BINDIR};
    AUTO_FREE char *binary = realpath("/proc/self/exe", NULL);
    const char *directory = binary ? dirname(binary) : NULL;
    for (size_t i = 0; directory && i < COUNT_OF(from_binary); i++) {
        AUTO_FREE char *found = realpath(path_join(arena, directory, from_binary[i]), NULL);
        if (found)
            return arena_strdup(arena, found);
    }
    return PROFILES_INSTALLED;
}

static const char *user_directory(struct arena *arena)
{
    const char *config = getenv("XDG_CONFIG_HOME");
    const char *home = getenv("HOME");
    if (config && config[0] == '/')
        return path_join(arena, config, "imagerctl/profiles");
    return home && home[0] ? path_join(arena, home, ".config/imagerctl/profiles") : NULL;
}

static void append(const struct place ***link, const char *directory, struct arena *arena)
{
    if (!directory || !directory[0])
        return;
    struct place *place = arena_alloc(arena, 1, sizeof *place);
    place->directory = directory;
    **link = place;
    *link = &place->next;
}

const struct place *places_find(struct arena *arena)
{
    const struct place *first = NULL;
    const struct place **link = &first;
    const char *variable = getenv("IMAGERCTL_PROFILE_PATH");
    for (char *rest = variable ? arena_strdup(arena, variable) : NULL; rest;)
        append(&link, strsep(&rest, ":"), arena);
    append(&link, user_directory(arena), arena);
    append(&link, shipped_directory(arena), arena);
    return first;
}
