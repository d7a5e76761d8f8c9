/* Rows that are longer or shorter than the mode says, which shears the picture. */
#include "doctor/picture_rows.h"

#include "doctor/layout.h"
#include "doctor/picture_checks.h"

#include <stdlib.h>
#include <string.h>

enum {
    SAMPLED_BYTES = 100000,
    WHOLE_PIXELS = 20, /* bytes: a multiple of every format's group */
};

static const double faint_seam = 1.5;
static const double clear_seam = 2.5;

/* A frame as bytes that rise with the light. Those `period` apart in a row are of one colour. */
struct levels {
    uint8_t *bytes;
    size_t length, period;
};

/* The mean difference between bytes that lie `lag` apart. */
static double difference_at(const struct levels *levels, size_t lag)
{
    size_t length = levels->length;
    /* Runs of bytes, so that every place in a pixel has its turn. */
    size_t step = WHOLE_PIXELS * (length / SAMPLED_BYTES + 1) + 1;
    double sum = 0;
    size_t count = 0;
    for (size_t at = 0; at + lag + WHOLE_PIXELS <= length; at += step, count += WHOLE_PIXELS)
        for (size_t i = at; i < at + WHOLE_PIXELS; i++)
            sum += abs(levels->bytes[i] - levels->bytes[i + lag]);
    return count ? sum / (double)count : 0;
}

static int step_before(const struct levels *levels, size_t at)
{
    int sum = 0;
    for (size_t i = at; i < at + levels->period; i++)
        sum += abs(levels->bytes[i] - levels->bytes[i - levels->period]);
    return sum;
}

/* The odds that a row breaks off at `column`, as it does where rows really end; else 1 or less. */
static double seam_odds(const struct levels *levels, size_t stride, size_t column)
{
    size_t period = levels->period;
    size_t greater = 0;
    size_t smaller = 0;
    size_t rows = 0;
    for (size_t at = stride + column; at + 2 * period <= levels->length; at += stride, rows++) {
        int across = 2 * step_before(levels, at);
        int beside = step_before(levels, at - period) + step_before(levels, at + period);
        greater += 3 * across > 4 * beside;
        smaller += 4 * across < 3 * beside;
    }
    return (double)greater / ((double)smaller + (double)rows / 16);
}

/* The low byte of a word wraps round, so words are replaced by their highest bits. */
static struct levels levels_of(const struct frame *frame, size_t row_bytes)
{
    const struct pixel_format *format = frame->mode.format;
    size_t length = frame_bytes(&frame->mode);
    uint8_t *bytes = memcpy(xalloc_large(length), frame->bytes, length);
    if (format->packing == PACKING_4_IN_5)
        return (struct levels){bytes, length, 5};
    if (format->packing == PACKING_BYTE)
        return (struct levels){bytes, length, format->family == FAMILY_YCBCR ? 4 : 2};
    struct bit_field field = format->fields[GREEN];
    if (format->family != FAMILY_RGB)
        field = (struct bit_field){0, format->packing == PACKING_WORD_LE ? format->bits : 16};
    size_t high = format->packing == PACKING_WORD_LE;
    for (size_t at = 0; row_bytes % 2 == 0 && at + 1 < length; at += 2) {
        unsigned word = bytes[at + high] << 8 | bytes[at + !high];
        bytes[at] = bytes[at + 1] = (uint8_t)(word >> field.shift << 8 >> field.bits);
    }
    return (struct levels){bytes, length, format->family == FAMILY_BAYER ? 4 : 2};
}

/* Dither can make a pixel more like its diagonal neighbour than like the one below. */
static size_t see_through_dither(const struct levels *levels, size_t found)
{
    size_t best = found;
    for (size_t other = found - 2; other <= found + 2; other += 4)
        if (difference_at(levels, 4 * other) < difference_at(levels, 4 * best))
            best = other;
    return best;
}

/* Slanting lines and repeated patterns also resemble themselves at other distances than a row. */
static bool fits_better(const struct levels *levels, size_t found, size_t stride, bool bayer)
{
    size_t alike = bayer ? 2 : 1; /* rows to the next one with the same colours */
    if (stride % found == 0)
        return seam_odds(levels, stride, found) > clear_seam &&
               difference_at(levels, alike * found) < difference_at(levels, alike * stride);
    if (found % stride == 0)
        return seam_odds(levels, found, 0) > clear_seam &&
               seam_odds(levels, found, stride) < clear_seam;
    /* A slant in the scene moves the best match by a few pixels only. */
    bool near = found < stride + stride / 32 && stride < found + stride / 32;
    if (seam_odds(levels, stride, 0) > (near ? faint_seam : clear_seam))
        return false;
    for (size_t rows = 2; rows <= 8; rows *= 2)
        if (difference_at(levels, rows * found) < 0.9 * difference_at(levels, rows * stride) - 0.05)
            return true;
    return false;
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

bool picture_is_padded(const struct frame *frame, size_t stride)
{
    size_t used = frame_row_bytes(&frame->mode);
    size_t length = frame_bytes(&frame->mode);
    return stride > used && 2 * stride <= length &&
           constant_columns(frame->bytes, length, stride) >= stride - used;
}

static void report(const struct frame *frame, size_t found, struct json_object *diagnosis)
{
    const struct frame_mode *mode = &frame->mode;
    size_t width = frame_width_of(mode->format, found);
    struct frame_mode wider = {.format = mode->format, .width = (unsigned)width};
    bool padded = picture_is_padded(frame, found);
    AUTO_FREE char *remedy =
        padded || frame_row_bytes(&wider) != found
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

size_t picture_other_stride(const struct frame *frame, size_t found)
{
    size_t stride = frame_stride(&frame->mode);
    /* Blank rows between the picture's make the true row look like several. */
    if (!found || found == stride || frame_step(&frame->mode) > 1)
        return 0;
    enum pixel_family family = frame->mode.format->family;
    struct levels levels = levels_of(frame, found);
    if (family == FAMILY_RGB)
        found = see_through_dither(&levels, found);
    bool wrong = found != stride && fits_better(&levels, found, stride, family == FAMILY_BAYER);
    free(levels.bytes);
    return wrong ? found : 0;
}

bool find_line_length(const struct frame *frame, struct json_object *diagnosis)
{
    size_t stride = frame_stride(&frame->mode);
    double confidence = 0;
    size_t found = layout_row_bytes(frame->bytes, frame_bytes(&frame->mode), stride / 3, 3 * stride,
                                    &confidence);
    found = confidence < 0.5 ? 0 : picture_other_stride(frame, found);
    if (found)
        report(frame, found, diagnosis);
    return found != 0;
}
