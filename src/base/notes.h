/* Remarks that are no failure. Lower layers hand them up; the command layer shows them. */
#ifndef BASE_NOTES_H
#define BASE_NOTES_H

#include "base/error.h"

struct notes {
    void (*take)(void *user, const char *note);
    void *user;
};

/* Worded like an error's message. Does nothing when `notes` or its function is NULL. */
void note(const struct notes *notes, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
