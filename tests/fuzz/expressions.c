/* An expression, parsed and then evaluated on each sensor's defaults. */
#include "harness.h"

#include <math.h>

static bool any_variable(void *user, enum variable variable, double *value, struct error *error)
{
    (void)user, (void)error;
    *value = variable;
    return true;
}

static void check_bits(void *user, struct bits bits)
{
    (void)user;
    require(bits.reg);
}

static void check_mention(void *user, const struct mention *mention)
{
    (void)user;
    require(mention->text[0]);
}

static bool evaluate(const struct profile *profile, const char *text)
{
    CLEANUP(arena_free) struct arena arena = {0};
    struct error error = {0};
    const struct expr *expr = expr_parse(profile, text, NULL, &arena, &error);
    if (!expr)
        return refused(&error);
    expr_each_bits(expr, CONTEXT_ACTIVE, check_bits, NULL);
    expr_each_mention(expr, check_mention, NULL);
    struct scope scope = scope_of_defaults(profile);
    scope.variable = any_variable;
    double value;
    if (!expr_eval(expr, &scope, &value, &error))
        return refused(&error);
    require(isfinite(value));
    return true;
}

bool fuzz(const char *bytes, size_t size)
{
    AUTO_FREE char *text = xstrndup(bytes, size);
    bool taken = false;
    const struct profile *profile;
    for (size_t i = 0; (profile = shipped_profile(i)); i++)
        taken |= evaluate(profile, text);
    return taken;
}
