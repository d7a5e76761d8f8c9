/* One run of the program: its board, and the way from a command to what the user sees. */
#ifndef CLI_SESSION_H
#define CLI_SESSION_H

#include "cli/command.h"

/* Starts as {0}. */
struct session {
    struct board board;
    struct screen out, err;
    bool json, quiet;
    bool json_lines; /* a command printed JSON an object a line, so its result is one too */
    struct screen *view_below; /* where a live view stands below the cursor, or NULL */
    bool hold;                 /* a command wants its lines held until a signal */
    struct json_object *notes; /* since the last result */
    struct json_object *said;  /* every note so far, as keys: none is given twice */
    struct report *report;     /* for --tap and --junit, or NULL */

    const struct export_kind *export; /* from --as, or NULL */
    struct text export_remarks;

    /* While a script runs. */
    const char *place; /* "FILE:LINE", or NULL */
    unsigned depth, nested_runs;
    bool rehearsed;     /* as a whole, with the scripts that it runs */
    bool capturing;     /* for snapshot --run */
    bool keeps_journal; /* of all lines, not only of the present one */
    bool answered;      /* line by line, so there is no result of the whole */
};

/* Takes the options that apply everywhere. Cannot fail, so that any failure can be reported. */
void session_init(struct session *session, const struct invocation *invocation);
void session_free(struct session *session);

/* Runs a command, and completes its result with the sensor, the bus and what was done. */
MUST_CHECK bool session_run(struct session *session, const struct invocation *invocation,
                            struct json_object *result, struct error *error);

/*
 * Prints a result, and with `failure` the error too. `command` and `failure` may be NULL. Fails
 * when standard output does.
 */
MUST_CHECK bool session_print(struct session *session, const struct command *command,
                              struct json_object *result, const struct error *failure,
                              struct error *error);

/* Notes the retries since the last result, as printing one does. */
void session_report_retries(struct session *session);

/* Lets notes that were given before be given again. */
void session_forget_notes(struct session *session);

/* On standard error. A closed pipe is no news. */
void session_complain(struct session *session, const struct error *failure);

/* Erases any live view, so that other text can be printed. The next frame draws it again. */
void session_clear_view(struct session *session);

/* For a command that writes its data to standard output: results then go to standard error. */
void session_yield_stdout(struct session *session);

#endif
