#include "cli/doctor_file.h"
#include "cli/session.h"
#include "doctor/diagnosis.h"

enum {
    OUTCOME_COLUMN = 13,
    DETAIL_COLUMN = 26,
    FINDING_INDENT = 2,
    EVIDENCE_INDENT = 4,
};

static void show_finding(const struct json_object *finding, struct screen *screen)
{
    say_at(screen, FINDING_INDENT);
    say_styled(screen, STYLE_BAD, "%s:", json_string(finding, "id"));
    say_wrapped(screen, EVIDENCE_INDENT, json_string(finding, "message"));
    say_at(screen, EVIDENCE_INDENT);
    say_styled(screen, STYLE_HEADING, "next:");
    say_wrapped(screen, EVIDENCE_INDENT, json_string(finding, "remedy"));
}

static void show_rung(const struct json_object *result, const struct json_object *rung,
                      struct screen *screen)
{
    const char *name = json_string(rung, "name");
    const char *outcome = json_string(rung, "outcome");
    enum style style = same_name(outcome, "passed")   ? STYLE_GOOD
                       : same_name(outcome, "failed") ? STYLE_BAD
                                                      : STYLE_FAINT;
    say(screen, "%s", name);
    say_at(screen, OUTCOME_COLUMN);
    say_styled(screen, style, "%s", outcome);
    say_wrapped(screen, DETAIL_COLUMN, json_string(rung, "detail"));
    JSON_EACH (finding, json_get(result, "findings"))
        if (same_name(json_string(finding, "rung"), name))
            show_finding(finding, screen);
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    diagnosis_begin(result);
    json_put(result, "size", NULL);
    json_put(result, "format", NULL);
    if (!invocation->operand_count)
        return fail(error, STATUS_USAGE, "doctor needs a raw file");
    if (!doctor_file(session, invocation, result, error))
        return false;
    size_t count = json_length(json_get(result, "findings"));
    return !count || fail_because(error, STATUS_NO, CAUSE_ASSERTION, "%zu fault%s found", count,
                                  count == 1 ? "" : "s");
}

static void show(const struct json_object *result, struct screen *screen)
{
    JSON_EACH (rung, json_get(result, "rungs"))
        show_rung(result, rung, screen);
    show_layout(result, screen);
}

const struct command doctor_command = {
    .name = "doctor",
    .operands = "[FILE]",
    .summary = "Find out why there is no answer, no frame or a wrong picture.",
    .options = TAKES(OPTION_SIZE) | TAKES(OPTION_FORMAT) | TAKES(OPTION_STRIDE) |
               TAKES(OPTION_RANGE) | TAKES(OPTION_CODES) | TAKES(OPTION_CONTEXT) |
               TAKES(OPTION_SKIP) | TAKES(OPTION_TIMEOUT) | TAKES(OPTION_RESET) |
               TAKES(OPTION_REPORT),
    .most_operands = 1,
    .unrehearsed = true,
    .run = run,
    .show = show,
};
