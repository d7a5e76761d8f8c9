#include "profile/catalog.h"

#include "base/suggest.h"
#include "profile/loader.h"
#include "profile/places.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

struct entry {
    const char *name, *path;
};

struct shelf {
    struct entry *entries; /* by name */
    size_t count;
};

struct catalog {
    struct notes notes;
    struct arena arena;
    const struct place *places; /* NULL until the directories were read */
    struct shelf sensors;
    struct shelf raw;                   /* filled only when asked for */
    const struct identity **identities; /* NULL until the heads were read */
    size_t identity_count;
    struct profile **profiles;
    size_t profile_count;
};

static const char extension[] = ".yaml";

struct catalog *catalog_new(const struct notes *notes)
{
    struct catalog *catalog = xcalloc(1, sizeof *catalog);
    if (notes)
        catalog->notes = *notes;
    return catalog;
}

void catalog_free(struct catalog *catalog)
{
    if (!catalog)
        return;
    for (size_t i = 0; i < catalog->profile_count; i++)
        profile_free(catalog->profiles[i]);
    free((void *)catalog->profiles);
    free(catalog->sensors.entries);
    free(catalog->raw.entries);
    arena_free(&catalog->arena);
    free(catalog);
}

static void scan_directory(struct catalog *catalog, const char *directory, struct table *seen,
                           struct shelf *shelf)
{
    DIR *listing = opendir(directory);
    if (!listing) {
        if (errno != ENOENT)
            note(&catalog->notes, "cannot look for profiles in %s: %s", directory, strerror(errno));
        return;
    }
    for (const struct dirent *file; (file = readdir(listing));) {
        if (file->d_name[0] == '.' || !has_suffix(file->d_name, extension))
            continue;
        const char *path = path_join(&catalog->arena, directory, file->d_name);
        const char *name =
            arena_strndup(&catalog->arena, file->d_name, strlen(file->d_name) - strlen(extension));
        struct stat status;
        if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
            note(&catalog->notes, "%s is left out: it is not a regular file", path);
        else if (!table_add(seen, name, path))
            *APPEND(shelf->entries, shelf->count) = (struct entry){name, path};
    }
    closedir(listing);
}

static int by_name(const void *a, const void *b)
{
    return strcasecmp(((const struct entry *)a)->name, ((const struct entry *)b)->name);
}

/* Takes the profiles that are directly in each place, or else in its `subdirectory`. */
static void fill(struct catalog *catalog, struct shelf *shelf, const char *subdirectory)
{
    AUTO_TABLE struct table seen = {0};
    for (const struct place *place = catalog->places; place; place = place->next) {
        const char *directory = place->directory;
        if (subdirectory)
            directory = path_join(&catalog->arena, directory, subdirectory);
        scan_directory(catalog, directory, &seen, shelf);
    }
    if (shelf->count)
        qsort(shelf->entries, shelf->count, sizeof *shelf->entries, by_name);
}

static void scan(struct catalog *catalog)
{
    if (catalog->places)
        return;
    catalog->places = places_find(&catalog->arena);
    fill(catalog, &catalog->sensors, NULL);
}

static const struct shelf *raw_shelf(struct catalog *catalog)
{
    scan(catalog);
    if (!catalog->raw.count)
        fill(catalog, &catalog->raw, "raw");
    return &catalog->raw;
}

static bool fail_empty(const struct catalog *catalog, struct error *error)
{
    AUTO_TEXT struct text places = {0};
    for (const struct place *place = catalog->places; place; place = place->next)
        text_list(&places, ", ", "%s", place->directory);
    return fail(error, STATUS_USAGE,
                "no usable sensor profile in %s\n"
                "install imagerctl's profiles, or name their directory in IMAGERCTL_PROFILE_PATH",
                text_string(&places));
}

static void read_heads(struct catalog *catalog)
{
    scan(catalog);
    catalog->identities =
        arena_alloc(&catalog->arena, catalog->sensors.count, sizeof(struct identity *));
    for (size_t i = 0; i < catalog->sensors.count; i++) {
        const struct entry *entry = &catalog->sensors.entries[i];
        struct identity *identity = arena_alloc(&catalog->arena, 1, sizeof *identity);
        struct error error;
        if (!identity_load(entry->path, identity, &catalog->arena, &error))
            note(&catalog->notes, "a profile is left out: %s", error.message);
        else if (!same_name(identity->name, entry->name))
            note(&catalog->notes, "%s is left out: its name is %s, which is not the file's",
                 entry->path, identity->name);
        else
            catalog->identities[catalog->identity_count++] = identity;
    }
}

bool catalog_identities(struct catalog *catalog, const struct identity *const **list, size_t *count,
                        struct error *error)
{
    if (!catalog->identities)
        read_heads(catalog);
    *list = catalog->identities;
    *count = catalog->identity_count;
    return *count > 0 || fail_empty(catalog, error);
}

size_t catalog_paths(struct catalog *catalog, const char *const **paths)
{
    scan(catalog);
    const char **list = arena_alloc(&catalog->arena, catalog->sensors.count, sizeof *list);
    for (size_t i = 0; i < catalog->sensors.count; i++)
        list[i] = catalog->sensors.entries[i].path;
    *paths = list;
    return catalog->sensors.count;
}

size_t catalog_raw_names(struct catalog *catalog, const char *const **names)
{
    const struct shelf *raw = raw_shelf(catalog);
    const char **list = arena_alloc(&catalog->arena, raw->count, sizeof *list);
    for (size_t i = 0; i < raw->count; i++)
        list[i] = raw->entries[i].name;
    *names = list;
    return raw->count;
}

/* The path of the profile of that name. The names passed over go into `near` and `all`. */
static const char *search(const struct shelf *shelf, struct suggestions *near, struct text *all)
{
    for (size_t i = 0; i < shelf->count; i++) {
        if (same_name(shelf->entries[i].name, near->typed))
            return shelf->entries[i].path;
        suggest(near, shelf->entries[i].name);
        text_list(all, ", ", "%s", shelf->entries[i].name);
    }
    return NULL;
}

static bool find_path(struct catalog *catalog, const char *name, const char **path,
                      struct error *error)
{
    scan(catalog);
    struct suggestions near = {.typed = name};
    AUTO_TEXT struct text all = {0};
    *path = search(&catalog->sensors, &near, &all);
    if (!*path)
        *path = search(raw_shelf(catalog), &near, &all);
    if (*path)
        return true;
    if (!all.length)
        return fail_empty(catalog, error);
    error_set(error, STATUS_USAGE, "no profile is called '%.80s'", name);
    if (!suggestions_add_to(&near, error))
        error_add(error, "the profiles are %s", text_string(&all));
    return false;
}

const struct profile *catalog_profile(struct catalog *catalog, const char *which,
                                      struct error *error)
{
    const char *path = which;
    bool is_path = strchr(which, '/') || has_suffix(which, extension) || has_suffix(which, ".yml");
    if (!is_path && !find_path(catalog, which, &path, error))
        return NULL;
    for (size_t i = 0; i < catalog->profile_count; i++)
        if (strcmp(catalog->profiles[i]->identity.path, path) == 0)
            return catalog->profiles[i];
    struct profile *profile = profile_load(path, error);
    if (profile)
        *APPEND(catalog->profiles, catalog->profile_count) = profile;
    return profile;
}
