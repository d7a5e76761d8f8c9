#include "doctor/ramp.h"

#include <limits.h>
#include <stdio.h>

enum {
    LINES = 8,
    VALUES = 1 << LINES,
    ALL_LINES = VALUES - 1,
    LONGEST_STEP = 4,
    SHORTEST_RUN = 200,             /* pixels before a ramp may start over */
    FEWEST_VALUES = VALUES * 3 / 8, /* that a ramp keeps when one line is lost */
};

struct row {
    const uint8_t *luma; /* every second byte */
    size_t width;
};

bool ramp_suits(const struct frame_mode *mode)
{
    return mode->format->family == FAMILY_YCBCR && mode->width >= VALUES;
}

static unsigned count_values(struct row row)
{
    bool seen[VALUES] = {0};
    unsigned count = 0;
    for (size_t x = 0; x < row.width; x++) {
        count += !seen[row.luma[2 * x]];
        seen[row.luma[2 * x]] = true;
    }
    return count;
}

/* Reverses the order of a set of lines: two are exchanged, and all are a reversed bus. */
static unsigned undo(unsigned value, unsigned lines)
{
    unsigned result = value & ~lines;
    int other = LINES;
    for (int line = 0; line < LINES; line++) {
        if (!(lines >> line & 1))
            continue;
        while (!(lines >> --other & 1))
            continue;
        result |= (value >> line & 1) << other;
    }
    return result;
}

static unsigned count_breaks(struct row row, unsigned lines)
{
    unsigned if_rising = 0, if_falling = 0;
    for (size_t x = 1; x < row.width; x++) {
        int step = (int)undo(row.luma[2 * x], lines) - (int)undo(row.luma[2 * x - 2], lines);
        if_rising += step < 0 || step > LONGEST_STEP;
        if_falling += step > 0 || step < -LONGEST_STEP;
    }
    return if_rising < if_falling ? if_rising : if_falling;
}

static void name(struct lines_verdict *verdict, enum lines_fault fault, unsigned lines,
                 const char *evidence)
{
    verdict->fault = fault;
    for (unsigned line = 0; line < LINES; line++)
        if (lines >> line & 1)
            verdict->lines[verdict->count++] = line;
    snprintf(verdict->evidence, sizeof verdict->evidence, "%s", evidence);
}

static void judge_order(struct row row, struct lines_verdict *verdict)
{
    unsigned best = 0, fewest = UINT_MAX;
    bool tied = false;
    for (unsigned lines = 0; lines < VALUES; lines++) {
        if (lines && lines != ALL_LINES && __builtin_popcount(lines) != 2)
            continue;
        unsigned breaks = count_breaks(row, lines);
        tied = breaks == fewest || (tied && breaks > fewest);
        if (breaks < fewest) {
            fewest = breaks;
            best = lines;
        }
    }
    if (tied || fewest > row.width / SHORTEST_RUN)
        return;
    if (best)
        name(verdict, best == ALL_LINES ? LINES_REVERSED : LINES_SWAPPED, best,
             "only undoing that makes the sensor's test ramp run evenly");
    else
        name(verdict, LINES_HEALTHY, 0, "the sensor's test ramp runs evenly, on every line");
}

/* Whether the lines of a set are always at the same level as each other. */
static bool never_differ(struct row row, unsigned lines)
{
    for (size_t x = 0; x < row.width; x++)
        if ((row.luma[2 * x] & lines) && (row.luma[2 * x] & lines) != lines)
            return false;
    return true;
}

static void judge_loss(struct row row, struct lines_verdict *verdict)
{
    unsigned idle = ALL_LINES;
    for (size_t x = 0; x < row.width; x++)
        idle &= ~(unsigned)(row.luma[2 * x] ^ row.luma[0]);
    verdict->high = row.luma[0] & idle;
    if (idle > 1 && idle < VALUES / 2)
        name(verdict, LINES_STUCK, idle, "there is no change along the sensor's test ramp");
    for (unsigned lines = 0; lines < VALUES && !idle && !verdict->count; lines++)
        if (__builtin_popcount(lines) == 2 && never_differ(row, lines))
            name(verdict, LINES_SHORTED, lines, "they never differ along the sensor's test ramp");
}

void ramp_examine(const struct frame *frame, struct lines_verdict *verdict)
{
    const struct frame_mode *mode = &frame->mode;
    const uint8_t *middle = frame->bytes + frame_row_offset(mode, frame_picture_height(mode) / 2);
    const struct row row = {middle + mode->format->y_at, mode->width};
    *verdict = (struct lines_verdict){.fault = LINES_CANNOT_TELL};
    unsigned values = count_values(row);
    /* Seven lines cannot carry more than half of the values. */
    if (values > VALUES / 2)
        judge_order(row, verdict);
    else if (values >= FEWEST_VALUES)
        judge_loss(row, verdict);
}
