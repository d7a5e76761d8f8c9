#include "capture/measure.h"

#include "base/clock.h"

enum {
    LINES_TO_SEE = 64,
    LEAST_FRAMES_TO_SEE = 3,
    MOST_FRAMES_TO_SEE = 8,
    MOST_BYTES_FOR_WIDTH = 16 << 20,
    MOST_BYTES_FOR_HEIGHT = 128 << 20,
};

static const double longest_wait = 5;

/* The lines between one break and the next. */
struct sighting {
    unsigned lines;
    bool sure; /* it has a break on both sides, and no torn line */
};

struct sightings {
    struct sighting list[MOST_FRAMES_TO_SEE];
    unsigned count;
};

/* Then what has come so far must do. */
static bool ran_out(const struct error *error)
{
    return error->cause == CAUSE_END || error->cause == CAUSE_TIMEOUT;
}

static bool find_line_bytes(struct scanner *scanner, double deadline, struct error *error)
{
    struct majority length = {0};
    struct mark mark;
    unsigned lines = 0;
    while (lines < LINES_TO_SEE && scanner_next(scanner, deadline, &mark, error)) {
        if (mark.kind == MARK_LINE && mark.length) {
            majority_add(&length, mark.length);
            lines++;
        }
    }
    if (lines < LINES_TO_SEE && !ran_out(error))
        return false;
    scanner->line_bytes = length.value;
    if (lines)
        return true;
    if (!scanner->end && error->cause == CAUSE_TIMEOUT)
        return fail_because(error, STATUS_CAPTURE, CAUSE_TIMEOUT,
                            "nothing came in %g s\ncheck that something is writing to it",
                            longest_wait);
    return fail(error, STATUS_CAPTURE,
                "no line between sync codes (FF 00 00 80, then 9D or 90) in %zu bytes\n"
                "turn the sensor's codes on, or give the size with --size in place of --codes",
                scanner->end);
}

/*
 * The commonest height, and of equals the greater, since tears mostly shorten. A frame that may be
 * incomplete counts only if none is taller. `settled` says that more frames would hardly change it.
 */
static unsigned likeliest_height(const struct sightings *seen, bool *settled)
{
    unsigned tallest = 0;
    for (unsigned i = 0; i < seen->count; i++)
        tallest = seen->list[i].lines > tallest ? seen->list[i].lines : tallest;
    unsigned best = 0;
    unsigned best_votes = 0;
    for (unsigned i = 0; i < seen->count; i++) {
        unsigned height = seen->list[i].lines;
        unsigned votes = 0;
        for (unsigned k = 0; k < seen->count; k++)
            votes += seen->list[k].lines == height && (seen->list[k].sure || height == tallest);
        if (votes > best_votes || (votes == best_votes && height > best)) {
            best = height;
            best_votes = votes;
        }
    }
    *settled = seen->count == MOST_FRAMES_TO_SEE ||
               (seen->count >= LEAST_FRAMES_TO_SEE && best_votes > 1 && best == tallest);
    return best;
}

static bool find_height(struct scanner *scanner, double deadline, unsigned *height,
                        struct error *error)
{
    struct sightings seen = {0};
    struct sighting frame = {0};
    struct mark mark;
    bool settled = false;
    while (!settled && scanner_next(scanner, deadline, &mark, error)) {
        if (mark.kind == MARK_LINE || mark.kind == MARK_STRAY) {
            frame.lines += mark.kind == MARK_LINE;
            frame.sure &= mark.length == scanner->line_bytes;
            continue;
        }
        if (frame.lines && mark.kind == MARK_BREAK) {
            seen.list[seen.count++] = frame;
            *height = likeliest_height(&seen, &settled);
        }
        frame = (struct sighting){.sure = mark.kind == MARK_BREAK};
    }
    if (settled || !ran_out(error))
        return settled;
    if (!seen.count && !(scanner->ended && scanner->state.seen_frame_code))
        return fail(error, STATUS_CAPTURE,
                    "%u lines of %zu bytes came, but no frame code or long gap to end a frame\n"
                    "the height cannot be told; capture the blanking too, or more of the stream",
                    frame.lines, scanner->line_bytes);
    seen.list[seen.count++] = (struct sighting){.lines = frame.lines};
    *height = likeliest_height(&seen, &settled);
    return true;
}

bool measure_frames(struct scanner *scanner, struct frame_mode *mode, struct error *error)
{
    scanner->line_bytes = 0;
    scanner->keep = MOST_BYTES_FOR_WIDTH;
    bool found = find_line_bytes(scanner, clock_now() + longest_wait, error);
    scanner_rewind(scanner);
    scanner->keep = MOST_BYTES_FOR_HEIGHT;
    found = found && find_height(scanner, clock_now() + longest_wait, &mode->height, error);
    scanner_rewind(scanner);
    scanner->keep = 0;
    if (!found)
        return false;
    mode->width = frame_width_of(mode->format, scanner->line_bytes);
    mode->stride = 0;
    if (frame_row_bytes(mode) != scanner->line_bytes)
        mode->stride = scanner->line_bytes;
    return frame_mode_check(mode, error);
}
