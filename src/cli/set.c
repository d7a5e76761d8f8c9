#include "cli/set.h"

#include "base/interrupt.h"
#include "cli/actions.h"
#include "cli/session.h"
#include "cli/values.h"
#include "sensor/assignment.h"
#include "sensor/perform.h"

#include <ctype.h>
#include <string.h>

static void put_request(struct json_object *controls, const struct request *request)
{
    struct json_object *entry = json_object_at(controls, request->asked.control->name);
    struct value asked = value_of_reading(&request->asked);
    struct value reached = value_of_reading(&request->reached);
    json_put(entry, "asked", asked.json);
    json_put(entry, "reached", reached.json);
    json_put_string(entry, "asked_text", asked.label.text);
    json_put_string(entry, "reached_text", reached.label.text);
}

static bool is_unit(const char *word)
{
    AUTO_FREE char *text = xasprintf("1%s", word);
    const char *cursor = text;
    struct quantity quantity;
    struct error ignored;
    return !isdigit((unsigned char)word[0]) && scan_quantity(&cursor, &quantity, &ignored) &&
           !*cursor && quantity.unit != UNIT_NONE;
}

static bool continues(const char *operand, const char *word)
{
    const char *equals = strchr(operand, '=');
    if (!equals)
        return word[0] == '=';
    return !strchr(word, '=') && (!equals[1] || is_unit(word));
}

/* Puts together what unquoted spaces took apart: "R5 = 46" and "exposure=10 ms". */
static const char *const *rejoin(const char *const *words, size_t *count, struct arena *arena)
{
    const char **operands = arena_alloc(arena, *count, sizeof(const char *));
    size_t used = 0;
    for (size_t i = 0; i < *count; i++) {
        const char *last = used ? operands[used - 1] : "";
        if (used && continues(last, words[i])) {
            AUTO_FREE char *joined = xasprintf("%s%s", last, words[i]);
            operands[used - 1] = arena_strdup(arena, joined);
        } else {
            operands[used++] = words[i];
        }
    }
    *count = used;
    return operands;
}

bool set_values(struct sensor *sensor, const char *const *operands, size_t count,
                const struct aim *aim, struct json_object *result, struct error *error)
{
    CLEANUP(arena_free) struct arena arena = {0};
    operands = rejoin(operands, &count, &arena);
    AUTO_FREE struct assignment *assignments = xcalloc(count, sizeof *assignments);
    for (size_t i = 0; i < count; i++)
        if (!assignment_parse(sensor->profile, operands[i], aim->page, sensor->rig->force,
                              &assignments[i], error))
            return false;
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    if (!plan_assignments(&plan, assignments, count, aim->context, error) ||
        !interrupt_check(error) || !plan_perform(&plan, error))
        return false;
    for (size_t i = 0; i < count && result; i++)
        if (assignments[i].name.kind == NAME_CONTROL)
            put_request(json_object_at(result, "controls"), &assignments[i].request);
    return true;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct sensor *sensor = board_sensor(&session->board, error);
    struct aim aim;
    return sensor && aim_parse(sensor->profile, invocation, &aim, error) &&
           set_values(sensor, invocation->operands, invocation->operand_count, &aim, result, error);
}

static void show(const struct json_object *result, struct screen *screen)
{
    JSON_EACH_MEMBER (member, json_get(result, "controls")) {
        say_styled(screen, STYLE_HEADING, "%s", member.key);
        say(screen, ": asked %s, %s %s\n", json_string(member.value, "asked_text"),
            json_flag(result, "dry_run") ? "would reach" : "reached",
            json_string(member.value, "reached_text"));
    }
    show_actions(result, screen);
}

const struct command set_command = {
    .name = "set",
    .operands = "NAME=VALUE...",
    .summary = "Write, read back, and show old and new.",
    .options = TAKES(OPTION_PAGE) | TAKES(OPTION_CONTEXT) | TAKES(OPTION_AS),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .exports = true,
    .run = run,
    .show = show,
};
