/* Where a name for output leads, found so that another user cannot redirect it. */
#ifndef BASE_PLACE_H
#define BASE_PLACE_H

#include "base/memory.h"

#include <sys/stat.h>

/* Starts as {0}. */
struct place {
    char *path;      /* with no symbolic link in it, unless it is a `descriptor` */
    bool descriptor; /* a link to an open file, as /dev/stdout leads to */
    bool planted;    /* after a failure: `path` is another user's, in a shared directory */
    bool exists;
    struct stat status; /* if it exists */
};

#define AUTO_PLACE CLEANUP(place_free)

/*
 * Follows the links in `path`. In a sticky directory that others may write to, a link on the way or
 * a file at the end must be the user's or the directory's owner's. That is the rule of the kernel's
 * fs.protected_* settings, which may be off, and do not cover a rename. Failures are STATUS_OUTPUT.
 */
MUST_CHECK bool place_find(struct place *place, const char *path, struct error *error);
void place_free(struct place *place);

/* The number of this process's descriptor that the place stands for, or -1. */
int place_own_descriptor(const struct place *place);

#endif
