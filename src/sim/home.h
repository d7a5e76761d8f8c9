/* A board's files, in a directory that nobody else can redirect. Failures are STATUS_DEVICE. */
#ifndef SIM_HOME_H
#define SIM_HOME_H

#include "base/error.h"

#include <stdint.h>

struct home {
    int fd;     /* the directory; -1 until it is open */
    char *path; /* of the directory, for messages */
    uint64_t board;
};

/*
 * Opens, and makes if need be, $IMAGERCTL_SIM_DIR, else imagerctl in $XDG_RUNTIME_DIR, else a
 * directory of the user's among the temporary files. Needs home_close() even when it fails.
 */
MUST_CHECK bool home_open(struct home *home, uint64_t board, struct error *error);
void home_close(struct home *home);

struct home_name {
    char text[64];
};

/* What the board's file of that kind is called within the directory. */
struct home_name home_name(const struct home *home, const char *kind);

/* Opens a file with open()'s `flags` if it is plain and the user's alone. -1 on failure. */
int home_file(const struct home *home, const char *kind, int flags, struct error *error);

/* Fails with errno's reason for not being able to `verb` a file. */
bool home_fail(const struct home *home, const char *verb, const char *kind, struct error *error);

#endif
