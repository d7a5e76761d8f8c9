/* Whether frames arrive, and their size and rate against the registers. */
#include "doctor/rungs.h"
#include "profile/reading.h"
#include "sensor/context.h"

#include <math.h>
#include <stdlib.h>

enum {
    TIMED_INTERVALS = 9
};

/* Crystals as near as 26 and 27 MHz differ by nearly twice this. */
static const double rate_tolerance = 0.02;
static const double steady_frame_time = 0.005;

void put_mode(struct climb *climb, const struct frame_mode *mode)
{
    AUTO_FREE char *size = xasprintf("%ux%u", mode->width, mode->height);
    json_put_string(climb->diagnosis, "size", size);
    json_put_string(climb->diagnosis, "format", mode->format->name);
}

static const char *why_no_capture(const struct board *board)
{
    const struct line *oe = board->rig.pins[PIN_OE].line;
    struct error none;
    if (!board_need_source(board, &none))
        return "there is no --capture";
    if (board->rig.dry_run)
        return "this is a dry run";
    if (board->bench.values[SETTING_OE_GPIO] && (!oe || oe->user[0]))
        return "OE# cannot be driven";
    return NULL;
}

/* A bridge may be set up for nothing but the mode that `snapshot` takes, which is then no fault. */
static bool begin(struct climb *climb, struct error *error)
{
    const struct ladder_request *asked = climb->request;
    struct shoot *shoot = &climb->shoot;
    struct shoot_request request = {.context = asked->context ? asked->context : "current",
                                    .skip = asked->skip,
                                    .timeout = asked->timeout};
    if (shoot_begin(shoot, climb->board, &request, error))
        return true;
    if (error->cause != CAUSE_OTHER_MODE || asked->context || shoot->context == CONTEXT_B)
        return false;
    const struct error first = *error;
    request.context = NULL;
    if (shoot_begin(shoot, climb->board, &request, error)) {
        note(&climb->board->rig.notes,
             "%s does not take the active context's mode, so the snapshot's context is used",
             shoot->source->name);
        return true;
    }
    if (error->cause == CAUSE_OTHER_MODE)
        *error = first;
    return false;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double values[TIMED_INTERVALS])
{
    qsort(values, TIMED_INTERVALS, sizeof *values, by_value);
    return values[TIMED_INTERVALS / 2];
}

static bool read_frame_time(struct sensor *sensor, double *seconds, struct error *error)
{
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    return output_frame_time(&scope, seconds, error) && sensor_step_aside(sensor, error);
}

/* Nothing is done with these frames, so that a slow processor is not what drops them. */
static bool time_frames(struct climb *climb, struct error *error)
{
    struct shoot *shoot = &climb->shoot;
    struct timing *timing = &climb->timing;
    struct frame frame;
    double intervals[TIMED_INTERVALS];
    unsigned lost = 0;
    if (!read_frame_time(climb->board->sensor, &timing->expected[0], error) ||
        !shoot->source->ops->flush(shoot->source, error) || !shoot_next(shoot, &frame, error))
        return false;
    for (int i = 0; i < TIMED_INTERVALS; i++) {
        double before = frame.time;
        if (!shoot_next(shoot, &frame, error))
            return false;
        intervals[i] = (frame.time - before) / (1.0 + frame.lost);
        lost += frame.lost;
    }
    timing->interval = median(intervals);
    for (int i = 0; i < TIMED_INTERVALS; i++)
        intervals[i] = fabs(intervals[i] - timing->interval);
    timing->jitter = median(intervals);
    if (lost)
        find(climb, "dropped-frames",
             "lower the rate or the size to see whether the bridge keeps up; check PIXCLK, its "
             "edge, and the sync lines",
             "%u of %u frames were lost or damaged", lost, TIMED_INTERVALS + 1 + lost);
    return read_frame_time(climb->board->sensor, &timing->expected[1], error);
}

static bool explain_no_frames(struct climb *climb, struct error *error)
{
    if (error->status != STATUS_CAPTURE || !is_fault(error))
        return false;
    if (error->cause == CAUSE_OTHER_MODE) {
        climb->refusal = *error;
        climb->refused = true;
        conclude(climb, OUTCOME_NOT_TRIED, "the source does not take the sensor's mode");
        return true;
    }
    find_from_error(climb, climb->shoot.source ? "no-frames" : "no-capture-device", error,
                    "check --capture, and what 'imagerctl status' says of size and format");
    conclude(climb, OUTCOME_FAILED, "they do not arrive");
    climb->no_frames = "no frames arrive";
    return true;
}

bool try_frames(struct climb *climb, struct error *error)
{
    struct shoot *shoot = &climb->shoot;
    climb->no_frames = why_no_capture(climb->board);
    if (climb->no_frames) {
        conclude(climb, OUTCOME_NOT_TRIED, "%s", climb->no_frames);
        return true;
    }
    bool asserted;
    climb->oe_was_released = pin_known(climb, PIN_OE, &asserted) && !asserted;
    if (!begin(climb, error))
        return explain_no_frames(climb, error);
    put_mode(climb, &shoot->mode);
    if (!(shoot->source->recorded ? shoot_next(shoot, &climb->first, error)
                                  : time_frames(climb, error)))
        return explain_no_frames(climb, error);
    bool has_contexts = climb->board->sensor->profile->contexts.reg;
    if (has_contexts)
        json_put_string(climb->diagnosis, "context", context_name(shoot->context));
    conclude(climb, OUTCOME_PASSED, "from %s%s%s", shoot->source->name,
             has_contexts ? ", in context " : "", has_contexts ? context_name(shoot->context) : "");
    return true;
}

bool try_size(struct climb *climb, struct error *error)
{
    const struct shoot *shoot = &climb->shoot;
    const struct frame_mode *mode = &shoot->mode;
    if (climb->refused || !source_check_length(shoot->source, mode, error)) {
        find_from_error(climb, "wrong-size", climb->refused ? &climb->refusal : error,
                        "set the sensor's size and format to those of the source");
        conclude(climb, OUTCOME_FAILED, "the source and the registers disagree");
        climb->no_frames = "the size is wrong";
    } else if (shoot->source->unframed) {
        conclude(climb, OUTCOME_CANNOT_TELL, "a stream without sync codes does not show it");
    } else {
        conclude(climb, OUTCOME_PASSED, "%ux%u %s", mode->width, mode->height, mode->format->name);
    }
    return true;
}

/* The profile's frame time has the PLL and a long exposure in it, and all of it scales with CLKIN.
 */
static void find_clock(struct climb *climb)
{
    const struct sensor *sensor = climb->board->sensor;
    const struct timing *timing = &climb->timing;
    double step = pow(10, floor(log10(climb->clock)) - 2);
    double rounded = round(climb->clock / step) * step;
    AUTO_FREE char *remedy = xasprintf(
        "if that is the board's oscillator, give --clock %s, as exposure, rate and flicker "
        "settings depend on it; if not, measure CLKIN, and see whether the bridge skips frames",
        show_rounded(rounded, UNIT_HERTZ).text);
    json_put_number(find(climb, "wrong-clock", remedy,
                         "the frames say that CLKIN is %g MHz, not the %s %g MHz: they come at "
                         "%.4g fps, and the registers give %.4g",
                         rounded / 1e6, sensor->clock_assumed ? "assumed" : "stated",
                         sensor->clock / 1e6, 1 / timing->interval, 1 / timing->expected[1]),
                    "clock", rounded);
}

bool try_rate(struct climb *climb, struct error *error)
{
    (void)error;
    const struct timing *timing = &climb->timing;
    double stated = climb->board->sensor->clock;
    double expected = timing->expected[1];
    if (timing->interval <= 0) {
        conclude(climb, OUTCOME_NOT_TRIED, "these frames do not carry the sensor's times");
        return true;
    }
    double fps = 1 / timing->interval;
    json_put_number(climb->diagnosis, "fps", fps);
    if (expected <= 0 || stated <= 0) {
        conclude(climb, OUTCOME_CANNOT_TELL, "%.4g fps; the profile gives no rate", fps);
    } else if (fabs(timing->expected[0] / expected - 1) > steady_frame_time) {
        conclude(climb, OUTCOME_CANNOT_TELL, "the sensor was changing its rate; fix the exposure");
    } else if (timing->jitter > timing->interval * rate_tolerance / 2) {
        conclude(climb, OUTCOME_CANNOT_TELL, "about %.2g fps, but too uneven to judge", fps);
    } else {
        climb->clock = stated * expected * fps;
        if (fabs(climb->clock / stated - 1) > rate_tolerance)
            find_clock(climb);
        conclude(climb, OUTCOME_PASSED, "%.4g fps, so CLKIN is %.3g MHz", fps, climb->clock / 1e6);
    }
    return true;
}

bool capture_end(struct climb *climb, bool succeeded, struct error *error)
{
    struct board *board = climb->board;
    bool ended = shoot_end(&climb->shoot, succeeded, error);
    struct error second;
    if (!climb->oe_was_released || !board->rig.pins[PIN_OE].driven ||
        rig_drive(&board->rig, PIN_OE, &board->sensor->profile->identity.pins[PIN_OE], false,
                  ended ? error : &second))
        return ended;
    return ended ? false : fail_add(error, "%s", second.message);
}
