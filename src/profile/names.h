/* The one namespace of registers, fields, the sheets' notations, values and controls. */
#ifndef PROFILE_NAMES_H
#define PROFILE_NAMES_H

#include "profile/profile.h"

enum name_kind {
    NAME_BITS,
    NAME_FORMULA,
    NAME_CONTROL,
};

struct name {
    enum name_kind kind;
    struct target target;
    const struct formula *formula;
    const struct control *control;
};

/*
 * Resolves every form that imagerctl(1) lists. `page` is for an address given without one, and may
 * be NULL. Fails with STATUS_USAGE: the nearest names for an unknown one, the candidates for an
 * ambiguous one, the allowed range for an address or a bit past the end.
 */
MUST_CHECK bool name_resolve(const struct profile *profile, const char *text,
                             const struct page *page, struct name *name, struct error *error);

/* Addresses from `first` to `last`, on `page` or with NULL on all. */
struct range {
    const struct page *page;
    uint32_t first, last;
};

/* Whether the text is meant as two addresses with - or .. between them: 0x00-0x1F, R0:1..R15:1. */
bool is_range(const char *text);

/* For such a text; as name_resolve() otherwise. The first address's page serves the last too. */
MUST_CHECK bool range_resolve(const struct profile *profile, const char *text,
                              const struct page *page, struct range *range, struct error *error);

/* Whether name_resolve() takes the field's name, without its register's, for this field. */
bool field_stands_alone(const struct profile *profile, const struct field *field);

/* A page by number or name. Fails with STATUS_USAGE, listing the pages. */
const struct page *page_resolve(const struct identity *identity, const char *text,
                                struct error *error);

/* Returned by value, so that it can stand in an argument list. */
struct label {
    char text[144];
};

/* "shutter_width", "operating_mode.ae_enable", "read_mode_b[3:2]". name_resolve() takes it. */
struct label bits_label(struct bits bits);

/* "R0x09:0"; without the page on a sensor that has none. name_resolve() takes it. */
struct label address_label(const struct profile *profile, const struct reg *reg);

/* Calls `visit` for each control, formula, switched name, register and REGISTER.FIELD. */
void names_each(const struct profile *profile,
                void (*visit)(void *user, const char *text, const struct name *name), void *user);

#endif
