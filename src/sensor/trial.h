/* Tries values for the fields of one search, without adding them to the plan. Used by the solver.
 */
#ifndef SENSOR_TRIAL_H
#define SENSOR_TRIAL_H

#include "sensor/rules.h"

enum {
    MOST_FREEDOMS = 8
};

/* One number of a control, to be brought near a request. */
struct problem {
    const struct scope *scope; /* of the plan so far */
    const struct part *part;
    const struct steps *after; /* what follows the writes: the rules judge the state after it */
    const struct bound_rule *rules;
    size_t rule_count;
};

struct trial {
    const struct problem *problem;
    const struct search *search;
    struct bits bits[MOST_FREEDOMS];
    uint32_t found[MOST_FREEDOMS];  /* what each holds before the search */
    uint32_t values[MOST_FREEDOMS]; /* the candidate: the solver's to change */
    struct scope scope;
    struct overlay known, changed;
    bool impossible; /* an assignment that follows from the candidate does not fit its field */
};

/* The trial must not move in memory afterwards. */
MUST_CHECK bool trial_init(struct trial *trial, const struct problem *problem,
                           const struct search *search, struct error *error);
void trial_free(struct trial *trial);

/* Makes `trial->scope` show the first `count` values, and the other fields as found. */
void trial_show(struct trial *trial, size_t count);

/* What the candidate gives. */
MUST_CHECK bool trial_aim(struct trial *trial, double *value, struct error *error);

/*
 * Finds the first rule, from `*index` on and before `end`, of which the candidate breaks one of
 * the `*clauses`, and leaves those that it breaks. They are 0 if there is no such rule.
 */
MUST_CHECK bool trial_breach(struct trial *trial, size_t *index, size_t end, unsigned *clauses,
                             struct error *error);

#endif
