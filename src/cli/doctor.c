#include "base/text.h"
#include "cli/input.h"
#include "cli/session.h"
#include "doctor/ladder.h"
#include "doctor/rawfile.h"
#include "doctor/report.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BENCH_OPTIONS (TAKES(OPTION_CONTEXT) | TAKES(OPTION_RESET))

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

static void show_rungs(const struct json_object *result, struct screen *screen)
{
    size_t index = 0;
    JSON_EACH (rung, json_get(result, "rungs"))
        if (index++ >= json_unsigned(result, "rungs_shown"))
            show_rung(result, rung, screen);
}

struct watcher {
    struct session *session;
    struct json_object *result;
};

static void show_progress(void *user)
{
    const struct watcher *watcher = user;
    struct session *session = watcher->session;
    if (session->json || session->place || !isatty(session->out.fd))
        return;
    show_rungs(watcher->result, &session->out);
    screen_flush_or_drop(&session->out);
    json_put_number(watcher->result, "rungs_shown",
                    (double)json_length(json_get(watcher->result, "rungs")));
}

static bool check_options(const struct invocation *invocation, struct error *error)
{
    bool has_file = invocation->operand_count > 0;
    uint64_t refused = has_file ? BENCH_OPTIONS : INPUT_OPTIONS;
    for (int id = FIRST_COMMAND_OPTION; id < OPTION_COUNT; id++)
        if (invocation->values[id] && (refused & TAKES(id)))
            return fail(error, STATUS_USAGE, "--%s is for %s", options[id].name,
                        has_file ? "a sensor, not for a raw file"
                                 : "a raw file\nof a sensor, the registers say what it sends");
    const char *context = invocation->values[OPTION_CONTEXT];
    return !context || same_name(context, "a") || same_name(context, "b") ||
           same_name(context, "current") ||
           fail(error, STATUS_USAGE, "--context takes a, b or current, not '%s'", context);
}

static bool is_same_file(const char *first, const char *second)
{
    struct stat a, b;
    return second && stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static bool open_report(struct session *session, const char *path, const char *input,
                        struct outfile *file, struct error *error)
{
    const char *const *settings = session->board.bench.values;
    if (is_same_file(path, input) || is_same_file(path, settings[SETTING_BUS]) ||
        is_same_file(path, settings[SETTING_CAPTURE]))
        return fail(error, STATUS_USAGE,
                    "the report would replace %s, which is being examined\ngive it another name",
                    path);
    if (outfile_is_stdout(path))
        session_yield_stdout(session);
    return outfile_open(file, path, error);
}

static bool examine_bench(struct session *session, const struct invocation *invocation,
                          struct json_object *frame, struct json_object *result,
                          struct error *error)
{
    struct watcher watcher = {session, result};
    struct ladder_request request = {
        .context = invocation->values[OPTION_CONTEXT],
        .skip = -1,
        .reset = invocation->values[OPTION_RESET] != NULL,
        .progress = show_progress,
        .user = &watcher,
        .frame = invocation->values[OPTION_REPORT] ? frame : NULL,
    };
    return option_number(invocation, OPTION_SKIP, 0, INT_MAX, &request.skip, error) &&
           option_seconds(invocation, OPTION_TIMEOUT, &request.timeout, error) &&
           ladder_climb(&session->board, &request, result, error);
}

static bool examine_file(const struct invocation *invocation, struct json_object *result,
                         struct error *error)
{
    const char *const *values = invocation->values;
    struct raw_file file = {
        .path = invocation->operands[0],
        .layout_given = values[OPTION_SIZE] || values[OPTION_FORMAT],
        .range_given = values[OPTION_RANGE] != NULL,
        .timeout = INPUT_PATIENCE_SECONDS,
    };
    if (!option_seconds(invocation, OPTION_TIMEOUT, &file.timeout, error) ||
        !option_number(invocation, OPTION_SKIP, 0, INT_MAX, &file.skip, error))
        return false;
    file.source = input_open(invocation, &file.sidecar, &file.stated, error);
    bool done = file.source && raw_file_diagnose(&file, result, error);
    if (json_flag(file.sidecar, "simulated"))
        json_put_flag(result, "simulated", true);
    if (file.source)
        file.source->ops->close(file.source);
    json_release(&file.sidecar);
    return done;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    const char *input = invocation->operand_count ? invocation->operands[0] : NULL;
    const char *report = invocation->values[OPTION_REPORT];
    AUTO_OUTFILE struct outfile file = {0};
    AUTO_JSON struct json_object *frame = json_object_new_object();
    diagnosis_begin(result);
    json_put(result, "size", NULL);
    json_put(result, "format", NULL);
    if (!check_options(invocation, error) ||
        (report && !open_report(session, report, input, &file, error)) ||
        !(input ? examine_file(invocation, result, error)
                : examine_bench(session, invocation, frame, result, error)) ||
        (report && !report_save(&file, &session->board, result, frame, input, error)))
        return false;
    if (report)
        json_put_string(result, "report", report);
    size_t count = json_length(json_get(result, "findings"));
    return !count || fail_because(error, STATUS_NO, CAUSE_ASSERTION, "%zu fault%s found", count,
                                  plural(count));
}

static void show_layout(const struct json_object *result, struct screen *screen)
{
    if (!json_get(result, "decode"))
        return;
    say(screen, "\n");
    JSON_EACH (doubt, json_get(result, "cannot_tell")) {
        say(screen, "The data cannot tell");
        say_wrapped(screen, 2, json_object_get_string(doubt));
    }
    say(screen, "To see the picture:\n  %s\n", json_string(result, "decode"));
}

static void show(const struct json_object *result, struct screen *screen)
{
    show_rungs(result, screen);
    show_layout(result, screen);
    size_t open_rungs = 0;
    JSON_EACH (rung, json_get(result, "rungs"))
        open_rungs += !same_name(json_string(rung, "outcome"), "passed");
    if (!json_get(result, "error") && open_rungs)
        say(screen, "no fault found; %zu rung%s not tried or could not tell\n", open_rungs,
            open_rungs == 1 ? " was" : "s were");
    else if (!json_get(result, "error"))
        say(screen, "no fault found\n");
    if (json_get(result, "report"))
        say(screen, "the report is in %s\n", json_string(result, "report"));
}

const struct command doctor_command = {
    .name = "doctor",
    .operands = "[FILE]",
    .summary = "Find out why there is no answer, no frame or a wrong picture.",
    .options = INPUT_OPTIONS | BENCH_OPTIONS | TAKES(OPTION_SKIP) | TAKES(OPTION_TIMEOUT) |
               TAKES(OPTION_REPORT),
    .help = {[OPTION_CONTEXT] = "the context to capture in; else the active one",
             [OPTION_TIMEOUT] = "for each frame, such as 5s"},
    .captures = true,
    .most_operands = 1,
    .unrehearsed = true,
    .run = run,
    .show = show,
};
