/* The data sheets' limits: which are broken, and which a plan would newly break. */
#ifndef SENSOR_RULES_H
#define SENSOR_RULES_H

#include "base/json.h"
#include "sensor/plan.h"

/* A rule in one context. */
struct bound_rule {
    const struct rule *rule;
    enum context context;
};

/* The ways in which a rule can be broken. Each but the last two is one side of a threshold. */
enum clause {
    CLAUSE_MIN = 1,
    CLAUSE_MAX = 2,
    CLAUSE_MULTIPLE = 4,
    CLAUSE_MUST = 8,
};

struct ruling {
    unsigned broken;       /* the clauses that are; 0 when the rule holds or does not apply */
    double value, nearest; /* for a rule with a value: what it is, and the nearest legal one */
};

/* Registers that make the rule's arithmetic impossible break it. Fails only when a read does. */
MUST_CHECK bool rule_test(struct bound_rule bound, const struct scope *scope, struct ruling *ruling,
                          struct error *error);

/* Whether the rule depends on any bit that `bits` holds. */
bool rule_depends_on(struct bound_rule bound, const struct overlay *bits);

/*
 * The profile's rules that depend on `bits` (all, with NULL), once for each context that they bind.
 * The caller frees the list.
 */
MUST_CHECK bool rules_list(const struct scope *scope, const struct overlay *bits,
                           struct bound_rule **list, size_t *count, struct error *error);

/* Appends the rule's words, and then its value with the nearest legal one. */
MUST_CHECK bool rule_explain(struct bound_rule bound, const struct ruling *ruling,
                             const struct scope *scope, struct text *text, struct error *error);

/*
 * Adds the lists "broken_rules" and "warnings", in words. A saved dump that lacks registers gets
 * the count "unjudged_rules" too, or nothing at all.
 */
MUST_CHECK bool rules_judge(struct sensor *sensor, struct json_object *result, struct error *error);

/*
 * Fails with STATUS_USAGE if the plan would newly break a rule. With `lenient`, and for advice,
 * that is a remark instead.
 */
MUST_CHECK bool plan_check_rules(struct plan *plan, bool lenient, struct error *error);

#endif
