#include "capture/framer.h"

#include "capture/measure.h"

#include <string.h>

/* Frames of one other size in a row that are no longer taken for tears. */
enum {
    OTHERS_AT_FIRST = 3,
    OTHERS_AFTER_A_WHOLE_FRAME = 8,
};

bool framer_start(struct framer *framer, struct frame_mode *mode, struct error *error)
{
    bool sized = mode->width || mode->height;
    if (sized ? !frame_mode_check(mode, error) : !measure_frames(&framer->scanner, mode, error))
        return false;
    *framer = (struct framer){.scanner = framer->scanner, .mode = *mode};
    framer->scanner.line_bytes = frame_stride(mode);
    return true;
}

static void add_line(struct framer *self, const struct mark *line, uint8_t *bytes)
{
    struct run *run = &self->run;
    if (line->length == self->scanner.line_bytes) {
        if (run->lines < self->mode.height)
            memcpy(bytes + run->lines * line->length, line->bytes, line->length);
        run->fitting++;
    }
    run->lines++;
    run->by_frame_code |= line->by_frame_code;
    majority_add(&run->length, line->length);
}

static void count_loss(struct framer *self, const struct run *run)
{
    unsigned height = self->mode.height;
    if (!run->from_break && run->lines < height)
        return;
    /* Pixels of a torn line can pass for a frame code, which cuts one frame in two. */
    if (self->torn_lines && self->torn_lines + run->lines <= height) {
        self->torn_lines += run->lines;
        return;
    }
    /* Where frame codes were lost, one run holds several frames. */
    self->lost += run->lines < height ? 1 : (run->lines + height / 2) / height;
    self->torn_lines = run->lines;
}

static void note_size(struct framer *self, const struct run *run)
{
    size_t length = run->length.value;
    bool tall_enough = run->from_break || run->lines >= self->mode.height;
    if (length == self->scanner.line_bytes &&
        (run->fitting < run->lines || run->stray_end || !tall_enough)) {
        self->others = 0;
        return;
    }
    bool again = run->lines == self->other.lines && length == self->other.length.value;
    self->others = again ? self->others + 1 : length > 0;
    self->other = *run;
}

/* Whether the run was a whole frame. */
static bool close_run(struct framer *self)
{
    const struct run run = self->run;
    self->run = (struct run){.from_break = true};
    if (!run.lines)
        return false;
    if (run.lines != self->mode.height || run.fitting != run.lines || run.stray_end) {
        count_loss(self, &run);
        note_size(self, &run);
        return false;
    }
    self->scanner.state.codes_apart |= !run.by_frame_code;
    self->others = self->torn_lines = 0;
    self->any_whole = true;
    return true;
}

static bool fail_other_size(const struct framer *self, struct error *error)
{
    const struct frame_mode *mode = &self->mode;
    size_t length = self->other.length.value;
    return fail(error, STATUS_CAPTURE,
                "its sync codes mark frames of %ux%u (%zu bytes a line), not %ux%u %s (%zu)\n"
                "check the size and the format; 'decode --codes' without --size finds the size",
                frame_width_of(mode->format, length), self->other.lines, length, mode->width,
                mode->height, mode->format->name, frame_stride(mode));
}

static bool fail_endless(const struct framer *self, struct error *error)
{
    return fail(error, STATUS_CAPTURE,
                "%u lines came with no frame code or long gap among them, so there is no telling "
                "where a frame of %u starts\nhave the bridge pass the blanking between frames too",
                self->run.lines, self->mode.height);
}

/* The last frame needs no code after it. Without a single frame, the reason is the error. */
static bool finish(struct framer *self, struct error *error)
{
    const struct run *run = &self->run;
    unsigned height = self->mode.height;
    bool ended = error->cause == CAUSE_END;
    if (!ended && error->cause != CAUSE_TIMEOUT)
        return false;
    if (ended && !self->any_whole && !run->from_break && run->lines > height)
        return fail_endless(self, error);
    if (ended && run->lines >= height && !self->line_open && close_run(self))
        return true;
    if (!self->any_whole && self->others > (ended ? 0 : 1))
        return fail_other_size(self, error);
    return false;
}

bool framer_fill(struct framer *framer, uint8_t *bytes, double deadline, struct error *error)
{
    struct mark mark;
    while (scanner_next(&framer->scanner, deadline, &mark, error)) {
        framer->line_open = mark.kind == MARK_LINE && !mark.length;
        if (mark.kind == MARK_LINE)
            add_line(framer, &mark, bytes);
        else if (mark.kind == MARK_STRAY)
            framer->run.stray_end |= framer->run.lines > 0;
        else if (mark.kind == MARK_TAIL)
            framer->run = (struct run){0};
        else if (close_run(framer))
            return true;
        if (framer->run.lines > 2 * LONGEST_FRAME_SIDE)
            return fail_endless(framer, error);
        if (framer->others >= (framer->any_whole ? OTHERS_AFTER_A_WHOLE_FRAME : OTHERS_AT_FIRST))
            return fail_other_size(framer, error);
    }
    return finish(framer, error);
}

void framer_explain(const struct framer *framer, struct error *error)
{
    if (framer->lost)
        error_add(error, "torn frames dropped before that: %u", framer->lost);
    if (!framer->scanner.state.seen_line && framer->scanner.state.passed)
        error_add(error, "%zu bytes came with no sync code for a line (FF 00 00 80) among them",
                  framer->scanner.state.passed);
}

void framer_flush(struct framer *framer)
{
    scanner_discard(&framer->scanner);
    framer->run = (struct run){0};
    framer->lost = framer->torn_lines = 0;
}
