/*
 * Judges the solver by walking through a control's spans value by value. It shares the plan and the
 * rules with the solver, and nothing of its search.
 */
#ifndef TESTS_UNIT_BRUTE_FORCE_H
#define TESTS_UNIT_BRUTE_FORCE_H

#include "base/memory.h"
#include "profile/reading.h"
#include "sensor/rules.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* Values are taken in random order, so a larger search gets a fair sample. */
    MOST_EFFORT = 20000,
    EFFORT_OF_RULES = 20, /* that of a candidate is 1 */
};

struct brute_force {
    const struct reading *asked;
    enum context context;
    double to_beat;   /* the solver's distance from the request */
    size_t last_part; /* those up to this one must all be within reach */
    unsigned seed;
    long effort;
};

/* What one search of one part turned up among the legal settings. */
struct findings {
    bool below, above, met;
    double closer; /* a result that beats the solver's, or NAN */
};

static inline bool is_reachable(const struct findings *findings)
{
    return findings->met || (findings->below && findings->above);
}

static inline struct plan plan_fork(const struct plan *plan)
{
    return (struct plan){.sensor = plan->sensor, .overlay = overlay_copy(&plan->overlay)};
}

static inline struct scope asking_scope(const struct brute_force *brute, struct plan *plan)
{
    struct scope scope = plan_scope(plan, brute->context);
    for (size_t i = 0; i < MOST_PARTS; i++)
        scope.wanted[i] = brute->asked->numbers[i];
    return scope;
}

static inline bool is_met(double value, double wanted)
{
    return fabs(value - wanted) <= 1e-12 * fabs(wanted);
}

static inline bool keeps_rules(const struct brute_force *brute, struct plan *plan)
{
    const struct scope scope = asking_scope(brute, plan);
    AUTO_FREE struct bound_rule *rules = NULL;
    size_t count = 0;
    struct error error;
    bool kept = plan_steps(plan, &brute->asked->control->after, &scope, &error) &&
                rules_list(&scope, &plan->overlay, &rules, &count, &error);
    for (size_t i = 0; kept && i < count; i++) {
        struct ruling ruling;
        kept = rules[i].rule->advice ||
               (rule_test(rules[i], &scope, &ruling, &error) && !ruling.broken);
    }
    return kept;
}

static inline struct findings enumerate_part(struct brute_force *brute, const struct plan *plan,
                                             size_t part);

static inline bool is_complete(struct brute_force *brute, struct plan *plan, size_t index)
{
    if (index < brute->last_part) {
        const struct findings next = enumerate_part(brute, plan, index + 1);
        return is_reachable(&next);
    }
    brute->effort += EFFORT_OF_RULES;
    const struct control *control = brute->asked->control;
    const struct scope scope = asking_scope(brute, plan);
    struct reading reading;
    struct error error;
    bool good = keeps_rules(brute, plan) && control_read(control, &scope, &reading, &error);
    for (size_t i = 0; good && control->exact && i < control->part_count; i++)
        good = is_met(reading.numbers[i], scope.wanted[i]);
    return good;
}

static inline void judge(struct brute_force *brute, struct plan *plan, size_t index,
                         struct findings *findings)
{
    const struct control *control = brute->asked->control;
    const struct scope scope = asking_scope(brute, plan);
    double wanted = scope.wanted[index];
    double value;
    struct error error;
    if (!plan_steps(plan, &control->parts[index].with, &scope, &error) ||
        !expr_eval(control->parts[index].aim, &scope, &value, &error))
        return;
    bool met = is_met(value, wanted);
    bool closer = fabs(value - wanted) < brute->to_beat - 1e-9 * fabs(wanted);
    bool *side = met ? &findings->met : value < wanted ? &findings->below : &findings->above;
    if ((*side && !closer) || (control->exact && !met) || !is_complete(brute, plan, index))
        return;
    *side = true;
    findings->closer = closer ? value : findings->closer;
}

static inline size_t list_values(const struct freedom *freedom, const struct scope *scope,
                                 struct bits bits, uint32_t **values)
{
    size_t count = 0;
    for (const struct span *span = freedom->spans; span < freedom->spans + freedom->span_count;
         span++) {
        double first, last, step;
        struct error error;
        if (!expr_eval(span->first, scope, &first, &error) ||
            !expr_eval(span->last, scope, &last, &error) ||
            !expr_eval_or(span->step, 1, scope, &step, &error))
            continue;
        for (long value = lround(ceil(first)); (double)value <= fmin(last, bits.mask >> bits.shift);
             value += lround(fmax(step, 1)))
            if (value >= 0)
                *APPEND(*values, count) = (uint32_t)value;
    }
    return count;
}

static inline void enumerate(struct brute_force *brute, struct plan *plan, size_t part,
                             const struct search *search, size_t level, struct findings *findings)
{
    if (level == search->count) {
        judge(brute, plan, part, findings);
        return;
    }
    const struct scope scope = asking_scope(brute, plan);
    struct bits bits;
    struct error error;
    if (!target_select(&search->freedoms[level].target, &scope, &bits, &error))
        abort();
    AUTO_FREE uint32_t *values = NULL;
    for (size_t left = list_values(&search->freedoms[level], &scope, bits, &values);
         left && ++brute->effort < MOST_EFFORT; left--) {
        size_t pick = (size_t)rand_r(&brute->seed) % left;
        AUTO_PLAN struct plan next = plan_fork(plan);
        plan_write(&next, bits, values[pick]);
        values[pick] = values[left - 1];
        enumerate(brute, &next, part, search, level + 1, findings);
    }
}

/* A later search counts only where the earlier ones do not reach the request. */
static inline struct findings enumerate_part(struct brute_force *brute, const struct plan *plan,
                                             size_t part)
{
    const struct part *parts = brute->asked->control->parts;
    struct findings findings = {.closer = NAN};
    for (size_t i = 0; i < parts[part].search_count && !is_reachable(&findings); i++) {
        AUTO_PLAN struct plan start = plan_fork(plan);
        findings.below = findings.above = false;
        enumerate(brute, &start, part, &parts[part].searches[i], 0, &findings);
    }
    return findings;
}

#endif
