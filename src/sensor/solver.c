/*
 * All fields of a search but the last are enumerated, outwards from their present values, so that
 * the first of equally close settings moves them least. The last field is bisected, and from where
 * the request falls the nearest legal value is sought on each side.
 */
#include "sensor/solver.h"

#include "base/clamp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SPANS = 16,
    /* So few values are all tried, and the result need not be steady in them. */
    SMALL_DOMAIN = 16,
    /* How far to step for a rule that is not a threshold, such as divisibility. */
    MOST_STEPS = 256,
    /* A condition may be either kind, so it gets these steps before it is taken for a threshold. */
    CONDITION_STEPS = 16,
    /* Probes around the last crossing, before plain bisection. */
    NEAR_TRIES = 2,
    MOST_COMBINATIONS = 1 << 18,
    ALL_CLAUSES = CLAUSE_MIN | CLAUSE_MAX | CLAUSE_MULTIPLE | CLAUSE_MUST,
};

/* The values that one field may take, numbered from 0. */
struct domain {
    struct {
        long first, step, count;
    } spans[MOST_SPANS];
    size_t span_count;
    long size;
};

enum side {
    BELOW,
    ABOVE,
};

struct hunt {
    struct trial trial;
    double wanted;
    struct solution best[2]; /* by side */
    enum side closer;
    bool met, hindered;
    struct domain last; /* of the last field, for the present values of the others */
    double ends[2];     /* the results at its first and last value */
    long crossing;      /* where the request fell last time, which is a good place to start */
    long combinations;
    struct error *error;
};

bool same_result(double a, double b)
{
    return a == b || fabs(a - b) <= 1e-11 * fmin(fabs(a), fabs(b));
}

static bool measure_domain(struct hunt *hunt, size_t level, struct domain *domain)
{
    const struct freedom *freedom = &hunt->trial.search->freedoms[level];
    struct bits bits = hunt->trial.bits[level];
    const struct scope *scope = &hunt->trial.scope;
    if (freedom->span_count > MOST_SPANS)
        return fail(hunt->error, STATUS_USAGE, "a field may have %d spans at most", MOST_SPANS);
    trial_show(&hunt->trial, level);
    *domain = (struct domain){0};
    for (size_t i = 0; i < freedom->span_count; i++) {
        double first, last, step;
        if (!expr_eval(freedom->spans[i].first, scope, &first, hunt->error) ||
            !expr_eval_or(freedom->spans[i].last, first, scope, &last, hunt->error) ||
            !expr_eval_or(freedom->spans[i].step, 1, scope, &step, hunt->error))
            return false;
        step = clamp(round(step), 1, UINT16_MAX);
        first = ceil(first);
        first += first < 0 ? ceil(-first / step) * step : 0;
        last = fmin(last, bits.mask >> bits.shift);
        if (!(first >= 0 && first <= last))
            continue;
        long count = (long)((last - first) / step) + 1;
        domain->spans[domain->span_count].first = (long)first;
        domain->spans[domain->span_count].step = (long)step;
        domain->spans[domain->span_count++].count = count;
        domain->size += count;
    }
    return true;
}

static uint32_t domain_value(const struct domain *domain, long index)
{
    size_t span = 0;
    for (; index >= domain->spans[span].count; span++)
        index -= domain->spans[span].count;
    return (uint32_t)(domain->spans[span].first + index * domain->spans[span].step);
}

/* Of the indexes not yet visited, which lie outside `*below` to `*above`, the nearest to `value`.
 */
static long next_outwards(const struct domain *domain, uint32_t value, long *below, long *above)
{
    if (*below < 0 && *above >= domain->size)
        return -1;
    bool down = *above >= domain->size ||
                (*below >= 0 && labs((long)value - (long)domain_value(domain, *below)) <
                                    labs((long)domain_value(domain, *above) - (long)value));
    return down ? (*below)-- : (*above)++;
}

static long first_not_below(const struct domain *domain, uint32_t value)
{
    long low = 0;
    for (long high = domain->size; low < high;) {
        long middle = (low + high) / 2;
        if (domain_value(domain, middle) < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void choose_last(struct hunt *hunt, long index)
{
    hunt->trial.values[hunt->trial.search->count - 1] = domain_value(&hunt->last, index);
}

static bool aim_at(struct hunt *hunt, long index, double *value)
{
    choose_last(hunt, index);
    return trial_aim(&hunt->trial, value, hunt->error);
}

static enum side side_of(const struct hunt *hunt, double value)
{
    return value < hunt->wanted ? BELOW : ABOVE;
}

static bool improves(const struct hunt *hunt, double value)
{
    enum side side = side_of(hunt, value);
    const struct solution *best = &hunt->best[side];
    return !best->found ||
           (!same_result(value, best->reached) && (value > best->reached) == (side == BELOW));
}

/* Keeps the trial's candidate, which is legal, if it is the closest yet on its side. */
static void consider(struct hunt *hunt, double value)
{
    if (!improves(hunt, value))
        return;
    enum side side = side_of(hunt, value);
    struct solution *best = &hunt->best[side];
    *best = (struct solution){.found = true, .reached = value, .search = hunt->trial.search};
    for (size_t i = 0; i < best->search->count; i++) {
        best->bits[i] = hunt->trial.bits[i];
        best->values[i] = hunt->trial.values[i];
    }
    const struct solution *closer = &hunt->best[hunt->closer];
    if (!closer->found || fabs(value - hunt->wanted) < fabs(closer->reached - hunt->wanted))
        hunt->closer = side;
    hunt->met = same_result(value, hunt->wanted);
}

static bool breaks(struct hunt *hunt, long index, size_t rule, unsigned clauses, bool *broken)
{
    choose_last(hunt, index);
    size_t end = rule < hunt->trial.problem->rule_count ? rule + 1 : rule;
    if (!trial_breach(&hunt->trial, &rule, end, &clauses, hunt->error))
        return false;
    *broken = clauses != 0;
    return true;
}

/* Moves `*index`, where the clauses are broken, to the first place towards `end` where they hold.
 */
static bool cross_threshold(struct hunt *hunt, long *index, long end, size_t rule, unsigned clauses)
{
    for (long bad = *index; labs(end - bad) > 1;) {
        long middle = (bad + end) / 2;
        bool broken;
        if (!breaks(hunt, middle, rule, clauses, &broken))
            return false;
        *(broken ? &bad : &end) = middle;
    }
    *index = end;
    return true;
}

static bool recall_aim(struct hunt *hunt, long index, double *value)
{
    if (index != 0 && index != hunt->last.size - 1)
        return aim_at(hunt, index, value);
    choose_last(hunt, index);
    *value = hunt->ends[index != 0];
    return true;
}

/* Considers the first legal value from `index` on in `direction`, while it could be the closest. */
static bool seek_legal(struct hunt *hunt, long index, long direction)
{
    long end = direction > 0 ? hunt->last.size - 1 : 0;
    for (int steps = 0; index >= 0 && index < hunt->last.size && steps < MOST_STEPS; steps++) {
        double value;
        size_t rule = 0;
        unsigned clauses = ALL_CLAUSES;
        if (!recall_aim(hunt, index, &value))
            return false;
        if (!improves(hunt, value))
            return true;
        if (!trial_breach(&hunt->trial, &rule, hunt->trial.problem->rule_count, &clauses,
                          hunt->error))
            return false;
        if (!clauses) {
            consider(hunt, value);
            return true;
        }
        hunt->hindered = true;
        unsigned threshold =
            clauses & (CLAUSE_MIN | CLAUSE_MAX | (steps < CONDITION_STEPS ? 0U : CLAUSE_MUST));
        bool broken_at_end = true;
        if (threshold && !breaks(hunt, end, rule, threshold, &broken_at_end))
            return false;
        if (broken_at_end && (threshold & (CLAUSE_MIN | CLAUSE_MAX)))
            return true;
        if (broken_at_end)
            index += direction;
        else if (!cross_threshold(hunt, &index, end, rule, threshold))
            return false;
    }
    return true;
}

/* Finds the first index whose result is on the other side of the request from index 0's. */
static bool find_crossing(struct hunt *hunt, enum side start, long *crossing)
{
    long before = 0;
    long after = hunt->last.size - 1;
    long probe = hunt->crossing;
    for (int near_tries = 0; after - before > 1; near_tries++) {
        if (probe <= before || probe >= after)
            probe = (before + after) / 2;
        double value;
        if (!aim_at(hunt, probe, &value))
            return false;
        bool crossed = side_of(hunt, value) != start;
        if (crossed)
            after = probe;
        else
            before = probe;
        long step = crossed ? -(near_tries + 1) : near_tries + 1;
        probe = near_tries < NEAR_TRIES ? probe + step : -1;
    }
    *crossing = hunt->crossing = after;
    return true;
}

static bool bisect_last(struct hunt *hunt)
{
    double first, last;
    long size = hunt->last.size;
    if (!aim_at(hunt, 0, &first) || !aim_at(hunt, size - 1, &last))
        return false;
    hunt->ends[0] = first;
    hunt->ends[1] = last;
    long crossing = (last > first) == (side_of(hunt, first) == BELOW) ? size : 0;
    if (side_of(hunt, first) != side_of(hunt, last) &&
        !find_crossing(hunt, side_of(hunt, first), &crossing))
        return false;
    return seek_legal(hunt, crossing, 1) && (hunt->met || seek_legal(hunt, crossing - 1, -1));
}

static bool try_whole_candidate(struct hunt *hunt)
{
    double value;
    size_t rule = 0;
    unsigned clauses = ALL_CLAUSES;
    if (!trial_aim(&hunt->trial, &value, hunt->error))
        return false;
    if (!improves(hunt, value))
        return true;
    if (!trial_breach(&hunt->trial, &rule, hunt->trial.problem->rule_count, &clauses, hunt->error))
        return false;
    if (!clauses)
        consider(hunt, value);
    hunt->hindered |= clauses != 0;
    return true;
}

static bool explore(struct hunt *hunt, size_t level)
{
    struct trial *trial = &hunt->trial;
    if (++hunt->combinations > MOST_COMBINATIONS)
        return fail(
            hunt->error, STATUS_USAGE,
            "the profile's search has over %d combinations\nnarrow the spans of its first fields",
            MOST_COMBINATIONS);
    if (level == trial->search->count)
        return try_whole_candidate(hunt);
    struct domain domain;
    if (!measure_domain(hunt, level, &domain))
        return false;
    if (level + 1 == trial->search->count && domain.size > SMALL_DOMAIN) {
        hunt->last = domain;
        return bisect_last(hunt);
    }
    long above = first_not_below(&domain, trial->found[level]);
    long below = above - 1;
    for (long index; !hunt->met &&
                     (index = next_outwards(&domain, trial->found[level], &below, &above)) >= 0;) {
        trial->values[level] = domain_value(&domain, index);
        if (!explore(hunt, level + 1))
            return false;
    }
    return true;
}

static bool is_closer(double value, double other, double wanted)
{
    /* The distances to a huge request would all be the same. */
    if ((value < wanted) == (other < wanted))
        return value < wanted ? value > other : value < other;
    return fabs(value - wanted) < fabs(other - wanted);
}

bool solve(const struct problem *problem, double wanted, struct solution *solution,
           struct error *error)
{
    *solution = (struct solution){0};
    for (size_t i = 0; i < problem->part->search_count && !solution->bracketed; i++) {
        struct hunt hunt = {.wanted = wanted, .error = error};
        bool done = trial_init(&hunt.trial, problem, &problem->part->searches[i], error) &&
                    explore(&hunt, 0);
        trial_free(&hunt.trial);
        if (!done)
            return false;
        const struct solution *best = &hunt.best[hunt.closer];
        const struct solution so_far = *solution;
        if (best->found &&
            (!solution->found || is_closer(best->reached, solution->reached, wanted)))
            *solution = *best;
        solution->any_below = so_far.any_below || hunt.best[BELOW].found;
        solution->any_above = so_far.any_above || hunt.best[ABOVE].found;
        solution->hindered = so_far.hindered || hunt.hindered;
        solution->bracketed = hunt.met || (hunt.best[BELOW].found && hunt.best[ABOVE].found);
    }
    return true;
}

bool solution_breach(const struct problem *problem, const struct solution *solution,
                     struct text *words, struct error *error)
{
    CLEANUP(trial_free) struct trial trial = {0};
    size_t rule = 0;
    unsigned clauses = ALL_CLAUSES;
    struct ruling ruling;
    if (!trial_init(&trial, problem, solution->search, error))
        return false;
    memcpy(trial.values, solution->values, sizeof trial.values);
    if (!trial_breach(&trial, &rule, problem->rule_count, &clauses, error))
        return false;
    return !clauses || trial.impossible ||
           (rule_test(problem->rules[rule], &trial.scope, &ruling, error) &&
            rule_explain(problem->rules[rule], &ruling, &trial.scope, words, error));
}
