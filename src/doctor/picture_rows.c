/* Rows that are longer or shorter than the mode says, which shears the picture. */
#include "doctor/picture_checks.h"

#include "doctor/layout.h"

#include <stdlib.h>

enum {
    SAMPLED_BYTES = 100000,
    WHOLE_PIXELS = 20, /* bytes: a multiple of every format's group */
};

/* The mean difference between bytes that lie `lag` apart. */
static double difference_at(const uint8_t *bytes, size_t length, size_t lag)
{
    /* Runs of bytes, so that every place in a pixel has its turn. */
    size_t step = WHOLE_PIXELS * (length / SAMPLED_BYTES + 1) + 1;
    double sum = 0;
    size_t count = 0;
    for (size_t at = 0; at + lag + WHOLE_PIXELS <= length; at += step, count += WHOLE_PIXELS)
        for (size_t i = at; i < at + WHOLE_PIXELS; i++)
            sum += abs(bytes[i] - bytes[i + lag]);
    return count ? sum / (double)count : 0;
}

/* How much the bytes change across a column. Pairs of rows keep Bayer colours apart. */
static double step_across(const uint8_t *bytes, size_t length, size_t stride, size_t column)
{
    double sum = 0;
    for (size_t at = stride + column; at + stride + WHOLE_PIXELS <= length; at += stride)
        for (size_t i = 0; i < 4; i++)
            sum += abs(bytes[at + i] - bytes[at + i - 4]);
    return sum;
}

/*
 * Whether the picture breaks off where the mode ends its rows, as it does when the mode is right.
 * That tells a scene of slanting lines from a sheared one.
 */
static bool has_seam(const uint8_t *bytes, size_t length, size_t stride)
{
    double seam = step_across(bytes, length, stride, 0);
    double inside = 0;
    for (size_t eighth = 1; eighth < 8; eighth++)
        inside +=
            step_across(bytes, length, stride, stride * eighth / 8 / WHOLE_PIXELS * WHOLE_PIXELS);
    return seam > 1.5 * inside / 7;
}

/* The longest run of columns that never change. A row may start anywhere, so it can wrap round. */
static size_t constant_columns(const uint8_t *bytes, size_t length, size_t stride)
{
    size_t longest = 0;
    size_t run = 0;
    for (size_t column = 0; column < 2 * stride; column++) {
        size_t at = column;
        while (at < length && bytes[at] == bytes[column])
            at += stride;
        run = at < length ? 0 : run + 1;
        longest = run > longest ? run : longest;
    }
    return longest;
}

static void report(const struct frame *frame, size_t found, struct json_object *diagnosis)
{
    const struct frame_mode *mode = &frame->mode;
    struct frame_mode sample = {.format = mode->format, .width = 4, .height = 1};
    size_t group = frame_row_bytes(&sample);
    size_t width = found * sample.width / group;
    size_t used = frame_row_bytes(mode);
    bool padded =
        found > used && constant_columns(frame->bytes, frame_bytes(mode), found) >= found - used;
    AUTO_FREE char *remedy =
        padded || found * sample.width % group
            ? xasprintf("keep the width, and give --stride %zu", found)
            : xasprintf("give a width of %zu, or make the sensor's output width and the "
                        "receiver's agree; if the rows are padded, give --stride %zu",
                        width, found);
    struct json_object *finding = diagnosis_finding(
        diagnosis, PICTURE_RUNG, "line-length", remedy,
        "the line length is wrong: rows repeat every %zu bytes (%zu pixels), not every %zu%s",
        found, width, frame_stride(mode),
        padded ? ", and the extra bytes are constant padding" : "");
    json_put_number(finding, "width", (double)width);
    json_put_number(finding, "stride", (double)found);
    json_put_flag(finding, "padded", padded);
}

bool find_line_length(const struct frame *frame, struct json_object *diagnosis)
{
    const uint8_t *bytes = frame->bytes;
    size_t stride = frame_stride(&frame->mode);
    size_t length = frame_bytes(&frame->mode);
    /* Blank rows between the picture's make the true row look like several. */
    if (frame_step(&frame->mode) > 1)
        return false;
    double confidence = 0;
    size_t found = layout_row_bytes(bytes, length, stride / 3, 3 * stride, &confidence);
    if (!found || found == stride || confidence < 0.5)
        return false;
    bool multiple = stride % found == 0 || found % stride == 0;
    if (!multiple && has_seam(bytes, length, stride))
        return false;
    /* Even numbers of rows, which have the same colours in a Bayer frame. */
    bool better = false;
    for (size_t rows = 2; rows <= 8; rows *= 2)
        better |= difference_at(bytes, length, rows * found) <
                  0.9 * difference_at(bytes, length, rows * stride) - 0.05;
    if (better)
        report(frame, found, diagnosis);
    return better;
}
