#include "base/suggest.h"
#include "cli/actions.h"
#include "cli/session.h"
#include "sensor/perform.h"
#include "sensor/rules.h"

static bool fail_no_preset(const struct profile *profile, const char *name, struct error *error)
{
    struct suggestions suggestions = {.typed = name};
    for (size_t i = 0; i < profile->preset_count; i++)
        suggest(&suggestions, profile->presets[i].name);
    error_set(error, STATUS_USAGE, "the %s has no preset '%s'", profile->identity.name, name);
    if (!suggestions_add_to(&suggestions, error))
        error_add(error, "'imagerctl -s %s describe' lists them", profile->identity.name);
    return false;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct sensor *sensor = board_sensor(&session->board, error);
    struct aim aim;
    if (!sensor || !aim_parse(sensor->profile, invocation, &aim, error) ||
        !board_pins(&session->board, error))
        return false;
    const struct procedure *preset = profile_preset(sensor->profile, invocation->operands[0]);
    if (!preset)
        return fail_no_preset(sensor->profile, invocation->operands[0], error);
    json_put_string(result, "preset", preset->name);
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    const struct scope scope = plan_scope(&plan, aim.context);
    if (!plan_steps(&plan, &preset->steps, &scope, error) ||
        !plan_check_rules(&plan, sensor->rig->force, error))
        return fail_prefix(error, "%s", preset->name);
    return plan_perform(&plan, error);
}

const struct command run_command = {
    .name = "run",
    .operands = "PRESET",
    .summary = "Run one of the profile's presets.",
    .options = TAKES(OPTION_CONTEXT),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
    .show = show_actions,
};
