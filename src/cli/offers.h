/* A completion's answer as it is gathered, and the sources that add to it. */
#ifndef CLI_OFFERS_H
#define CLI_OFFERS_H

#include "base/table.h"
#include "cli/command.h"

struct offers {
    const char *word;  /* at the cursor */
    const char *typed; /* the end of `word` that is being completed; what is before it stays */

    const struct invocation *invocation; /* of the whole line, as far as it makes sense */
    struct catalog *catalog;
    const struct profile **profiles; /* of the sensors that the bench names */
    size_t profile_count;

    struct text lines;
    struct table seen;
    struct arena arena;
};

void offers_free(struct offers *offers);

/* Adds a word, once, if it starts with what is typed. `description` may be NULL. */
void offer(struct offers *offers, const char *description, const char *format, ...)
    PRINTF_LIKE(3, 4);

void offer_files(struct offers *offers);

/* The sensors that the bench names, or else every sound profile; NULL past the last. */
const struct profile *offers_profile(struct offers *offers, size_t index);

/* From profiles, in offers_names.c. */
void offer_names(struct offers *offers);
void offer_assignments(struct offers *offers);
void offer_expression(struct offers *offers);
void offer_pages(struct offers *offers);
void offer_presets(struct offers *offers);

/* What a usage text such as "list|check [FILE...]" allows after the `count` words `before`. */
void offer_usage(struct offers *offers, const char *usage, const char *const *before, size_t count);

#endif
