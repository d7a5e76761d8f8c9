#include "sensor/context.h"

#include "cli/actions.h"
#include "cli/session.h"
#include "sensor/perform.h"

static bool switch_context(struct sensor *sensor, const char *name, struct error *error)
{
    enum context context;
    if (!context_parse(sensor->profile, name, &context, error))
        return false;
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    plan_context(&plan, sensor->profile->contexts.words[context]);
    return plan_perform(&plan, error);
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct sensor *sensor = board_sensor(&session->board, error);
    if (!sensor)
        return false;
    /* For a sensor without contexts, any name gives the error that says so. */
    const struct profile *profile = sensor->profile;
    if (invocation->operand_count || !profile->contexts.reg) {
        if (!switch_context(sensor, invocation->operand_count ? invocation->operands[0] : "",
                            error))
            return false;
    }
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    uint32_t word;
    if (!context_read(&scope, &word, error))
        return false;
    json_put_string(result, "context", context_name(context_of(profile, word)));
    return true;
}

static void show(const struct json_object *result, struct screen *screen)
{
    if (json_flag(result, "dry_run") && json_get(result, "actions"))
        show_actions(result, screen);
    else if (json_get(result, "context"))
        say(screen, "%s\n", json_string(result, "context"));
}

const struct command context_command = {
    .name = "context",
    .operands = "[a|b]",
    .summary = "Print a, b or mixed; or switch.",
    .options = TAKES(OPTION_AS),
    .most_operands = 1,
    .exports = true,
    .run = run,
    .show = show,
};
