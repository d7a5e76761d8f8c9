#include "base/outfile.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "base/place.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_NAME_TRIES = 100,
    POLL_MILLISECONDS = 100,
};

/* Seconds that a reader may take nothing, once a signal has come. */
static const double patience = 1;

static bool fail_errno(const struct outfile *file, struct error *error)
{
    int number = errno;
    const char *name = strcmp(file->path, "-") == 0 ? "standard output" : file->path;
    if (number == EINTR && !interrupt_check(error))
        return false;
    return fail_because(error, STATUS_OUTPUT, number == EPIPE ? CAUSE_PIPE_CLOSED : CAUSE_OTHER,
                        "cannot write %s: %s", name, strerror(number));
}

/* O_EXCL never follows a link, so one planted under the temporary name redirects nothing. */
static int create_temporary(struct outfile *file)
{
    static atomic_uint serial;
    const char *slash = strrchr(file->target, '/');
    int directory_length = slash ? (int)(slash - file->target + 1) : 0;
    for (int tries = 0; tries < MOST_NAME_TRIES; tries++) {
        char *name = xasprintf("%.*s.imagerctl-%ld-%u.part", directory_length, file->target,
                               (long)getpid(), atomic_fetch_add(&serial, 1));
        int fd = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        if (fd >= 0) {
            file->temporary = name;
            return fd;
        }
        int number = errno;
        free(name);
        errno = number;
        if (number != EEXIST)
            break;
    }
    return -1;
}

/* Reading the mask changes it for a moment. The first file is opened before any thread starts. */
static mode_t new_file_mode(void)
{
    static bool known;
    static mode_t mask;
    if (!known) {
        mask = umask(0077);
        umask(mask);
        known = true;
    }
    return 0666 & ~mask;
}

/*
 * Opening it anew would fail for a socket, and give a file a second position to write at. One that
 * closes on exec was not inherited: it is the tool's own, such as the bus.
 */
static int share_descriptor(int fd)
{
    if (fcntl(fd, F_GETFD) == 0)
        return fcntl(fd, F_DUPFD_CLOEXEC, 0);
    errno = EBADF;
    return -1;
}

static int open_destination(struct outfile *file, const struct place *place)
{
    int own = place_own_descriptor(place);
    if (own >= 0)
        return share_descriptor(own);
    /* Where a descriptor is a plain file, whoever opened it has chosen what to keep of it. */
    if (place->descriptor)
        return open(place->path, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
    if (place->exists && !S_ISREG(place->status.st_mode))
        return open(place->path, O_WRONLY | O_NOFOLLOW | O_NOCTTY | O_CLOEXEC);
    if (place->exists && access(place->path, W_OK) != 0)
        return -1;
    file->target = xstrdup(place->path);
    file->mode = place->exists ? place->status.st_mode & 0777 : new_file_mode();
    file->owner = place->exists ? place->status.st_uid : (uid_t)-1;
    file->group = place->exists ? place->status.st_gid : (gid_t)-1;
    return create_temporary(file);
}

/* As far as the user and the file system allow: only root can give a file away. */
static void set_permissions(const struct outfile *file)
{
    bool group_kept = file->group == (gid_t)-1 || fchown(file->fd, file->owner, file->group) == 0 ||
                      fchown(file->fd, (uid_t)-1, file->group) == 0;
    /* Another group gets no more than everyone had. */
    fchmod(file->fd, group_kept ? file->mode : file->mode & (0707 | file->mode << 3));
}

bool outfile_is_stdout(const char *path)
{
    AUTO_PLACE struct place place = {0};
    struct error ignored;
    return strcmp(path, "-") == 0 ||
           (place_find(&place, path, &ignored) && place_own_descriptor(&place) == STDOUT_FILENO);
}

bool outfile_open(struct outfile *file, const char *path, struct error *error)
{
    bool standard = strcmp(path, "-") == 0;
    AUTO_PLACE struct place place = {0};
    *file = (struct outfile){0};
    if (!standard && !place_find(&place, path, error))
        return false;
    file->path = xstrdup(path);
    file->fd = standard ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0) : open_destination(file, &place);
    file->open = file->fd >= 0;
    if (file->open)
        return true;
    fail_errno(file, error);
    outfile_abandon(file);
    return false;
}

static bool await_room(int fd)
{
    for (double deadline = clock_now() + patience; clock_now() < deadline;)
        if (poll(&(struct pollfd){.fd = fd, .events = POLLOUT}, 1, POLL_MILLISECONDS) > 0)
            return true;
    return false;
}

/*
 * A signal that cuts a write short gives a count, not EINTR, and the next write would block for
 * good. So after one, only as much is written as poll() promises room for.
 */
static ssize_t write_some(int fd, const char *bytes, size_t length)
{
    if (!interrupt_signal())
        return write(fd, bytes, length);
    if (await_room(fd))
        return write(fd, bytes, length < PIPE_BUF ? length : PIPE_BUF);
    errno = EINTR;
    return -1;
}

bool outfile_write(struct outfile *file, const void *bytes, size_t length, struct error *error)
{
    const char *rest = bytes;
    while (length) {
        ssize_t written = write_some(file->fd, rest, length);
        /* Standard output does not block if the program that shares it has chosen so. */
        if (written < 0 && errno == EAGAIN)
            await_room(file->fd);
        else if (written < 0 && (errno != EINTR || interrupt_signal()))
            return fail_errno(file, error);
        if (written > 0) {
            rest += written;
            length -= (size_t)written;
        }
    }
    return true;
}

bool outfile_commit(struct outfile *file, struct error *error)
{
    file->open = false;
    if (file->temporary)
        set_permissions(file);
    bool done =
        close(file->fd) == 0 && (!file->temporary || !rename(file->temporary, file->target));
    if (done) {
        free(file->temporary);
        file->temporary = NULL;
    } else {
        fail_errno(file, error);
    }
    outfile_abandon(file);
    return done;
}

void outfile_abandon(struct outfile *file)
{
    if (file->open)
        close(file->fd);
    if (file->temporary)
        unlink(file->temporary);
    free(file->temporary);
    free(file->target);
    free(file->path);
    *file = (struct outfile){0};
}
