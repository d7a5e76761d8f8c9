/* Output that appears whole or not at all. Failures are STATUS_OUTPUT. */
#ifndef BASE_OUTFILE_H
#define BASE_OUTFILE_H

#include "base/memory.h"

#include <sys/types.h>

/* Starts as {0}. */
struct outfile {
    bool open;
    int fd;
    char *path;      /* as the user gave it */
    char *target;    /* what a commit replaces; NULL when writing in place */
    char *temporary; /* beside the target, and private until it is whole */
    mode_t mode;
    uid_t owner; /* of the file replaced, or -1 */
    gid_t group;
};

#define AUTO_OUTFILE CLEANUP(outfile_abandon)

/* Whether `path` is "-" or a name such as /dev/stdout, so that other output must make way. */
bool outfile_is_stdout(const char *path);

/*
 * "-" is standard output. A device or FIFO is written in place. Anything else goes to a new file
 * beside `path`, which outfile_commit() moves over it; a symbolic link keeps pointing at it.
 * What base/place.h takes for planted is refused.
 */
MUST_CHECK bool outfile_open(struct outfile *file, const char *path, struct error *error);

/* A reader that went away is CAUSE_PIPE_CLOSED. After a signal, one that stalls is given up. */
MUST_CHECK bool outfile_write(struct outfile *file, const void *bytes, size_t length,
                              struct error *error);

/* Closes the file, whatever the result. */
MUST_CHECK bool outfile_commit(struct outfile *file, struct error *error);

/* Leaves what was at the path before. Harmless after a commit, or on a file never opened. */
void outfile_abandon(struct outfile *file);

#endif
