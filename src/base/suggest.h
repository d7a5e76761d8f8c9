/* Finds the known names nearest to a mistyped one. */
#ifndef BASE_SUGGEST_H
#define BASE_SUGGEST_H

#include "base/error.h"

#include <stddef.h>

enum {
    MOST_SUGGESTIONS = 4,
    LONGEST_SUGGESTION = 96,
};

/* Starts as {.typed = name}. */
struct suggestions {
    const char *typed;
    size_t count;
    struct suggestion {
        char name[LONGEST_SUGGESTION];
        unsigned distance;
    } best[MOST_SUGGESTIONS];
};

/* Keeps a copy of `name` if it is near enough, and among the nearest so far. */
void suggest(struct suggestions *suggestions, const char *name);

/* Adds a "did you mean" line to the error. Returns whether there was anything to suggest. */
bool suggestions_add_to(const struct suggestions *suggestions, struct error *error);

#endif
