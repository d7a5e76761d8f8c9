#include "sensor/trial.h"

/* A search evaluates thousands of times, so each register comes through the plan only once. */
static bool read_known(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    struct trial *trial = user;
    const struct scope *below = trial->problem->scope;
    struct overlay_entry entry = overlay_peek(&trial->known, reg);
    if (!entry.mask) {
        if (!below->read(below->user, reg, &entry.value, error))
            return false;
        overlay_put(&trial->known, reg, UINT32_MAX, entry.value);
    }
    *value = entry.value;
    return true;
}

static bool read_tried(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    struct trial *trial = user;
    return overlay_read(&trial->changed, reg, read_known, trial, value, error);
}

bool trial_init(struct trial *trial, const struct problem *problem, const struct search *search,
                struct error *error)
{
    *trial = (struct trial){.problem = problem, .search = search, .scope = *problem->scope};
    trial->scope.read = read_tried;
    trial->scope.user = trial;
    if (search->count > MOST_FREEDOMS)
        return fail(error, STATUS_USAGE, "a search may move %d fields at most", MOST_FREEDOMS);
    for (size_t i = 0; i < search->count; i++) {
        uint32_t word;
        if (!target_select(&search->freedoms[i].target, problem->scope, &trial->bits[i], error) ||
            !read_known(trial, trial->bits[i].reg, &word, error))
            return false;
        trial->found[i] = bits_get(trial->bits[i], word);
    }
    return true;
}

void trial_free(struct trial *trial)
{
    overlay_free(&trial->known);
    overlay_free(&trial->changed);
}

static void try_bits(struct trial *trial, struct bits bits, uint32_t value)
{
    overlay_write(&trial->changed, trial->scope.profile, bits.reg, bits.mask,
                  bits_put(bits, 0, value));
}

void trial_show(struct trial *trial, size_t count)
{
    overlay_clear(&trial->changed);
    trial->impossible = false;
    for (size_t i = 0; i < count; i++)
        try_bits(trial, trial->bits[i], trial->values[i]);
}

/* Only what the steps leave in registers matters here. */
static bool try_steps(struct trial *trial, const struct steps *steps, struct error *error)
{
    for (size_t i = 0; i < steps->count; i++) {
        const struct step *step = &steps->items[i];
        double number;
        struct bits bits;
        uint32_t value;
        if (step->kind != STEP_SET && step->kind != STEP_IF)
            continue;
        if (!expr_eval_or(step->expr, 1, &trial->scope, &number, error))
            return false;
        if (step->kind == STEP_IF) {
            if (!try_steps(trial, number != 0 ? &step->then : &step->otherwise, error))
                return false;
        } else if (!target_select(&step->target, &trial->scope, &bits, error)) {
            return false;
        } else if (fit_value(bits, number, &value, error)) {
            try_bits(trial, bits, value);
        } else {
            trial->impossible = true;
        }
    }
    return true;
}

static bool try_candidate(struct trial *trial, struct error *error)
{
    trial_show(trial, trial->search->count);
    return try_steps(trial, &trial->problem->part->with, error);
}

bool trial_aim(struct trial *trial, double *value, struct error *error)
{
    return try_candidate(trial, error) &&
           expr_eval(trial->problem->part->aim, &trial->scope, value, error);
}

bool trial_breach(struct trial *trial, size_t *index, size_t end, unsigned *clauses,
                  struct error *error)
{
    if (!try_candidate(trial, error) || !try_steps(trial, trial->problem->after, error))
        return false;
    if (trial->impossible) {
        *clauses = CLAUSE_MUST;
        return true;
    }
    for (; *index < end; ++*index) {
        struct ruling ruling;
        if (!rule_test(trial->problem->rules[*index], &trial->scope, &ruling, error))
            return false;
        if (ruling.broken & *clauses) {
            *clauses &= ruling.broken;
            return true;
        }
    }
    *clauses = 0;
    return true;
}
