/* The board's capture bridge. */
#include "base/clamp.h"
#include "sim/parts.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "profile/reading.h"
#include "sim/optics.h"
#include "sim/scene.h"
#include "sim/spoil.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* All that the chip's state says of one frame. */
struct shot {
    struct frame_mode mode; /* by the registers */
    struct frame_mode sent; /* in truth */
    struct view view;
    struct look look;
    struct moment moment;
    int blinded; /* the level that too little or too much light leaves everywhere, or -1 */
    uint64_t scene;
};

/* Each picture is made again only when the part of the shot that it depends on changes. */
struct sim_source {
    struct source source;
    struct sim *sim;
    struct simchip *chip;
    bool paced;
    struct frame_mode granted;
    double time;    /* of the last frame */
    unsigned taken; /* frames since the start, the lost ones too */

    struct shot last;
    struct picture seen;    /* by the scene, the view and the size; empty behind a pattern */
    struct picture exposed; /* by that and the look */
    double mean;
    uint8_t *bytes;
};

static void forget_pictures(struct sim_source *self)
{
    picture_free(&self->seen);
    picture_free(&self->exposed);
    self->seen = self->exposed = (struct picture){0};
}

static bool start(struct source *source, const struct frame_mode *wanted,
                  struct frame_mode *granted, struct error *error)
{
    struct sim_source *self = (struct sim_source *)source;
    if (!frame_mode_check(wanted, error)) {
        error->status = STATUS_CAPTURE;
        return false;
    }
    *granted = self->granted = *wanted;
    self->bytes = xreallocarray(self->bytes, frame_bytes(wanted), 1);
    memset(self->bytes, 0, frame_bytes(wanted));
    self->time = clock_now();
    self->taken = 0;
    return true;
}

static bool no_frame(const struct sim_source *self, const char *reason, struct error *error)
{
    return fail_because(error, STATUS_CAPTURE, CAUSE_TIMEOUT, "no frame came from %s\n%s",
                        self->source.name, reason);
}

static bool check_sending(const struct sim_source *self, const struct scope *scope,
                          struct error *error)
{
    if (simchip_pin_asserted(self->chip, PIN_RESET))
        return no_frame(self, "RESET# is asserted", error);
    const struct faults *faults = &self->sim->faults;
    if (fault_find(faults, FAULT_NO_FRAMES) || fault_find(faults, FAULT_NO_CLOCK) ||
        fault_find(faults, FAULT_OUTPUTS_OFF) || fault_find(faults, FAULT_HELD_IN_STANDBY))
        return no_frame(self, "not one byte arrived", error);
    AUTO_TEXT struct text reasons = {0};
    double silent;
    if (!output_silences(scope, &reasons, error) ||
        !expr_eval_or(scope->profile->facts[FACT_SIM_SILENT], 0, scope, &silent, error))
        return false;
    if (reasons.length)
        return no_frame(self, trim(reasons.bytes), error);
    if (silent == 0)
        return true;
    if (simchip_pin_asserted(self->chip, PIN_STANDBY))
        return no_frame(self, "STANDBY is asserted", error);
    return no_frame(self,
                    simchip_pin_asserted(self->chip, PIN_OE) ? "the sensor's port is silent"
                                                             : "OE# is not asserted",
                    error);
}

static bool read_mode(const struct sim_source *self, const struct scope *scope,
                      struct frame_mode *mode, struct error *error)
{
    const struct frame_mode *granted = &self->granted;
    if (!output_mode(scope, mode, error))
        return false;
    mode->stride = granted->stride;
    if (mode->format == granted->format && mode->width == granted->width &&
        mode->height == granted->height)
        return true;
    AUTO_FREE char *reason = xasprintf(
        "the sensor sends %ux%u %s, but the capture was started for %ux%u %s", mode->width,
        mode->height, mode->format->name, granted->width, granted->height, granted->format->name);
    return no_frame(self, reason, error);
}

static bool read_look(const struct scope *scope, struct shot *shot, struct error *error)
{
    double mirror, flip, negative, bars, ramp;
    const struct {
        enum fact fact;
        double *value, usual, least, most;
    } facts[] = {
        {FACT_SIM_VIEW_LEFT, &shot->view.left, 0, -4, 4},
        {FACT_SIM_VIEW_TOP, &shot->view.top, 0, -4, 4},
        {FACT_SIM_VIEW_WIDTH, &shot->view.width, 1, 1e-4, 4},
        {FACT_SIM_VIEW_HEIGHT, &shot->view.height, 1, 1e-4, 4},
        {FACT_SIM_RED, &shot->look.gain[0], 1, 0, INFINITY},
        {FACT_SIM_GREEN, &shot->look.gain[1], 1, 0, INFINITY},
        {FACT_SIM_BLUE, &shot->look.gain[2], 1, 0, INFINITY},
        {FACT_SIM_SATURATION, &shot->look.saturation, 1, 0, 100},
        {FACT_SIM_FLAT, &shot->look.flat, 0, 0, 1},
        {FACT_SIM_MIRROR, &mirror, 0, -1, 1},
        {FACT_SIM_FLIP, &flip, 0, -1, 1},
        {FACT_SIM_NEGATIVE, &negative, 0, -1, 1},
        {FACT_SIM_BARS, &bars, 0, -1, 1},
        {FACT_SIM_RAMP, &ramp, 0, 0, 3},
    };
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        double value;
        if (!expr_eval_or(scope->profile->facts[facts[i].fact], facts[i].usual, scope, &value,
                          error))
            return fail_prefix(error, "the simulator section of %s", scope->profile->identity.path);
        *facts[i].value = clamp(value, facts[i].least, facts[i].most);
    }
    shot->look.mirror = mirror != 0;
    shot->look.flip = flip != 0;
    shot->look.negative = negative != 0;
    shot->look.bars = bars != 0;
    shot->look.ramp = (unsigned)ramp;
    return true;
}

/* Leaves `seconds` alone if the profile has no such control. */
static bool read_time(const struct scope *scope, const char *name, double *seconds,
                      struct error *error)
{
    const struct control *control = profile_control(scope->profile, name);
    return !control || expr_eval(control->expr, scope, seconds, error);
}

static bool read_faults(const struct sim_source *self, const struct scope *scope, struct shot *shot,
                        struct error *error)
{
    const struct faults *faults = &self->sim->faults;
    shot->blinded = fault_find(faults, FAULT_BLACK)       ? 0
                    : fault_find(faults, FAULT_SATURATED) ? 255
                                                          : -1;
    shot->sent = spoil_mode(faults, &shot->mode);
    if (shot->sent.width != shot->mode.width && !frame_mode_check(&shot->sent, error))
        return no_frame(self, "the fault line-length leaves rows of no possible length", error);
    return !fault_find(faults, FAULT_FLICKER) ||
           (read_time(scope, "row_time", &shot->moment.row_time, error) &&
            read_time(scope, "exposure", &shot->moment.exposure, error));
}

static bool read_shot(struct sim_source *self, struct shot *shot, struct error *error)
{
    shot->scene = scene_edition(&self->sim->home);
    if (!sim_enter(self->sim, error))
        return false;
    const struct scope scope = simchip_scope(self->chip);
    bool done = check_sending(self, &scope, error) && read_mode(self, &scope, &shot->mode, error) &&
                read_look(&scope, shot, error) &&
                output_frame_time(&scope, &shot->moment.period, error) &&
                read_faults(self, &scope, shot, error);
    shot->moment.number = simchip_cell(self->chip, CELL_FRAME_NUMBER);
    simchip_set_cell(self->chip, CELL_FRAME_NUMBER, shot->moment.number + done);
    state_leave(self->sim->state);
    return done;
}

static bool same_view(const struct shot *a, const struct shot *b)
{
    return a->scene == b->scene && a->view.left == b->view.left && a->view.top == b->view.top &&
           a->view.width == b->view.width && a->view.height == b->view.height;
}

static bool same_look(const struct look *a, const struct look *b)
{
    return a->gain[0] == b->gain[0] && a->gain[1] == b->gain[1] && a->gain[2] == b->gain[2] &&
           a->saturation == b->saturation && a->mirror == b->mirror && a->flip == b->flip &&
           a->negative == b->negative && a->bars == b->bars && a->ramp == b->ramp &&
           a->flat == b->flat;
}

static struct picture blank_picture(const struct frame_mode *mode)
{
    unsigned width = frame_picture_width(mode), height = frame_picture_height(mode);
    return (struct picture){width, height, xcalloc((size_t)width * height, 3)};
}

static bool render(struct sim_source *self, const struct shot *shot, struct error *error)
{
    if (!same_view(shot, &self->last) || self->exposed.width != frame_picture_width(&shot->sent) ||
        self->exposed.height != frame_picture_height(&shot->sent)) {
        forget_pictures(self);
        self->exposed = blank_picture(&shot->sent);
    }
    bool stale = !self->seen.rgb || !same_look(&shot->look, &self->last.look) ||
                 shot->blinded != self->last.blinded;
    self->last = *shot;
    /* Patterns are made after the converter, so they have no noise. */
    if (look_is_pattern(&shot->look)) {
        optics_pattern(&shot->look, shot->moment.number, &self->exposed);
        self->mean = optics_mean(&self->exposed);
        return true;
    }
    if (!self->seen.rgb) {
        self->seen = blank_picture(&shot->sent);
        if (!scene_draw(&self->sim->home, &shot->view, &self->seen, error)) {
            forget_pictures(self);
            return false;
        }
    }
    if (stale) {
        optics_expose(&self->seen, &shot->look, &self->exposed);
        if (shot->blinded >= 0)
            memset(self->exposed.rgb, shot->blinded,
                   (size_t)self->exposed.width * self->exposed.height * CHANNELS);
        self->mean = optics_mean(&self->exposed);
    }
    optics_noise(&self->exposed, shot->moment.number);
    return true;
}

static bool await_frame(struct sim_source *self, double period, double deadline,
                        struct error *error)
{
    double due = period > 0 ? self->time + period : clock_now();
    if (self->paced) {
        if (!clock_sleep(fmin(due, deadline) - clock_now(), error))
            return false;
        if (due > deadline) {
            AUTO_FREE char *reason =
                xasprintf("a frame takes %s, which is longer than the time-out",
                          show_rounded(period, UNIT_SECONDS).text);
            return no_frame(self, reason, error);
        }
    }
    self->time = due;
    return true;
}

static bool end_frame(struct sim_source *self, struct error *error)
{
    if (!state_enter(self->sim->state, error))
        return false;
    bool done = simchip_pin_asserted(self->chip, PIN_RESET) ||
                simchip_end_frame(self->chip, self->mean, error);
    state_leave(self->sim->state);
    return done;
}

static bool take_frame(struct sim_source *self, double deadline, struct shot *shot,
                       struct error *error)
{
    if (read_shot(self, shot, error) && render(self, shot, error) &&
        await_frame(self, shot->moment.period, deadline, error) && end_frame(self, error)) {
        self->taken++;
        return true;
    }
    if (error->cause != CAUSE_INTERRUPTED)
        error->status = STATUS_CAPTURE;
    return false;
}

static void fill_buffer(struct sim_source *self, const struct shot *shot)
{
    const struct faults *faults = &self->sim->faults;
    if (!faults->count)
        picture_pack(&self->exposed, &shot->mode, self->bytes);
    else if (self->taken == 1 || !fault_find(faults, FAULT_FROZEN))
        spoil_frame(faults, &self->exposed, look_is_pattern(&shot->look) ? NULL : &shot->moment,
                    &shot->sent, &shot->mode, self->bytes);
}

static bool next(struct source *source, double timeout, struct frame *frame, struct error *error)
{
    struct sim_source *self = (struct sim_source *)source;
    if (!self->bytes)
        return fail(error, STATUS_CAPTURE, "the capture from %s was not started", source->name);
    sim_count_event(self->sim);
    if (!interrupt_check(error))
        return false;
    double deadline = clock_now() + timeout;
    struct shot shot = {0};
    if (!take_frame(self, deadline, &shot, error))
        return false;
    const struct fault *drops = fault_find(&self->sim->faults, FAULT_DROPS);
    bool lost = drops && self->taken % (unsigned)drops->number == 0;
    if (lost && !take_frame(self, deadline, &shot, error))
        return false;
    fill_buffer(self, &shot);
    *frame =
        (struct frame){.mode = shot.mode, .bytes = self->bytes, .time = self->time, .lost = lost};
    return true;
}

/* Frames are made on demand, so none is waiting; only the time that has passed is forgotten. */
static bool flush(struct source *source, struct error *error)
{
    (void)error;
    struct sim_source *self = (struct sim_source *)source;
    if (self->paced)
        self->time = fmax(self->time, clock_now());
    return true;
}

static void close_source(struct source *source)
{
    struct sim_source *self = (struct sim_source *)source;
    forget_pictures(self);
    free(self->bytes);
    free(self);
}

struct source *sim_source(struct sim *sim, unsigned address, bool paced, struct error *error)
{
    static const struct source_ops ops = {
        .start = start, .next = next, .flush = flush, .close = close_source};
    if (!sim_enter(sim, error))
        return NULL;
    size_t index = 0;
    while (index < sim->chip_count && simchip_address(&sim->chips[index]) != address)
        index++;
    state_leave(sim->state);
    if (index == sim->chip_count) {
        error_set(error, STATUS_CAPTURE, "%s has no sensor at 0x%02x", sim->name, address);
        return NULL;
    }
    struct sim_source *self = xcalloc(1, sizeof *self);
    self->source.ops = &ops;
    self->source.size = -1;
    snprintf(self->source.name, sizeof self->source.name, "%s", sim->name);
    self->sim = sim;
    self->chip = &sim->chips[index];
    self->paced = paced;
    return &self->source;
}
