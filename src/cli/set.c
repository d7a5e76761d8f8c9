#include "cli/set.h"

#include "base/interrupt.h"
#include "cli/actions.h"
#include "cli/session.h"
#include "sensor/assignment.h"
#include "sensor/perform.h"

bool set_values(struct sensor *sensor, const char *const *operands, size_t count,
                const struct aim *aim, struct error *error)
{
    AUTO_FREE struct assignment *assignments = xcalloc(count, sizeof *assignments);
    for (size_t i = 0; i < count; i++)
        if (!assignment_parse(sensor->profile, operands[i], aim->page, sensor->rig->force,
                              &assignments[i], error))
            return false;
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    return plan_assignments(&plan, assignments, count, aim->context, error) &&
           interrupt_check(error) && plan_perform(&plan, error);
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    (void)result;
    struct sensor *sensor = board_sensor(&session->board, error);
    struct aim aim;
    return sensor && aim_parse(sensor->profile, invocation, &aim, error) &&
           set_values(sensor, invocation->operands, invocation->operand_count, &aim, error);
}

const struct command set_command = {
    .name = "set",
    .operands = "NAME=VALUE...",
    .summary = "Write, read back, and show old and new.",
    .options = TAKES(OPTION_PAGE) | TAKES(OPTION_CONTEXT),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
    .show = show_actions,
};
