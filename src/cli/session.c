#include "cli/session.h"

#include "base/text.h"
#include "cli/actions.h"
#include "cli/export.h"
#include "cli/figures.h"
#include "cli/lacking.h"
#include "cli/report.h"
#include "script/savedbus.h"

#include <string.h>
#include <unistd.h>

/* The first line follows the prefix; the others, which say the way on, are indented. */
static void say_message(struct session *session, enum style style, const char *prefix,
                        const char *message)
{
    struct screen *screen = &session->err;
    session_clear_view(session);
    say_styled(screen, style, "%s", prefix);
    for (const char *line = message; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        say(screen, "%s%.*s\n", line == message ? " " : "  ", (int)length, line);
        line += length;
    }
    screen_flush_or_drop(screen);
}

static void say_note(struct session *session, const char *note)
{
    json_append_string(session->notes, note);
    AUTO_FREE char *prefix =
        session->place ? xasprintf("note: %s:", session->place) : xstrdup("note:");
    if (!session->quiet)
        say_message(session, STYLE_FAINT, prefix, note);
}

static void take_note(void *user, const char *note)
{
    struct session *session = user;
    if (json_get(session->said, note))
        return;
    json_put_flag(session->said, note, true);
    say_note(session, note);
}

static void take_trace(void *user, const char *line)
{
    struct session *session = user;
    say_message(session, STYLE_FAINT, "trace:", line);
}

void session_init(struct session *session, const struct invocation *invocation)
{
    session->out = screen_on(STDOUT_FILENO);
    session->err = screen_on(STDERR_FILENO);
    session->json = invocation->values[OPTION_JSON];
    session->quiet = invocation->values[OPTION_QUIET];
    session->notes = json_object_new_array();
    session->said = json_object_new_object();

    session->board.open_saved = savedbus_open;
    session->board.saved_page = invocation->values[OPTION_PAGE];

    struct rig *rig = &session->board.rig;
    rig->force = invocation->values[OPTION_FORCE];
    rig->dry_run = invocation->values[OPTION_DRY_RUN];
    rig->notes = (struct notes){take_note, session};
    if (invocation->values[OPTION_TRACE])
        rig->trace = (struct notes){take_trace, session};
}

void session_free(struct session *session)
{
    board_free(&session->board);
    screen_free(&session->out);
    screen_free(&session->err);
    text_free(&session->export_remarks);
    json_release(&session->notes);
    json_release(&session->said);
}

static void put_board(struct json_object *result, const struct board *board)
{
    const struct rig *rig = &board->rig;
    if (board->sensor) {
        json_put_string(result, "sensor", board->sensor->profile->identity.name);
        json_put_string(result, "bus", rig->bus->name);
        json_put_number(result, "address", board->sensor->chip.address);
    }
    if (rig->bus)
        json_put_flag(result, "simulated", rig->bus->simulated);
    if (rig->saved)
        json_put_flag(result, "saved", true);
    if (rig->dry_run)
        json_put_flag(result, "dry_run", true);
}

bool session_run(struct session *session, const struct invocation *invocation,
                 struct json_object *result, struct error *error)
{
    struct board *board = &session->board;
    size_t first_action = board->rig.journal_length;
    bool done = invocation->command->run(session, invocation, result, error);
    if (!done && error->cause == CAUSE_UNKNOWN_NAME)
        explain_lacking_control(board, invocation, error);
    if (!done && invocation->command->points_to_doctor && error->cause != CAUSE_INTERRUPTED &&
        (error->status == STATUS_DEVICE || error->status == STATUS_CAPTURE))
        error_add(error, "'imagerctl doctor', with the same bench options, looks for the cause");
    put_board(result, board);
    put_actions(result, board, first_action);
    export_remember(session, result);
    if (board->sensor && board->sensor->pretended_reset)
        note(&board->rig.notes,
             "after a reset that is only printed, values with no known default are guesses");
    return done;
}

static void put_error(struct json_object *result, const struct error *failure)
{
    struct json_object *object = json_object_at(result, "error");
    size_t length = strcspn(failure->message, "\n");
    AUTO_FREE char *first_line = xstrndup(failure->message, length);
    json_put_number(object, "status", failure->status);
    json_put_string(object, "message", first_line);
    json_put_string(object, "hint",
                    failure->message[length] ? failure->message + length + 1 : NULL);
}

void session_report_retries(struct session *session)
{
    struct rig *rig = &session->board.rig;
    if (!rig->retries)
        return;
    AUTO_FREE char *note =
        xasprintf("%u transfer%s failed and worked on a retry: the bus is marginal", rig->retries,
                  plural(rig->retries));
    /* Even where it reads like an earlier note, since it tells of other transfers. */
    say_note(session, note);
    rig->retries = 0;
}

static void put_notes(struct session *session, struct json_object *result)
{
    if (session->board.rig.retries)
        json_put_number(result, "retries", session->board.rig.retries);
    session_report_retries(session);
    if (json_length(session->notes)) {
        json_put(result, "notes", session->notes);
        session->notes = json_object_new_array();
    }
}

static void show_text(const struct session *session, const struct command *command,
                      const struct json_object *result, struct screen *screen)
{
    /* -q drops reports of what was done, never an answer to a question. */
    bool is_report = json_get(result, "actions") || json_get(result, "output");
    if (command && !(session->quiet && is_report && !json_flag(result, "dry_run")))
        command->show(result, screen);
    else
        show_stats(result, screen);
}

static void show_as_comments(struct session *session, const struct command *command,
                             const struct json_object *result)
{
    AUTO_SCREEN struct screen plain = {0};
    if (!json_get(result, "checks"))
        show_text(session, command, result, &plain);
    say_commented(&session->out, text_string(&plain.text));
}

bool session_print(struct session *session, const struct command *command,
                   struct json_object *result, const struct error *failure, struct error *error)
{
    if (session->board.sensor && session->board.rig.bus->simulated && !failure &&
        !session->board.rig.keeps_lock)
        note(&session->board.rig.notes, "this is a simulated sensor");
    put_notes(session, result);
    if (failure)
        put_error(result, failure);

    if (session->json)
        say(&session->out, "%s\n", json_text(result, session->json_lines));
    else if (session->export)
        say(&session->out, "%s", failure ? "" : json_string(result, "export"));
    else if (report_is_tap(session))
        show_as_comments(session, command, result);
    else
        show_text(session, command, result, &session->out);
    bool printed = screen_flush(&session->out, error);
    if (failure)
        session_complain(session, failure);
    return printed;
}

void session_forget_notes(struct session *session)
{
    json_release(&session->said);
    session->said = json_object_new_object();
}

void session_complain(struct session *session, const struct error *failure)
{
    if (failure->cause != CAUSE_PIPE_CLOSED)
        say_message(session, STYLE_BAD, "imagerctl:", failure->message);
}

void session_clear_view(struct session *session)
{
    if (!session->view_below)
        return;
    /* A signal may have cut a drawing short, so colours and line wrap are put back too. */
    text_add(&session->view_below->text, "\033[0m\033[?7h\r\033[J");
    screen_flush_or_drop(session->view_below);
    session->view_below = NULL;
}

void session_yield_stdout(struct session *session)
{
    screen_free(&session->out);
    session->out = screen_on(STDERR_FILENO);
}
