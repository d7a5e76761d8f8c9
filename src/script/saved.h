/* Register values that were saved earlier. Failures are STATUS_USAGE, as "FILE:LINE: ...". */
#ifndef SCRIPT_SAVED_H
#define SCRIPT_SAVED_H

#include "profile/catalog.h"
#include "sensor/overlay.h"

/* Starts as {0}. */
struct saved_dump {
    const char *name;   /* the caller's string */
    const char *sensor; /* the profile's name; NULL for i2cdump text, which states none */
    const struct profile *profile;
    double clock; /* 0 if not stated, or only assumed */
    bool simulated;
    unsigned address;      /* 0 if unknown */
    struct overlay values; /* whole words; never the page or low-byte register */
};

#define AUTO_SAVED CLEANUP(saved_free)
void saved_free(struct saved_dump *saved);

/* Whether a file is meant as a dump, sound or not. `text` is decoded, as by textfile_read(). */
bool saved_recognise(const char *name, const char *text);

/*
 * Takes what `dump --json` prints, a raw file's sidecar, or what `i2cdump ... w` prints. A dump of
 * another sensor than `expected` is refused. `page` is for i2cdump text. Both may be NULL.
 */
MUST_CHECK bool saved_parse(const char *name, const char *text, struct catalog *catalog,
                            const struct profile *expected, const char *page,
                            struct saved_dump *saved, struct error *error);

MUST_CHECK bool saved_load(const char *path, struct catalog *catalog,
                           const struct profile *expected, const char *page,
                           struct saved_dump *saved, struct error *error);

/* False if the dump does not hold the register. */
bool saved_value(const struct saved_dump *saved, const struct reg *reg, uint32_t *value);

/* The `read` of a scope whose `user` is an overlay of a dump's words. Fails for one that it lacks.
 */
MUST_CHECK bool saved_read(void *words, const struct reg *reg, uint32_t *value,
                           struct error *error);

#endif
