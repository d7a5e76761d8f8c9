#include "base/clock.h"
#include "base/interrupt.h"
#include "cli/complete.h"
#include "cli/export.h"
#include "cli/report.h"
#include "cli/session.h"
#include "sensor/perform.h"

#include <fcntl.h>
#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* Else the bus could be opened as descriptor 1, and results be written to the sensor. */
static void occupy_standard_descriptors(void)
{
    int fd = 0;
    while (fd >= 0 && fd <= STDERR_FILENO)
        fd = open("/dev/null", O_RDONLY);
    if (fd >= 0)
        close(fd);
}

static enum status print_about(struct session *session, const struct invocation *invocation)
{
    struct error error;
    if (invocation->values[OPTION_HELP]) {
        show_help(invocation->command, &session->out);
    } else if (session->json) {
        AUTO_JSON struct json_object *result = json_new_document();
        json_put_string(result, "version", IMAGERCTL_VERSION);
        say(&session->out, "%s\n", json_text(result, false));
    } else {
        say(&session->out, "imagerctl %s\n", IMAGERCTL_VERSION);
    }
    if (screen_flush(&session->out, &error))
        return STATUS_OK;
    session_complain(session, &error);
    return error.status;
}

static bool run_and_finish(struct session *session, const struct invocation *invocation,
                           struct json_object *result, struct error *error)
{
    bool done = export_begin(session, invocation, error) &&
                report_begin(session, invocation, error) &&
                board_init(&session->board, invocation->values, error) &&
                session_run(session, invocation, result, error) &&
                export_end(session, invocation, result, error);
    struct error second;
    bool finished = board_finish(&session->board, done ? error : &second);
    if (done)
        return finished;
    if (!finished && !strstr(error->message, second.message))
        error_add(error, "%s", second.message);
    if (session->board.sensor && error->cause != CAUSE_ASSERTION)
        sensor_explain_leftovers(session->board.sensor, error);
    return false;
}

static bool print_outcome(struct session *session, const struct command *command,
                          struct json_object *result, const struct error *failure,
                          struct error *error)
{
    bool all_said = session->answered && (!failure || failure->cause == CAUSE_ASSERTION);
    if (all_said)
        session_report_retries(session);
    bool printed = all_said || session_print(session, command, result, failure, error);
    return report_end(session, failure, error) && printed;
}

static void hold_until_signal(void)
{
    struct error signalled;
    if (!clock_sleep(INFINITY, &signalled))
        interrupt_forget();
}

static enum status run(struct session *session, char *const *words, size_t count)
{
    AUTO_INVOCATION struct invocation invocation = {0};
    struct error error;
    bool understood = invocation_parse(&invocation, words, count, &error);
    session_init(session, &invocation);
    if (understood && (invocation.values[OPTION_HELP] || invocation.values[OPTION_VERSION]))
        return print_about(session, &invocation);

    AUTO_JSON struct json_object *result = json_new_document();
    bool done = understood && run_and_finish(session, &invocation, result, &error);
    struct error unprinted;
    if (!print_outcome(session, understood ? invocation.command : NULL, result,
                       done ? NULL : &error, &unprinted)) {
        session_complain(session, &unprinted);
        return done ? unprinted.status : error.status;
    }
    if (done && session->hold)
        hold_until_signal();
    return done ? STATUS_OK : error.status;
}

/* A profile would otherwise make the heap grow, and shrink again, in some twenty steps. */
static void grow_heap_in_large_steps(void)
{
#ifdef M_TOP_PAD
    mallopt(M_TOP_PAD, 1024 * 1024);
#endif
}

int main(int argc, char **argv)
{
    occupy_standard_descriptors();
    grow_heap_in_large_steps();
    if (argc > 1 && strcmp(argv[1], "__complete") == 0) {
        complete(argv + 2, (size_t)argc - 2);
        return STATUS_OK;
    }
    interrupt_catch();
    struct session session = {0};
    enum status status = run(&session, argv + 1, argc > 0 ? (size_t)argc - 1 : 0);
    session_free(&session);

    /* All is put back. Dying of the signal tells a shell to stop its loop too. */
    int signal_number = interrupt_signal();
    if (signal_number) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
    return (int)status;
}
