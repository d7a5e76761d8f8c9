#include "cli/session.h"
#include "cli/values.h"

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    session->board.read_only = !session->depth;
    struct sensor *sensor = board_sensor(&session->board, error);
    struct aim aim;
    if (!sensor || !aim_parse(sensor->profile, invocation, &aim, error))
        return false;
    AUTO_FREE struct name *names = xcalloc(invocation->operand_count, sizeof *names);
    for (size_t i = 0; i < invocation->operand_count; i++)
        if (!name_resolve(sensor->profile, invocation->operands[i], aim.page, &names[i], error))
            return false;
    if (sensor->rig->rehearsing)
        return true;

    /* All or none: a script that reads lines by position must not get some. */
    AUTO_JSON struct json_object *values = json_object_new_object();
    AUTO_JSON struct json_object *lines = json_object_new_array();
    for (size_t i = 0; i < invocation->operand_count; i++) {
        struct value value;
        if (!value_read(sensor, &names[i], aim.context, &value, error))
            return false;
        json_put(values, invocation->operands[i], value.json);
        json_append_string(lines, value.label.text);
    }
    json_put(result, "values", json_object_get(values));
    json_put(result, "text", json_object_get(lines));
    return true;
}

static void show(const struct json_object *result, struct screen *screen)
{
    JSON_EACH (line, json_get(result, "text"))
        say(screen, "%s\n", json_object_get_string(line));
}

const struct command get_command = {
    .name = "get",
    .operands = "NAME...",
    .summary = "Print bare values, one a line.",
    .options = TAKES(OPTION_PAGE) | TAKES(OPTION_CONTEXT),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
    .show = show,
};
