#include "base/place.h"

#include <errno.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40 /* as in the kernel */
};

struct walk {
    const char *name; /* as the user gave it */
    int links;
    struct error *error;
};

static bool fail_with(const struct walk *walk, int number)
{
    return fail(walk->error, STATUS_OUTPUT, "cannot write %s: %s", walk->name, strerror(number));
}

static bool check_owner(const struct walk *walk, const char *directory, struct place *place)
{
    uid_t owner = place->status.st_uid;
    struct stat parent;
    if (owner == geteuid())
        return true;
    if (stat(directory, &parent) != 0)
        return fail_with(walk, errno);
    bool shared = (parent.st_mode & S_ISVTX) && (parent.st_mode & (S_IWGRP | S_IWOTH));
    place->planted = shared && owner != parent.st_uid;
    return !place->planted ||
           fail(walk->error, STATUS_OUTPUT,
                "cannot write %s: %s is another user's %s in a shared directory\n"
                "remove it, or write to a directory of your own",
                walk->name, place->path, S_ISLNK(place->status.st_mode) ? "link" : "file");
}

static bool is_in_proc(const char *directory)
{
    struct statfs system;
    return statfs(directory, &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

static bool follow(struct walk *walk, const char *path, bool final, struct place *place);

/* Moves `place` from a directory to what one name in it stands for. */
static bool step(struct walk *walk, const char *name, bool final, struct place *place)
{
    AUTO_FREE char *directory = place->path;
    place->path = xasprintf("%s/%s", strcmp(directory, "/") == 0 ? "" : directory, name);
    place->exists = lstat(place->path, &place->status) == 0;
    if (!place->exists)
        return (final && errno == ENOENT) || fail_with(walk, errno);
    bool link = S_ISLNK(place->status.st_mode);
    if ((link || final) && !check_owner(walk, directory, place))
        return false;
    /* The text of these links is no path, and only the kernel makes them. */
    if (!link || is_in_proc(directory)) {
        place->descriptor = link && final;
        return true;
    }
    char target[PATH_MAX] = "";
    if (readlink(place->path, target, sizeof target - 1) < 0)
        return fail_with(walk, errno);
    if (++walk->links > MOST_LINKS)
        return fail_with(walk, ELOOP);
    free(place->path);
    place->path = xstrdup(directory);
    return follow(walk, target, final, place);
}

static bool follow(struct walk *walk, const char *path, bool final, struct place *place)
{
    if (*path == '/') {
        free(place->path);
        place->path = xstrdup("/");
    }
    /* After a final slash the name is empty, which stands for the directory. */
    for (bool last = false; !last; path += !last) {
        path += strspn(path, "/");
        AUTO_FREE char *name = xstrndup(path, strcspn(path, "/"));
        path += strlen(name);
        last = !*path;
        if (!step(walk, name, final && last, place))
            return false;
    }
    return true;
}

bool place_find(struct place *place, const char *path, struct error *error)
{
    *place = (struct place){.path = xstrdup(".")};
    return follow(&(struct walk){.name = path, .error = error}, path, true, place);
}

int place_own_descriptor(const struct place *place)
{
    if (!place->descriptor)
        return -1;
    const char *slash = strrchr(place->path, '/');
    AUTO_FREE char *directory = xstrndup(place->path, (size_t)(slash - place->path));
    AUTO_FREE char *real = realpath(directory, NULL);
    AUTO_FREE char *own = realpath("/proc/self/fd", NULL);
    return real && own && strcmp(real, own) == 0 ? (int)strtol(slash + 1, NULL, 10) : -1;
}

void place_free(struct place *place)
{
    free(place->path);
}
