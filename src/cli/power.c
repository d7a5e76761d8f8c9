/* The commands `reset` and `standby`. */
#include "board/power.h"

#include "cli/actions.h"
#include "cli/session.h"

static bool parse_means(const struct invocation *invocation, enum means *means, struct error *error)
{
    bool soft = invocation->values[OPTION_SOFT];
    bool hard = invocation->values[OPTION_HARD];
    bool hold = invocation->values[OPTION_HOLD];
    if (soft && (hard || hold))
        return fail(error, STATUS_USAGE, "--soft is by register and --%s is for a pin\nchoose one",
                    hard ? "hard" : "hold");
    if (soft)
        *means = MEANS_SOFT;
    else
        *means = hard || hold ? MEANS_HARD : MEANS_ANY;
    return true;
}

static void finish(struct session *session, const struct invocation *invocation, enum means means,
                   struct json_object *result)
{
    const struct rig *rig = &session->board.rig;
    json_put_string(result, "by", means == MEANS_HARD ? "pin" : "register");
    AUTO_TEXT struct text lines = {0};
    bool hold = invocation->values[OPTION_HOLD];
    for (int pin = 0; pin < PIN_COUNT; pin++)
        if (rig->pins[pin].driven && (hold || rig->pins[pin].line->transient))
            text_list(&lines, " and ", "%s", rig->pins[pin].line->name);
    if (!lines.length)
        return;
    session->hold = hold;
    if (hold)
        note(&rig->notes, "holding %s until Ctrl-C; the bus is free", text_string(&lines));
    else
        note(&rig->notes,
             "the level of %s may not outlast this command\n"
             "unless a resistor or the GPIO chip keeps it, add --hold",
             text_string(&lines));
}

static bool run_reset(struct session *session, const struct invocation *invocation,
                      struct json_object *result, struct error *error)
{
    enum means means;
    if (!parse_means(invocation, &means, error) || !power_reset(&session->board, &means, error))
        return false;
    finish(session, invocation, means, result);
    return true;
}

static bool run_standby(struct session *session, const struct invocation *invocation,
                        struct json_object *result, struct error *error)
{
    enum means means;
    if (!parse_means(invocation, &means, error))
        return false;
    if (!invocation->operand_count) {
        const char *state;
        if (means != MEANS_ANY)
            return fail(error, STATUS_USAGE, "say 'standby on' or 'standby off'");
        if (!power_state(&session->board, &state, error))
            return false;
        json_put_flag(result, "standby", same_name(state, "standby"));
        return true;
    }
    const char *word = invocation->operands[0];
    bool standby = same_name(word, "on");
    if (!standby && !same_name(word, "off"))
        return fail(error, STATUS_USAGE, "standby takes on or off, not '%s'", word);
    if (!power_standby(&session->board, standby, &means, error))
        return false;
    json_put_flag(result, "standby", standby);
    finish(session, invocation, means, result);
    return true;
}

static void show_change(const struct json_object *result, const char *change, struct screen *screen)
{
    /* Without "by" it failed, and the steps that were taken say how far it got. */
    if (json_flag(result, "dry_run") || !json_get(result, "by")) {
        show_actions(result, screen);
    } else {
        show_sensor(result, screen);
        say(screen, ": %s by %s\n", change, json_string(result, "by"));
    }
}

static void show_reset(const struct json_object *result, struct screen *screen)
{
    show_change(result, "reset", screen);
}

static void show_standby(const struct json_object *result, struct screen *screen)
{
    bool standby = json_flag(result, "standby");
    if (json_get(result, "by") || !json_get(result, "standby"))
        show_change(result, standby ? "put in standby" : "woken", screen);
    else
        say(screen, "%s\n", standby ? "on" : "off");
}

const struct command reset_command = {
    .name = "reset",
    .operands = "[--soft|--hard]",
    .summary = "Reset the sensor: by pin where one is wired, else by register.",
    .options = TAKES(OPTION_SOFT) | TAKES(OPTION_HARD) | TAKES(OPTION_HOLD) | TAKES(OPTION_AS),
    .exports = true,
    .run = run_reset,
    .show = show_reset,
};

const struct command standby_command = {
    .name = "standby",
    .operands = "[on|off]",
    .summary = "Enter or leave standby, or print whether it is on.",
    .options = TAKES(OPTION_SOFT) | TAKES(OPTION_HARD) | TAKES(OPTION_HOLD) | TAKES(OPTION_AS),
    .most_operands = 1,
    .exports = true,
    .run = run_standby,
    .show = show_standby,
};
