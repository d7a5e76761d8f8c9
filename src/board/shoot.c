#include "board/shoot.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "board/survey.h"
#include "image/stats.h"
#include "profile/reading.h"
#include "sensor/context.h"
#include "sensor/perform.h"

#include <math.h>
#include <string.h>

/* A bridge may take a while to start, and the true clock may be slower than the assumed one. */
static const double timeout_base = 2;
static const double timeout_frames = 4;
static const double most_skipped_frames = 1000;
static const double mode_check_period = 1;
static const double longest_hold = 2;      /* of the bus, while waiting for frames */
static const double steady_brightness = 3; /* of 255, from one frame to the next */

static bool switch_to(struct sensor *sensor, uint32_t word, struct error *error)
{
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    plan_context(&plan, word);
    return plan_perform(&plan, error);
}

static bool enter_context(struct shoot *shoot, const char *name, struct error *error)
{
    struct sensor *sensor = shoot->board->sensor;
    const struct profile *profile = sensor->profile;
    bool stays = name && same_name(name, "current");
    shoot->context = CONTEXT_B;
    if (name && !stays && !context_parse(profile, name, &shoot->context, error))
        return false;
    if (!profile->contexts.reg)
        return true;

    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    if (!context_read(&scope, &shoot->context_found, error))
        return false;
    enum context found = context_of(profile, shoot->context_found);
    if (stays)
        shoot->context = found;
    /* Set first: a switch that fails may have been taken all the same. */
    shoot->switched = found != shoot->context;
    return !shoot->switched || switch_to(sensor, profile->contexts.words[shoot->context], error);
}

static bool configure(struct shoot *shoot, const struct shoot_request *request,
                      struct frame_mode *mode, struct error *error)
{
    struct sensor *sensor = shoot->board->sensor;
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    return enter_context(shoot, request->context, error) &&
           (!request->configure || request->configure(request->user, sensor, error)) &&
           output_mode(&scope, mode, error) && output_frame_time(&scope, &shoot->frame_time, error);
}

static bool rehearse(struct shoot *shoot, const struct shoot_request *request,
                     struct frame_mode *wanted, struct error *error)
{
    struct rehearsal rehearsal = rehearsal_begin(shoot->board->sensor);
    bool done = configure(shoot, request, wanted, error);
    rehearsal_end(&rehearsal);
    shoot->switched = false;
    return done && (!request->accept || request->accept(request->user, wanted, error));
}

static bool enable_outputs(struct board *board, struct error *error)
{
    const struct pin_facts *facts = &board->sensor->profile->identity.pins[PIN_OE];
    if (!board->bench.values[SETTING_OE_GPIO] || !facts->present)
        return true;
    return board_pins(board, error) && rig_drive(&board->rig, PIN_OE, facts, true, error);
}

static bool count_stale_frames(const struct shoot *shoot, long *count, struct error *error)
{
    struct sensor *sensor = shoot->board->sensor;
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    double bad = 0;
    double settling = 0;
    if (!shoot->source->recorded &&
        (!expr_eval_or(sensor->profile->facts[FACT_BAD_FRAMES], 1, &scope, &bad, error) ||
         !expr_eval_or(sensor->profile->facts[FACT_SETTLE_FRAMES], 0, &scope, &settling, error)))
        return false;
    *count = lround(fmax(0, fmin(bad + settling, most_skipped_frames)));
    return true;
}

static bool claim_frames(struct shoot *shoot, struct error *error)
{
    struct rig *rig = &shoot->board->rig;
    struct sensor *sensor = shoot->board->sensor;
    double patience;
    shoot->claimed = sensor->chip.address;
    /* A script keeps the bus, without which the other capture cannot end: it is no use waiting. */
    return bus_try_frames(rig->bus, shoot->claimed) ||
           (rig_patience(&patience, error) && sensor_release(sensor, error) &&
            bus_await_frames(rig->bus, shoot->claimed, rig->keeps_lock ? 0 : patience, &rig->notes,
                             error));
}

static bool read_context(struct sensor *sensor, enum context *context, struct error *error)
{
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    uint32_t word;
    *context = CONTEXT_ACTIVE;
    if (!sensor->profile->contexts.reg)
        return true;
    if (!context_read(&scope, &word, error))
        return false;
    *context = context_of(sensor->profile, word);
    return true;
}

static bool share_bus(struct shoot *shoot, struct error *error)
{
    struct sensor *sensor = shoot->board->sensor;
    shoot->check_due = clock_now() + mode_check_period;
    return read_context(sensor, &shoot->context_left, error) && sensor_release(sensor, error);
}

/* Takes the bus back, and fails if those who had it have made the frames other than asked. */
static bool reclaim_bus(struct shoot *shoot, struct error *error)
{
    struct sensor *sensor = shoot->board->sensor;
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    const struct frame_mode *was = &shoot->sent;
    struct frame_mode now;
    enum context context;
    shoot->check_due = 0;
    if (!output_mode(&scope, &now, error) || !read_context(sensor, &context, error))
        return false;
    if (now.format != was->format || now.width != was->width || now.height != was->height)
        error_set(error, STATUS_CAPTURE,
                  "the sensor changed from %ux%u %s to %ux%u %s during the capture", was->width,
                  was->height, was->format->name, now.width, now.height, now.format->name);
    else if (context != shoot->context_left)
        error_set(error, STATUS_CAPTURE,
                  "the sensor changed from context %s to %s during the capture",
                  context_name(shoot->context_left), context_name(context));
    else
        return true;
    return fail_add(error, "the last second's frames may be garbled; start again for the new mode");
}

static bool is_long_wait(const struct shoot *shoot, long frames)
{
    return (double)frames * shoot->frame_time > longest_hold;
}

static bool drop_stale_frames(struct shoot *shoot, long count, struct error *error)
{
    struct sensor *sensor = shoot->board->sensor;
    if (count < 0 && !count_stale_frames(shoot, &count, error))
        return false;
    bool shared = is_long_wait(shoot, count);
    if (!(shared ? share_bus(shoot, error) : sensor_step_aside(sensor, error)) ||
        !shoot->source->ops->flush(shoot->source, error))
        return false;
    struct frame frame;
    shoot->shares_when_late = true;
    for (long i = 0; i < count; i++) {
        if (!shoot_next(shoot, &frame, error))
            return false;
        /* The first may be one that the sensor itself calls bad. */
        if (count > 2 && i >= count - 2)
            shoot->brightness[i - (count - 2)] = frame_brightness(&frame);
    }
    shoot->shares_when_late = false;
    return !shared || (reclaim_bus(shoot, error) && sensor_step_aside(sensor, error));
}

/* With a driver bound, starting the stream may reset the sensor, so the writes come after it. */
static bool start(struct shoot *shoot, const struct shoot_request *request, struct error *error)
{
    struct source *source = shoot->source;
    struct frame_mode wanted;
    struct frame_mode granted;
    return rehearse(shoot, request, &wanted, error) && enable_outputs(shoot->board, error) &&
           sensor_step_aside(shoot->board->sensor, error) &&
           source->ops->start(source, &wanted, &granted, error) &&
           source_agrees(source, &wanted, &granted, &shoot->mode, error) &&
           interrupt_check(error) && configure(shoot, request, &shoot->sent, error) &&
           source_agrees(source, &shoot->sent, &granted, &shoot->mode, error) &&
           read_context(shoot->board->sensor, &shoot->context_left, error);
}

bool shoot_begin(struct shoot *shoot, struct board *board, const struct shoot_request *request,
                 struct error *error)
{
    shoot->board = board;
    if (board->rig.dry_run)
        return board_sensor(board, error) &&
               (!board->rig.rehearsing || board_need_source(board, error)) &&
               rehearse(shoot, request, &shoot->mode, error) && enable_outputs(board, error) &&
               configure(shoot, request, &shoot->mode, error);

    /* Opening a video node may be what powers the sensor. */
    if (board->sensor && !sensor_step_aside(board->sensor, error))
        return false;
    if (!shoot->source)
        shoot->source = board_source(board, request->live, error);
    if (!shoot->source || !board_sensor(board, error) || !claim_frames(shoot, error) ||
        !start(shoot, request, error))
        return false;
    bool on_demand = !board->bench.values[SETTING_CAPTURE] && !request->live;
    shoot->live = !shoot->source->recorded && !on_demand;
    shoot->timeout =
        request->timeout > 0 ? request->timeout : timeout_base + timeout_frames * shoot->frame_time;
    return drop_stale_frames(shoot, request->skip, error);
}

bool shoot_roll(struct shoot *shoot, bool clip, struct error *error)
{
    struct sensor *sensor = shoot->board->sensor;
    const double *brightness = shoot->brightness;
    if (!clip && fabs(brightness[1] - brightness[0]) > steady_brightness)
        note(&shoot->board->rig.notes,
             "the brightness was still moving, from %.0f to %.0f in the last two frames dropped\n"
             "let it settle with a larger --skip",
             brightness[0], brightness[1]);
    shoot->shares_when_late = true;
    shoot->checks_each_frame = !clip && is_long_wait(shoot, 1);
    if (!clip)
        return shoot->checks_each_frame ? share_bus(shoot, error)
                                        : sensor_step_aside(sensor, error);
    /* Frames that piled up while registers were read would start the clip with a gap. */
    return share_bus(shoot, error) &&
           (!shoot->live || shoot->source->ops->flush(shoot->source, error));
}

static void explain_silence(struct shoot *shoot, struct error *error)
{
    const struct scope scope = sensor_scope(shoot->board->sensor, CONTEXT_ACTIVE);
    AUTO_TEXT struct text reasons = {0};
    struct error second;
    sensor_refresh(shoot->board->sensor);
    if (!output_silences(&scope, &reasons, &second))
        error_add(error, "and then: %s", second.message);
    else if (reasons.length && !strstr(error->message, trim(reasons.bytes)))
        error_add(error, "%s", text_string(&reasons));
    else if (!reasons.length)
        error_add(
            error,
            "the registers say that it is sending; check STANDBY, OE#, PIXCLK and the sync lines");
}

static void let_bus_go(void *rig)
{
    rig_unlock(rig);
}

/* A slow link, or a sensor that waits for a trigger, takes longer than the registers say. */
static bool await_frame(struct shoot *shoot, struct frame *frame, struct error *error)
{
    struct rig *rig = &shoot->board->rig;
    struct source *source = shoot->source;
    /* The page is back as it was found by now, so only the lock is left to give up. */
    bool may_let_go = shoot->shares_when_late && rig->locked && !rig->keeps_lock;
    source->reminder =
        (struct reminder){may_let_go ? let_bus_go : NULL, rig, clock_now() + longest_hold};
    if (!source->ops->next(source, shoot->timeout, frame, error)) {
        if (error->cause == CAUSE_TIMEOUT)
            explain_silence(shoot, error);
        return false;
    }
    return !may_let_go || rig->locked ||
           (reclaim_bus(shoot, error) && sensor_step_aside(shoot->board->sensor, error));
}

bool shoot_next(struct shoot *shoot, struct frame *frame, struct error *error)
{
    if (!interrupt_check(error))
        return false;
    if (shoot->check_due && clock_now() >= shoot->check_due &&
        !(reclaim_bus(shoot, error) && share_bus(shoot, error)))
        return false;
    if (!await_frame(shoot, frame, error))
        return false;
    frame->mode = shoot->mode;
    return !shoot->checks_each_frame || (reclaim_bus(shoot, error) && share_bus(shoot, error));
}

/* The signal that ended the shoot must not end the wait for a busy bus too. A second one may. */
static bool put_context_back(struct sensor *sensor, uint32_t word, struct error *error)
{
    int caught = interrupt_signal();
    interrupt_forget();
    bool restored = switch_to(sensor, word, error);
    if (caught)
        raise(caught);
    error->cause = CAUSE_OTHER; /* or giving up would pass for the good end of an endless clip */
    return restored;
}

bool shoot_end(struct shoot *shoot, bool succeeded, struct error *error)
{
    struct sensor *sensor = shoot->board ? shoot->board->sensor : NULL;
    struct error second;
    bool restored = !shoot->switched || put_context_back(sensor, shoot->context_found, &second);
    if (!restored)
        error_prefix(&second, "the context could not be put back");
    /* Closing a video node may set a driver to work, which expects the page that it left. */
    if (shoot->source && sensor && restored)
        restored = sensor_step_aside(sensor, &second);
    if (shoot->source)
        shoot->source->ops->close(shoot->source);
    if (sensor && shoot->claimed)
        bus_release_frames(shoot->board->rig.bus, shoot->claimed);
    shoot->claimed = 0;
    shoot->source = NULL;
    shoot->switched = false;

    /* A signal or a closed pipe may count as a good end, which this is not. */
    if (!restored &&
        (succeeded || error->cause == CAUSE_INTERRUPTED || error->cause == CAUSE_PIPE_CLOSED))
        *error = second;
    else if (!restored)
        error_add(error, "%s", second.message);
    return succeeded && restored;
}
