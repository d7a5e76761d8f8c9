#include "sensor/plan.h"

#include "sensor/controls.h"

#include <math.h>
#include <stdlib.h>

static const double longest_step_sleep = 3600;

void plan_free(struct plan *plan)
{
    for (size_t i = 0; i < plan->remark_count; i++)
        free(plan->remarks[i]);
    free(plan->remarks);
    free(plan->actions);
    overlay_free(&plan->overlay);
}

static bool read_sensor(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    return sensor_recall(user, reg, value, error);
}

static bool read_planned(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    struct plan *plan = user;
    return overlay_read(&plan->overlay, reg, read_sensor, plan->sensor, value, error);
}

struct scope plan_scope(struct plan *plan, enum context context)
{
    struct scope scope = sensor_scope(plan->sensor, context);
    scope.read = read_planned;
    scope.user = plan;
    return scope;
}

void plan_write(struct plan *plan, struct bits bits, uint32_t value)
{
    plan_merge(plan, plan->count, bits, value);
}

void plan_merge(struct plan *plan, size_t since, struct bits bits, uint32_t value)
{
    struct action *action = NULL;
    for (size_t i = since; i < plan->count; i++)
        if (plan->actions[i].kind == ACTION_WRITE && plan->actions[i].reg == bits.reg)
            action = &plan->actions[i];
    if (!action) {
        action = APPEND(plan->actions, plan->count);
        *action = (struct action){.kind = ACTION_WRITE, .reg = bits.reg};
    }
    action->mask |= bits.mask;
    action->value = bits_put(bits, action->value, value);
    overlay_write(&plan->overlay, plan->sensor->profile, bits.reg, action->mask, action->value);
}

bool fit_value(struct bits bits, double number, uint32_t *value, struct error *error)
{
    uint32_t most = bits.mask >> bits.shift;
    double rounded = round(number);
    if (!(rounded >= 0 && rounded <= most))
        return fail(error, STATUS_USAGE, "%s would have to be %s, but it takes 0 to %u",
                    bits_label(bits).text, show_rounded(rounded, UNIT_NONE).text, most);
    *value = (uint32_t)rounded;
    return true;
}

void plan_remark(struct plan *plan, const char *format, ...)
{
    AUTO_TEXT struct text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vadd(&text, format, arguments);
    va_end(arguments);
    *APPEND(plan->remarks, plan->remark_count) = xstrdup(text_string(&text));
}

bool plan_assign(struct plan *plan, size_t since, const struct target *target,
                 const struct expr *expr, const struct scope *scope, struct error *error)
{
    struct bits bits;
    double number;
    uint32_t value;
    if (!target_select(target, scope, &bits, error) || !expr_eval(expr, scope, &number, error) ||
        !fit_value(bits, number, &value, error))
        return false;
    plan_merge(plan, since, bits, value);
    return true;
}

static bool plan_sleep(struct plan *plan, const struct step *step, const struct scope *scope,
                       struct error *error)
{
    double seconds;
    if (!expr_eval(step->expr, scope, &seconds, error))
        return false;
    if (seconds < 0 || seconds > longest_step_sleep)
        return fail(error, STATUS_USAGE, "'%s' comes to %s, which is no sensible wait", step->text,
                    show_rounded(seconds, UNIT_SECONDS).text);
    *APPEND(plan->actions, plan->count) = (struct action){.kind = ACTION_SLEEP, .seconds = seconds};
    return true;
}

static bool plan_pin(struct plan *plan, const struct step *step, struct error *error)
{
    if (!rig_check_pin(plan->sensor->rig, step->pin, error))
        return false;
    *APPEND(plan->actions, plan->count) =
        (struct action){.kind = ACTION_PIN, .pin = step->pin, .asserted = step->asserted};
    if (step->pin == PIN_RESET)
        overlay_reset(&plan->overlay, plan->sensor->profile, UINT32_MAX);
    return true;
}

static bool plan_note(struct plan *plan, const struct step *step, const struct scope *scope,
                      struct error *error)
{
    AUTO_TEXT struct text text = {0};
    if (!message_render(&step->message, scope, &text, error))
        return false;
    plan_remark(plan, "%s", text_string(&text));
    return true;
}

static bool plan_step(struct plan *plan, const struct step *step, const struct scope *scope,
                      struct error *error)
{
    double condition;
    switch (step->kind) {
    case STEP_SET:
        return plan_assign(plan, plan->count, &step->target, step->expr, scope, error);
    case STEP_SLEEP:
        return plan_sleep(plan, step, scope, error);
    case STEP_PIN:
        return plan_pin(plan, step, error);
    case STEP_NOTE:
        return plan_note(plan, step, scope, error);
    case STEP_IF:
        return expr_eval_or(step->expr, 1, scope, &condition, error) &&
               plan_steps(plan, condition != 0 ? &step->then : &step->otherwise, scope, error);
    case STEP_CONTROL:
        break;
    }
    return true;
}

static bool plan_control_steps(struct plan *plan, const struct step *steps, size_t count,
                               const struct scope *scope, struct error *error)
{
    AUTO_FREE struct request *requests = xcalloc(count, sizeof *requests);
    for (size_t i = 0; i < count; i++) {
        requests[i].text = steps[i].control->name;
        if (!request_parse(steps[i].control, steps[i].text, &requests[i].asked, error))
            return false;
    }
    return plan_controls(plan, requests, count, scope->context, error);
}

bool plan_steps(struct plan *plan, const struct steps *steps, const struct scope *scope,
                struct error *error)
{
    for (size_t i = 0; i < steps->count;) {
        /* Controls in a row are solved together, as they are in one `set`. */
        size_t controls = 0;
        while (i + controls < steps->count && steps->items[i + controls].kind == STEP_CONTROL)
            controls++;
        if (!(controls ? plan_control_steps(plan, &steps->items[i], controls, scope, error)
                       : plan_step(plan, &steps->items[i], scope, error)))
            return false;
        i += controls ? controls : 1;
    }
    return true;
}

bool plan_sequence(struct plan *plan, const char *name, struct error *error)
{
    const struct procedure *sequence = profile_sequence(plan->sensor->profile, name);
    const struct scope scope = plan_scope(plan, CONTEXT_ACTIVE);
    return !sequence || plan_steps(plan, &sequence->steps, &scope, error);
}
