#include "cli/watch.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "cli/differences.h"
#include "script/compare.h"
#include "script/restore.h"

#include <time.h>

static const double default_interval = 0.2;

static bool print_changes(struct session *session, struct json_object *changes, struct error *error)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    long milliseconds = now.tv_nsec / 1000000;
    if (session->json) {
        json_put_number(changes, "time", (double)now.tv_sec + (double)milliseconds / 1000);
        json_put_string(changes, "sensor", session->board.sensor->profile->identity.name);
        json_put_flag(changes, "simulated", session->board.rig.bus->simulated);
        say(&session->out, "%s\n", json_text(changes, true));
    } else {
        struct tm local = {0};
        localtime_r(&now.tv_sec, &local);
        AUTO_FREE char *stamp = xasprintf("%02d:%02d:%02d.%03ld  ", local.tm_hour, local.tm_min,
                                          local.tm_sec, milliseconds);
        show_differences(changes, stamp, &session->out);
    }
    return screen_flush(&session->out, error);
}

/* The bus is free again before anything is printed, as a reader may keep that waiting. */
static bool poll_sensor(struct sensor *sensor, struct selection *selection,
                        struct saved_dump *state, struct error *error)
{
    return saved_from_sensor(sensor, selection, state, error) && sensor_release(sensor, error);
}

/* Ends only by a failure, which a signal is too. */
static void follow(struct session *session, struct comparison comparison,
                   struct selection *selection, double interval, struct error *error)
{
    struct sensor *sensor = session->board.sensor;
    AUTO_SAVED struct saved_dump last = {0};
    if (!poll_sensor(sensor, selection, &last, error))
        return;
    note(&sensor->rig->notes, "watching the %s%s every %s, until Ctrl-C",
         sensor->rig->bus->simulated ? "simulated " : "", sensor->profile->identity.name,
         show_rounded(interval, UNIT_SECONDS).text);
    for (;;) {
        session_report_retries(session);
        if (!clock_sleep(interval, error))
            return;
        AUTO_SAVED struct saved_dump before = last;
        last = (struct saved_dump){0};
        comparison.from = &before.values;
        comparison.to = &last.values;
        AUTO_JSON struct json_object *changes = json_new_document();
        if (!poll_sensor(sensor, selection, &last, error) ||
            (compare(&comparison, changes) && !print_changes(session, changes, error)))
            return;
    }
}

bool watch(struct session *session, const struct invocation *invocation,
           struct selection *selection, struct error *error)
{
    const struct sensor *sensor = session->board.sensor;
    double interval = default_interval;
    session->json_lines = true;
    if (invocation->values[OPTION_CHANGED] || invocation->values[OPTION_AS])
        return fail(error, STATUS_USAGE, "--watch goes with neither --changed nor --as");
    if (!option_seconds(invocation, OPTION_INTERVAL, &interval, error) ||
        !rig_check_live(sensor->rig, "change", error))
        return false;
    const struct comparison comparison = {
        .profile = sensor->profile,
        .clock = sensor->clock,
        .only = selection,
        .with_counters = invocation->operand_count || invocation->values[OPTION_ALL],
        .with_loops = true,
    };
    follow(session, comparison, selection, interval, error);
    if (error->cause != CAUSE_INTERRUPTED)
        return false;
    interrupt_forget();
    session->answered = true;
    return true;
}
