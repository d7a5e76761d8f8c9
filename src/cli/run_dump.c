/* `run` with a saved dump. */
#include "cli/program.h"
#include "script/restore.h"
#include "sensor/perform.h"
#include "sensor/rules.h"

static void remark_on_origin(struct plan *plan, const struct saved_dump *saved)
{
    const struct sensor *sensor = plan->sensor;
    if (saved->simulated && !sensor->rig->bus->simulated)
        plan_remark(plan, "%s is from the simulator, which assumes the defaults that nobody knows",
                    saved->name);
    if (saved->clock > 0 && saved->clock != sensor->clock)
        plan_remark(plan, "%s was saved with a CLKIN of %s; here it is %s%s", saved->name,
                    show_rounded(saved->clock, UNIT_HERTZ).text,
                    sensor->clock_assumed ? "assumed to be " : "",
                    show_rounded(sensor->clock, UNIT_HERTZ).text);
    if (!plan->count)
        plan_remark(plan, "%s holds nothing to write", saved->name);
}

static bool run(struct session *session, const struct program *program,
                const struct invocation *invocation, struct json_object *result,
                struct error *error)
{
    if (!session->capturing && invocation->values[OPTION_CONTEXT])
        return fail(error, STATUS_USAGE,
                    "--context does not apply to a dump, which names registers");
    struct sensor *sensor = board_sensor(&session->board, error);
    AUTO_SAVED struct saved_dump saved = {0};
    if (!sensor || !saved_parse(program->name, text_string(&program->text), session->board.catalog,
                                sensor->profile, invocation->values[OPTION_PAGE], &saved, error))
        return false;
    json_put_string(result, "dump", program->name);
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    if (!restore_plan(&plan, &saved, error) || !plan_check_rules(&plan, true, error))
        return fail_prefix(error, "%s", program->name);
    remark_on_origin(&plan, &saved);
    return plan_perform(&plan, error);
}

const struct program_kind dump_program = {.recognise = saved_recognise, .run = run};
