/* Registers and fields while `amend`, `like` and `view_of` may still change them. */
#ifndef PROFILE_DRAFTS_H
#define PROFILE_DRAFTS_H

#include "profile/loader.h"

/* A default as the profile states it. */
struct default_draft {
    const struct node *node; /* NULL for none */
    bool has_origin;
    enum origin origin;
};

struct field_draft {
    struct field field;
    const struct node *node, *same_as;
    struct default_draft initial;
    bool has_access, has_origin;
    bool live, trigger, swaps_address, batches;
};

/* A `fields` map to add, or with `pattern` an amendment of the fields so named. */
struct field_edit {
    const struct node *node;
    const char *pattern;
    bool *matched;
    struct field_edit *next;
};

enum draft_state {
    DRAFT_OPEN,
    DRAFT_FINISHING,
    DRAFT_FINISHED,
};

struct reg_draft {
    struct reg *reg;
    const struct node *node;
    size_t position, range_size; /* in its range of addresses */
    const struct node *bits, *like, *view_of, *shows, *also_writes;
    struct default_draft initial;
    bool has_access, live;
    struct field_edit *edits, *last_edit;

    enum draft_state state;
    struct field_draft *fields; /* on the heap, lowest bit first once finished */
    size_t field_count;
};

/* Takes `default_source`, and `value` as the default unless it is NULL. */
MUST_CHECK bool load_default(struct loader *loader, const struct node *map,
                             const struct node *value, struct default_draft *initial);

/* Gives the draft those fields of `model` that lie within `mask`, without their defaults. */
void inherit_fields(struct reg_draft *draft, const struct reg_draft *model, uint32_t mask);

/* Applies the draft's edits, then sets its register's fields, default and masks. */
MUST_CHECK bool finish_fields(struct loader *loader, struct reg_draft *draft);

/* Finishes all drafts, which are in the order of the profile's registers, and ties them together.
 */
MUST_CHECK bool finish_registers(struct loader *loader, struct reg_draft *drafts);

bool matches_pattern(const char *pattern, const char *name);

#endif
