#include "sensor/context.h"

const char *context_name(enum context context)
{
    return context == CONTEXT_A ? "a" : context == CONTEXT_B ? "b" : "mixed";
}

bool context_parse(const struct profile *profile, const char *text, enum context *context,
                   struct error *error)
{
    if (!profile->contexts.reg)
        return profile_check_not_raw(profile, "tell contexts", error) &&
               fail(error, STATUS_USAGE,
                    "the %s has no contexts\nit has one set of settings, which is always in use",
                    profile->identity.name);
    if (!same_name(text, "a") && !same_name(text, "b"))
        return fail(error, STATUS_USAGE, "'%s' is not a context\nchoose a or b", text);
    *context = same_name(text, "a") ? CONTEXT_A : CONTEXT_B;
    return true;
}

bool context_read(const struct scope *scope, uint32_t *word, struct error *error)
{
    return scope->read(scope->user, scope->profile->contexts.reg, word, error);
}

static uint32_t switched_bits(const struct contexts *contexts)
{
    return contexts->words[CONTEXT_A] ^ contexts->words[CONTEXT_B];
}

enum context context_of(const struct profile *profile, uint32_t word)
{
    const struct contexts *contexts = &profile->contexts;
    uint32_t telling = switched_bits(contexts) & ~contexts->ignored;
    if (((word ^ contexts->words[CONTEXT_A]) & telling) == 0)
        return CONTEXT_A;
    return ((word ^ contexts->words[CONTEXT_B]) & telling) == 0 ? CONTEXT_B : CONTEXT_ACTIVE;
}

void plan_context(struct plan *plan, uint32_t word)
{
    const struct contexts *contexts = &plan->sensor->profile->contexts;
    size_t first = plan->count;
    plan_write(plan, (struct bits){.reg = contexts->reg, .mask = switched_bits(contexts)}, word);
    if (contexts->restart)
        plan_merge(plan, first, bits_of_field(contexts->restart), 1);
}
