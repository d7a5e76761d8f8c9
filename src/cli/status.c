#include "board/power.h"
#include "cli/session.h"
#include "cli/values.h"
#include "sensor/context.h"
#include "sensor/rules.h"

#include <string.h>

enum {
    VALUE_COLUMN = 12,
    MOST_LINES = 22, /* of 24, which leaves room for a note and the prompt */
};

/* These have a line and a top-level key of their own; any other control is listed after them. */
static const char *const main_controls[] = {"size", "format", "fps", "exposure", "gain"};

static bool put_controls(struct sensor *sensor, enum context context, struct json_object *result,
                         struct error *error)
{
    const struct profile *profile = sensor->profile;
    const struct scope scope = sensor_scope(sensor, context);
    for (size_t i = 0; i < profile->control_count; i++) {
        const struct control *control = &profile->controls[i];
        struct reading reading;
        /* Registers that make no sense, such as a window of 0, are what status is there to show. */
        struct value value = {.label = {"unknown"}};
        if (control_read(control, &scope, &reading, error))
            value = value_of_reading(&reading);
        else if (error->status != STATUS_USAGE)
            return false;
        json_put(json_object_at(result, "controls"), control->name, value.json);
        json_put_string(json_object_at(result, "text"), control->name, value.label.text);
    }
    for (size_t i = 0; i < COUNT_OF(main_controls); i++)
        json_put(result, main_controls[i],
                 json_object_get(json_get(json_get(result, "controls"), main_controls[i])));
    return true;
}

static bool put_context(struct sensor *sensor, struct json_object *result, struct error *error)
{
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    uint32_t word;
    if (!sensor->profile->contexts.reg) {
        json_put(result, "context", NULL);
        return true;
    }
    bool known = context_read(&scope, &word, error);
    if (!known && error->cause != CAUSE_NOT_SAVED)
        return false;
    json_put_string(result, "context",
                    known ? context_name(context_of(sensor->profile, word)) : "unknown");
    return true;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct sensor *sensor = board_sensor(&session->board, error);
    struct aim aim;
    const char *power = "unknown";
    if (!sensor || !profile_check_not_raw(sensor->profile, "give a status", error) ||
        !aim_parse(sensor->profile, invocation, &aim, error) ||
        (!power_state(&session->board, &power, error) && error->cause != CAUSE_NOT_SAVED))
        return false;
    json_put_string(result, "power", power);
    json_put_number(result, "clock", sensor->clock);
    json_put_flag(result, "clock_assumed", sensor->clock_assumed);
    if (aim.context != CONTEXT_ACTIVE)
        json_put_string(result, "shown_context", context_name(aim.context));
    /* In reset the other registers mean nothing, and some must not be read. */
    return same_name(power, "reset") ||
           (put_context(sensor, result, error) &&
            put_controls(sensor, aim.context, result, error) && rules_judge(sensor, result, error));
}

static void show_title(struct screen *screen, const char *title)
{
    say_styled(screen, STYLE_FAINT, "%s", title);
    say_at(screen, VALUE_COLUMN);
}

static bool has_own_line(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(main_controls); i++)
        if (same_name(name, main_controls[i]))
            return true;
    return same_name(name, "power") || same_name(name, "width") || same_name(name, "height");
}

static void show_controls(const struct json_object *text, size_t most_others, struct screen *screen)
{
    for (size_t i = 0; i < COUNT_OF(main_controls); i++) {
        if (!json_get(text, main_controls[i]))
            continue;
        show_title(screen, main_controls[i]);
        say(screen, "%s\n", json_string(text, main_controls[i]));
    }
    AUTO_TEXT struct text others = {0};
    size_t count = 0;
    JSON_EACH_MEMBER (member, text)
        if (!has_own_line(member.key) && count++ < most_others)
            text_list(&others, " ", "%s=%s", member.key, json_object_get_string(member.value));
    if (count > most_others)
        text_list(&others, " ", "(--json has %zu more)", count - most_others);
    if (others.length) {
        show_title(screen, "also");
        say_wrapped(screen, VALUE_COLUMN, text_string(&others));
    }
}

static void show_rules(const struct json_object *rules, const char *title, enum style style,
                       struct screen *screen)
{
    JSON_EACH (rule, rules) {
        AUTO_FREE char *words = xstrdup(json_object_get_string(rule));
        say_styled(screen, style, "%s", title);
        char *rest = words;
        for (const char *line; (line = strsep(&rest, "\n"));)
            say_wrapped(screen, VALUE_COLUMN, line);
    }
}

static void show_page(const struct json_object *result, size_t most_others, struct screen *screen)
{
    show_sensor(result, screen);
    say(screen, "\n");
    show_title(screen, "power");
    say(screen, "%s\n", json_string(result, "power"));
    show_title(screen, "clock");
    say(screen, "%s%s\n", show_rounded(json_number(result, "clock"), UNIT_HERTZ).text,
        json_flag(result, "clock_assumed") ? " (assumed; --clock gives the real one)" : "");
    if (json_get(result, "context")) {
        show_title(screen, "context");
        say(screen, "%s", json_string(result, "context"));
        if (json_get(result, "shown_context"))
            say(screen, " (below: %s)", json_string(result, "shown_context"));
        say(screen, "\n");
    }
    show_controls(json_get(result, "text"), most_others, screen);
    if (json_get(result, "unjudged_rules")) {
        show_title(screen, "rules");
        say(screen, "%u cannot be judged from this dump\n",
            json_unsigned(result, "unjudged_rules"));
    } else if (json_get(result, "broken_rules") && !json_length(json_get(result, "broken_rules"))) {
        show_title(screen, "rules");
        say(screen, "none broken\n");
    }
    show_rules(json_get(result, "broken_rules"), "broken", STYLE_BAD, screen);
    show_rules(json_get(result, "warnings"), "warning", STYLE_CHANGED, screen);
}

static bool fits(const struct json_object *result, size_t most_others, const struct screen *screen)
{
    struct screen draft = *screen;
    draft.text = (struct text){0};
    show_page(result, most_others, &draft);
    size_t lines = 0;
    for (const char *at = text_string(&draft.text); *at; at++)
        lines += *at == '\n';
    text_free(&draft.text);
    return lines <= MOST_LINES;
}

/* The last of the lesser controls give way; a broken rule never does. */
static void show(const struct json_object *result, struct screen *screen)
{
    if (json_get(result, "error"))
        return;
    const struct json_object *text = json_get(result, "text");
    size_t most_others = text ? (size_t)json_object_object_length(text) : 0;
    while (most_others && !fits(result, most_others, screen))
        most_others--;
    show_page(result, most_others, screen);
}

const struct command status_command = {
    .name = "status",
    .operands = "",
    .summary = "One screen: power, context, size, format, rate, exposure, gain, broken rules.",
    .options = TAKES(OPTION_CONTEXT),
    .help = {[OPTION_CONTEXT] = "the context to show; else the active one"},
    .unrehearsed = true,
    .run = run,
    .show = show,
};
