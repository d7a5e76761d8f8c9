#include "sim/home.h"

#include "base/place.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define WAY_ON "set IMAGERCTL_SIM_DIR to a directory of your own"

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static char *usual_directory(void)
{
    /* Under sudo this may still be the caller's, whom a directory of root's would lock out. */
    const char *runtime = setting("XDG_RUNTIME_DIR");
    struct stat status;
    if (runtime && stat(runtime, &status) == 0 && status.st_uid == geteuid())
        return xasprintf("%s/imagerctl", runtime);
    const char *temporary = setting("TMPDIR");
    return xasprintf("%s/imagerctl-%lu", temporary ? temporary : P_tmpdir,
                     (unsigned long)geteuid());
}

/* O_NOFOLLOW does follow a link whose name ends in a slash. */
static char *without_final_slashes(const char *path)
{
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    return xstrndup(path, length);
}

static bool refuse_directory(const struct home *home, const char *reason, struct error *error)
{
    return fail(error, STATUS_DEVICE, "cannot keep the simulator's state in %s: %s\n" WAY_ON,
                home->path, reason);
}

/* O_NOFOLLOW guards only the last name. Other faults of the path are left for open() to tell. */
static bool check_way(const struct home *home, struct error *error)
{
    AUTO_FREE char *inside = xasprintf("%s/", home->path);
    AUTO_PLACE struct place place = {0};
    struct error ignored;
    if (place_find(&place, inside, &ignored) || !place.planted)
        return true;
    AUTO_FREE char *reason =
        xasprintf("%s is another user's symbolic link in a shared directory", place.path);
    return refuse_directory(home, reason, error);
}

bool home_open(struct home *home, uint64_t board, struct error *error)
{
    const char *chosen = setting("IMAGERCTL_SIM_DIR");
    home->board = board;
    home->path = chosen ? without_final_slashes(chosen) : usual_directory();
    if (!check_way(home, error))
        return false;
    const int flags = O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC;
    home->fd = open(home->path, flags);
    if (home->fd < 0 && errno == ENOENT && (mkdir(home->path, 0700) == 0 || errno == EEXIST))
        home->fd = open(home->path, flags);

    struct stat status;
    if (home->fd < 0 || fstat(home->fd, &status) != 0) {
        const char *reason = strerror(errno);
        bool link = lstat(home->path, &status) == 0 && S_ISLNK(status.st_mode);
        return refuse_directory(home, link ? "it is a symbolic link" : reason, error);
    }
    if (status.st_uid != geteuid())
        return refuse_directory(home, "it belongs to another user", error);
    if (status.st_mode & S_IWOTH)
        return refuse_directory(home, "anyone may write to it", error);
    if (!chosen && (status.st_mode & 077) && fchmod(home->fd, 0700) != 0)
        return refuse_directory(home, strerror(errno), error);
    return true;
}

void home_close(struct home *home)
{
    close_indirect(&home->fd);
    free(home->path);
}

struct home_name home_name(const struct home *home, const char *kind)
{
    struct home_name name;
    snprintf(name.text, sizeof name.text, "board-%016" PRIx64 ".%s", home->board, kind);
    return name;
}

bool home_fail(const struct home *home, const char *verb, const char *kind, struct error *error)
{
    const char *reason = errno == ELOOP ? "it is a symbolic link" : strerror(errno);
    return fail(error, STATUS_DEVICE, "cannot %s %s/%s: %s\nremove it, or " WAY_ON, verb,
                home->path, home_name(home, kind).text, reason);
}

static bool make_private(const struct home *home, const char *kind, int fd, struct error *error)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return home_fail(home, "open", kind, error);
    if (!S_ISREG(status.st_mode) || status.st_uid != geteuid() || status.st_nlink > 1)
        return fail(error, STATUS_DEVICE,
                    "%s/%s is a link, a special file or another user's\nremove it, or " WAY_ON,
                    home->path, home_name(home, kind).text);
    return (status.st_mode & 0777) == 0600 || fchmod(fd, 0600) == 0 ||
           home_fail(home, "protect", kind, error);
}

int home_file(const struct home *home, const char *kind, int flags, struct error *error)
{
    int fd = openat(home->fd, home_name(home, kind).text,
                    flags | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, 0600);
    if (fd < 0) {
        home_fail(home, "open", kind, error);
    } else if (!make_private(home, kind, fd, error)) {
        close(fd);
        fd = -1;
    }
    return fd;
}
