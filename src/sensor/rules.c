#include "sensor/rules.h"

#include "sensor/context.h"

#include <math.h>

/* Lets a value that is on its limit but for rounding count as on it. */
static const double slack = 1e-9;

static bool test_value(const struct rule *rule, const struct scope *scope, struct ruling *ruling,
                       struct error *error)
{
    double min, max, step;
    if (!expr_eval(rule->value, scope, &ruling->value, error) ||
        !expr_eval_or(rule->min, -INFINITY, scope, &min, error) ||
        !expr_eval_or(rule->max, INFINITY, scope, &max, error) ||
        !expr_eval_or(rule->multiple_of, 0, scope, &step, error))
        return false;
    double value = ruling->value;
    ruling->broken |= value < min - slack * fabs(value) ? CLAUSE_MIN : 0;
    ruling->broken |= value > max + slack * fabs(value) ? CLAUSE_MAX : 0;
    if (step > 0) {
        ruling->broken |= fabs(value / step - round(value / step)) > slack ? CLAUSE_MULTIPLE : 0;
        value = round(value / step) * step;
        min = ceil(min / step) * step;
        max = floor(max / step) * step;
    }
    ruling->nearest = fmax(min, fmin(value, max));
    return true;
}

static bool test(const struct rule *rule, const struct scope *scope, struct ruling *ruling,
                 struct error *error)
{
    double applies, holds;
    if (!expr_eval_or(rule->when, 1, scope, &applies, error))
        return false;
    if (applies == 0)
        return true;
    if (!expr_eval_or(rule->must, 1, scope, &holds, error))
        return false;
    ruling->broken = holds == 0 ? CLAUSE_MUST : 0;
    return !rule->value || test_value(rule, scope, ruling, error);
}

static struct scope scope_of(struct bound_rule bound, const struct scope *scope)
{
    struct scope bound_scope = *scope;
    bound_scope.context = bound.context;
    return bound_scope;
}

bool rule_test(struct bound_rule bound, const struct scope *scope, struct ruling *ruling,
               struct error *error)
{
    const struct scope bound_scope = scope_of(bound, scope);
    *ruling = (struct ruling){.value = NAN, .nearest = NAN};
    if (test(bound.rule, &bound_scope, ruling, error))
        return true;
    *ruling = (struct ruling){CLAUSE_MUST, NAN, NAN};
    return error->status == STATUS_USAGE && error->cause != CAUSE_NOT_SAVED;
}

struct dependence {
    const struct overlay *bits;
    bool found;
};

static void check_bits(void *user, struct bits bits)
{
    struct dependence *dependence = user;
    const struct reg *stored = bits.reg->view_of ? bits.reg->view_of : bits.reg;
    dependence->found |= (overlay_peek(dependence->bits, stored).mask & bits.mask) != 0;
}

bool rule_depends_on(struct bound_rule bound, const struct overlay *bits)
{
    const struct rule *rule = bound.rule;
    const struct expr *exprs[] = {rule->when, rule->must, rule->value,
                                  rule->min,  rule->max,  rule->multiple_of};
    struct dependence dependence = {bits, false};
    for (size_t i = 0; i < COUNT_OF(exprs) && !dependence.found; i++)
        if (exprs[i])
            expr_each_bits(exprs[i], bound.context, check_bits, &dependence);
    return dependence.found;
}

bool rules_list(const struct scope *scope, const struct overlay *bits, struct bound_rule **list,
                size_t *count, struct error *error)
{
    const struct profile *profile = scope->profile;
    for (size_t i = 0; i < profile->rule_count; i++) {
        const struct rule *rule = &profile->rules[i];
        for (int context = rule->each_context ? CONTEXT_A : CONTEXT_ACTIVE;
             context <= CONTEXT_ACTIVE; context++) {
            const struct bound_rule bound = {rule, (enum context)context};
            if (bits && !rule_depends_on(bound, bits))
                continue;
            /* Beside A and B, the active context is a case of its own only when it is a mix. */
            uint32_t word = 0;
            bool maybe_covered = rule->each_context && context == CONTEXT_ACTIVE;
            if (maybe_covered && !context_read(scope, &word, error))
                return false;
            if (!maybe_covered || context_of(profile, word) == CONTEXT_ACTIVE)
                *APPEND(*list, *count) = bound;
        }
    }
    return true;
}

bool rule_explain(struct bound_rule bound, const struct ruling *ruling, const struct scope *scope,
                  struct text *text, struct error *error)
{
    const struct rule *rule = bound.rule;
    const struct scope bound_scope = scope_of(bound, scope);
    if (!message_render(&rule->says, &bound_scope, text, error))
        return false;
    if (isnan(ruling->value) || ruling->broken == CLAUSE_MUST) {
        if (bound.context != CONTEXT_ACTIVE)
            text_add(text, " (in context %s)", context_name(bound.context));
        return true;
    }
    text_add(text, "\n%s%s%s = %s; the nearest legal value is %s", rule->value_text,
             bound.context == CONTEXT_ACTIVE ? "" : " of context ",
             bound.context == CONTEXT_ACTIVE ? "" : context_name(bound.context),
             show_rounded(ruling->value, rule->unit).text,
             show_rounded(ruling->nearest, rule->unit).text);
    return true;
}

bool rules_judge(struct sensor *sensor, struct json_object *result, struct error *error)
{
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    AUTO_FREE struct bound_rule *rules = NULL;
    size_t count = 0;
    if (!rules_list(&scope, NULL, &rules, &count, error))
        return error->cause == CAUSE_NOT_SAVED;
    size_t unjudged = 0;
    json_array_at(result, "broken_rules");
    json_array_at(result, "warnings");
    for (size_t i = 0; i < count; i++) {
        struct ruling ruling;
        AUTO_TEXT struct text words = {0};
        if (!rule_test(rules[i], &scope, &ruling, error) ||
            (ruling.broken && !rule_explain(rules[i], &ruling, &scope, &words, error))) {
            if (error->cause != CAUSE_NOT_SAVED)
                return false;
            unjudged++;
            continue;
        }
        if (ruling.broken)
            json_append_string(
                json_get(result, rules[i].rule->advice ? "warnings" : "broken_rules"),
                text_string(&words));
    }
    if (unjudged)
        json_put_number(result, "unjudged_rules", (double)unjudged);
    return true;
}

static bool check_rule(struct plan *plan, struct bound_rule bound, bool lenient,
                       struct error *error)
{
    const struct scope after = plan_scope(plan, CONTEXT_ACTIVE);
    struct plan nothing = {.sensor = plan->sensor};
    const struct scope before = plan_scope(&nothing, CONTEXT_ACTIVE);
    struct ruling planned, present;
    if (!rule_test(bound, &after, &planned, error))
        return false;
    if (!planned.broken)
        return true;
    AUTO_TEXT struct text words = {0};
    if (!rule_test(bound, &before, &present, error) ||
        !rule_explain(bound, &planned, &after, &words, error))
        return false;

    bool newly = (planned.broken & ~present.broken) != 0;
    if (newly && !lenient && !bound.rule->advice)
        return fail(error, STATUS_USAGE,
                    "that would break a rule: %s\n--force writes it all the same",
                    text_string(&words));
    if (newly || !bound.rule->advice)
        plan_remark(plan, "%s%s",
                    bound.rule->advice ? ""
                    : newly            ? "this breaks a rule: "
                                       : "a rule is still broken: ",
                    text_string(&words));
    return true;
}

bool plan_check_rules(struct plan *plan, bool lenient, struct error *error)
{
    /* What a reset leaves is not the user's doing, and is partly unknown. */
    for (size_t i = 0; i < plan->count; i++) {
        const struct action *action = &plan->actions[i];
        if (action->kind == ACTION_WRITE && pages_in_reset(action->reg, action->value))
            return true;
    }
    const struct scope scope = plan_scope(plan, CONTEXT_ACTIVE);
    AUTO_FREE struct bound_rule *list = NULL;
    size_t count = 0;
    if (!rules_list(&scope, &plan->overlay, &list, &count, error))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!check_rule(plan, list[i], lenient, error))
            return false;
    return true;
}
