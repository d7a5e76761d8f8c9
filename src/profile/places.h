/* The directories in which profiles are looked for. Private to this directory. */
#ifndef PROFILE_PLACES_H
#define PROFILE_PLACES_H

#include "base/memory.h"

struct place {
    const char *directory;
    const struct place *next;
};

/* In the order that catalog_new() describes. They need not exist. */
const struct place *places_find(struct arena *arena);

/* DIRECTORY/NAME, in the arena. */
char *path_join(struct arena *arena, const char *directory, const char *name);

#endif
