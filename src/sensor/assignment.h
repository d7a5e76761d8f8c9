/* NAME=VALUE, from the user's text to writes in a plan. */
#ifndef SENSOR_ASSIGNMENT_H
#define SENSOR_ASSIGNMENT_H

#include "sensor/controls.h"

struct assignment {
    const char *text;
    struct name name;
    uint32_t value;         /* for bits */
    struct request request; /* for a control */
};

/*
 * Needs no hardware. `page` is as for name_resolve(). Fails with STATUS_USAGE, naming the operand
 * and what it could be. `force` allows writes to bits that the profile calls read-only.
 */
MUST_CHECK bool assignment_parse(const struct profile *profile, const char *text,
                                 const struct page *page, bool force, struct assignment *assignment,
                                 struct error *error);

/*
 * Adds the writes to registers in their order, repeats too, and then the controls, solved together.
 * Controls and switched names go to `context`. Fails if the result would newly break a rule.
 */
MUST_CHECK bool plan_assignments(struct plan *plan, struct assignment *assignments, size_t count,
                                 enum context context, struct error *error);

#endif
