/* Runs lines that are commands: those of a file, all checked first, or those of standard input. */
#include "script/script.h"
#include "base/text.h"

#include "base/interrupt.h"
#include "base/lines.h"
#include "cli/program.h"
#include "cli/report.h"

#include <unistd.h>

static bool parse_line(const struct session *session, const struct script_line *line,
                       struct invocation *invocation, struct error *error)
{
    if (!invocation_parse(invocation, line->words, line->count, error))
        return false;
    for (int id = 0; id < OPTION_COUNT; id++)
        if (invocation->values[id] && !option_suits_script(id))
            return fail(error, STATUS_USAGE, "--%s cannot stand in a script%s", options[id].name,
                        id < FIRST_COMMAND_OPTION ? "\ngive it to 'imagerctl run', for all lines"
                                                  : "");
    if (invocation->values[OPTION_AS] && invocation->command->exports)
        return fail(
            error, STATUS_USAGE,
            "%s --as cannot stand in a script\ngive it to 'imagerctl --dry-run run', for all lines",
            invocation->command->name);
    if (session->capturing && invocation->command->captures)
        return fail(error, STATUS_USAGE,
                    "a script for snapshot --run cannot take frames of its own");
    return true;
}

/* Runs a line with its own --force, and leaves what it did in `result` alone. */
static bool perform_line(struct session *session, const struct invocation *invocation,
                         struct json_object *result, struct error *error)
{
    struct rig *rig = &session->board.rig;
    if (rig->rehearsing && invocation->command->unrehearsed)
        return true;
    if (session->board.sensor && !rig->rehearsing)
        sensor_refresh(session->board.sensor);
    bool force = rig->force;
    size_t journal_length = rig->journal_length;
    rig->force |= invocation->values[OPTION_FORCE] != NULL;
    session->depth++;
    bool done = interrupt_check(error) && session_run(session, invocation, result, error);
    session->depth--;
    rig->force = force;
    if (!session->keeps_journal)
        rig->journal_length = journal_length;
    return done;
}

static bool print_line(struct session *session, const struct invocation *invocation,
                       struct json_object *result, const struct error *failure, struct error *error)
{
    bool quiet = session->quiet;
    session->quiet |= invocation->values[OPTION_QUIET] != NULL;
    bool printed = session_print(session, invocation->command, result, failure, error);
    session->quiet = quiet;
    return printed;
}

/* How a file's run stands. */
struct progress {
    const struct script *script;
    struct json_object *results; /* NULL unless they are wanted as JSON */
    size_t next;
    unsigned last_effective, failed_lines, first_failed;
    unsigned doubtful; /* the line that failed, if it had sent anything */
};

static bool has_written(const struct json_object *result)
{
    JSON_EACH (action, json_get(result, "actions"))
        if (!same_name(json_string(action, "action"), "sleep"))
            return true;
    return false;
}

static bool run_line(struct session *session, struct progress *progress,
                     const struct script_line *line, struct error *error)
{
    AUTO_INVOCATION struct invocation invocation = {0};
    AUTO_JSON struct json_object *result = json_object_new_object();
    json_put_number(result, "line", line->number);
    if (!parse_line(session, line, &invocation, error))
        return false;
    json_put_string(result, "command", invocation.command->name);
    unsigned changes = session->board.rig.changes;
    bool done = perform_line(session, &invocation, result, error);
    if (session->board.rig.rehearsing)
        return done;

    progress->doubtful = !done && session->board.rig.changes != changes ? line->number : 0;
    if (has_written(result) || (done && invocation.command == &run_command))
        progress->last_effective = line->number;
    /* Assertions that fail do not stop the run, so that one report shows them all. */
    if (!done && error->cause == CAUSE_ASSERTION) {
        if (!progress->failed_lines)
            progress->first_failed = line->number;
        progress->failed_lines++;
        done = true;
    }
    struct error second;
    if (progress->results)
        json_object_array_add(progress->results, json_object_get(result));
    else if (!print_line(session, &invocation, result, NULL, done ? error : &second))
        return false;
    return done;
}

static bool run_lines(struct session *session, struct progress *progress, size_t end,
                      struct error *error)
{
    const char *outer_place = session->place;
    for (; progress->next < end; progress->next++) {
        const struct script_line *line = &progress->script->lines[progress->next];
        AUTO_FREE char *place = xasprintf("%s:%u", progress->script->name, line->number);
        session->place = place;
        bool done = run_line(session, progress, line, error);
        session->place = outer_place;
        if (!done)
            return fail_prefix(error, "%s", place);
    }
    return true;
}

/* What needs no sensor to be checked: commands, options, and the number of operands. */
static bool check_syntax(const struct session *session, const struct script *script, bool *wakes,
                         struct error *error)
{
    for (size_t i = 0; i < script->count; i++) {
        AUTO_INVOCATION struct invocation invocation = {0};
        if (!parse_line(session, &script->lines[i], &invocation, error))
            return fail_prefix(error, "%s:%u", script->name, script->lines[i].number);
        if (i == 0)
            *wakes = invocation.command == &reset_command || invocation.command == &standby_command;
    }
    return true;
}

/* A sensor that a pin keeps silent cannot be identified until a first line has woken it. */
static bool find_sensor(struct session *session, struct progress *progress, bool wakes,
                        struct error *error)
{
    struct board *board = &session->board;
    if (!board_sensor(board, error) &&
        (error->status != STATUS_DEVICE || !wakes || !run_lines(session, progress, 1, error) ||
         !board_sensor(board, error)))
        return false;
    const struct script *script = progress->script;
    const char *found = board->sensor->profile->identity.name;
    if (script->sensor && !same_name(script->sensor, found) && !board->rig.force)
        return fail(error, STATUS_USAGE, "%s:1: the script is for the %s, but the sensor is an %s",
                    script->name, script->sensor, found);
    return true;
}

static bool rehearse(struct session *session, const struct progress *progress, struct error *error)
{
    /* A script that another one runs was rehearsed along with that. */
    if (session->board.rig.rehearsing || session->rehearsed)
        return true;
    struct progress pretended = *progress;
    struct rehearsal rehearsal = rehearsal_begin(session->board.sensor);
    bool done = run_lines(session, &pretended, progress->script->count, error);
    rehearsal_end(&rehearsal);
    return done;
}

static bool run_for_real(struct session *session, struct progress *progress, struct error *error)
{
    struct rig *rig = &session->board.rig;
    const struct script *script = progress->script;
    bool rehearsed = session->rehearsed;
    bool keeps_lock = rig->keeps_lock;
    session->rehearsed = rig->keeps_lock = true;
    bool done = run_lines(session, progress, script->count, error);
    session->rehearsed = rehearsed;
    rig->keeps_lock = keeps_lock;
    if (done || rig->dry_run)
        return done;
    explain_progress(script->name, progress->last_effective, progress->doubtful, error);
    return false;
}

static bool run_script(struct session *session, const struct program *program,
                       const struct invocation *invocation, struct json_object *result,
                       struct error *error)
{
    bool aimed = invocation->values[OPTION_PAGE] || invocation->values[OPTION_CONTEXT];
    if (aimed && invocation->command == &run_command)
        return fail(error, STATUS_USAGE,
                    "--page and --context are not for a whole script\nput them on its lines");
    AUTO_SCRIPT struct script script = {0};
    struct progress progress = {.script = &script,
                                .results = session->json ? json_array_at(result, "results") : NULL};
    bool wakes = false;
    if (!script_parse(program->name, text_string(&program->text), &script, error) ||
        !check_syntax(session, &script, &wakes, error))
        return false;
    if (!script.count)
        return fail(error, STATUS_USAGE, "%s holds no commands", script.name);
    if (!find_sensor(session, &progress, wakes, error) || !rehearse(session, &progress, error) ||
        !run_for_real(session, &progress, error))
        return false;
    return !progress.failed_lines ||
           fail_because(error, STATUS_NO, CAUSE_ASSERTION, "%s:%u: the check failed%s", script.name,
                        progress.first_failed,
                        progress.failed_lines > 1 ? ", and so did later ones" : "");
}

const struct program_kind script_program = {.run = run_script};

/* Gives whether the line succeeded; `printed` tells whether its answer got out. */
static bool answer_line(struct session *session, const struct text *text, unsigned number,
                        bool *printed, struct error *error)
{
    CLEANUP(arena_free) struct arena arena = {0};
    AUTO_INVOCATION struct invocation invocation = {0};
    struct script_line line;
    bool understood = script_split(text_string(text), text->length, &arena, &line, error);
    if (understood && !line.count)
        return true;

    AUTO_FREE char *place = xasprintf("standard input:%u", number);
    AUTO_JSON struct json_object *result = json_new_document();
    json_put_number(result, "line", number);
    session->place = place;
    session->nested_runs = 0;
    if (session->json)
        session_forget_notes(session);
    understood = understood && parse_line(session, &line, &invocation, error);
    bool done = understood && perform_line(session, &invocation, result, error);
    if (!done && (error->status != STATUS_NO || !json_get(result, "checks")))
        report_case(session, "the line ran", false, error->message);
    session->place = NULL;
    if (!done)
        error_prefix(error, "%s", place);
    if (!understood)
        invocation.command = NULL;
    struct error unprinted;
    *printed = print_line(session, &invocation, result, done ? NULL : error, &unprinted);
    if (!*printed)
        *error = unprinted;
    return done && *printed;
}

bool converse(struct session *session, struct error *error)
{
    CLEANUP(line_reader_free)
    struct line_reader reader = {.fd = STDIN_FILENO, .name = "standard input"};
    AUTO_TEXT struct text text = {0};
    struct board *board = &session->board;
    session->json_lines = board->rig.keeps_lock = true;
    enum status status = STATUS_OK;
    unsigned failures = 0;
    /* While idle the page goes back: a kernel driver may be relying on it, or SIGKILL may come. */
    while (
        (!board->sensor || !line_would_wait(&reader) || sensor_step_aside(board->sensor, error)) &&
        line_read(&reader, &text, error)) {
        bool printed = true;
        if (answer_line(session, &text, reader.number, &printed, error))
            continue;
        if (!printed || error->cause == CAUSE_INTERRUPTED)
            return false;
        if (!failures)
            status = error->status;
        failures++;
    }
    if (error->cause != CAUSE_END)
        return false;
    session->answered = true;
    if (board->sim)
        note(&board->rig.notes, "this is a simulated sensor");
    return !failures || fail_because(error, status, CAUSE_ASSERTION, "%u line%s failed", failures,
                                     plural(failures));
}
