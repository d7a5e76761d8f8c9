/*
 * The likeliest format is the one in which the bytes would compress best: read rightly, each value
 * is close to its neighbours of the same colour. Each is also tried with wiring faults undone.
 */
#include "doctor/layout_parts.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    SPOTS = 400,
    SPOT_PIXELS = 4, /* along a row, in each of two rows */
    VALUES = SPOTS * 2 * SPOT_PIXELS,
    MARGIN = 4,
    WORD_BITS = 16,
    CHROMA_ZERO = 128,
};

/* In bits a byte. A reading that needs a wiring fault must win by this much. */
static const double fault_cost = 0.08;

/*
 * One of each set that the bytes cannot tell apart. A handicap settles ties: chroma that is all
 * 128, or a byte that is all 0, costs nothing in several formats.
 */
static const struct {
    const char *name;
    double handicap;
} candidates[] = {
    {"uyvy", 0},          {"yuyv", 0},        {"grey8", 0},         {"grbg8", 0.02},
    {"rggb8", 0.02},      {"grey10", 0.01},   {"grbg10", 0.02},     {"rggb10", 0.02},
    {"grbg8+2", 0.025},   {"rggb8+2", 0.025}, {"grey12", 0.02},     {"grbg12", 0.03},
    {"rggb12", 0.03},     {"grey16", 0.03},   {"grbg16", 0.04},     {"rggb16", 0.04},
    {"grey10p", 0.02},    {"grbg10p", 0.03},  {"rggb10p", 0.03},    {"rgb565", 0.04},
    {"rgb565-le", 0.04},  {"rgb555", 0.03},   {"rgb555-le", 0.03},  {"rgb444x", 0.03},
    {"rgb444x-le", 0.03}, {"rgbx444", 0.03},  {"rgbx444-le", 0.03},
};

/* A pixel and the two from which it is foretold. Pixels are words, with any unused bits on top. */
struct trio {
    uint16_t pixel, near[2];
};

/* The parts of a pixel that vary smoothly, each by itself. */
struct reading {
    const struct pixel_format *format;
    struct bit_field fields[CHANNELS];
    size_t field_count;
    unsigned lines;
    double pixel_bytes;
    struct trio trios[VALUES];
};

static bool is_samples(const struct pixel_format *format)
{
    return format->family == FAMILY_BAYER || format->family == FAMILY_GREY;
}

/* A YCbCr pixel is its luma above its chroma. */
static unsigned pixel_at(const struct pixel_format *format, const uint8_t *row, size_t x)
{
    if (format->family == FAMILY_YCBCR)
        return (unsigned)row[2 * x + format->y_at] << 8 | row[2 * x + !format->y_at];
    switch (format->packing) {
    case PACKING_WORD_BE:
        return (unsigned)row[2 * x] << 8 | row[2 * x + 1];
    case PACKING_WORD_LE:
        return (unsigned)row[2 * x + 1] << 8 | row[2 * x];
    case PACKING_8_PLUS_2:
        return (row[2 * x + 1] & 0xFCU) << 8 | (unsigned)row[2 * x] << 2 | (row[2 * x + 1] & 3U);
    case PACKING_4_IN_5:
        return (unsigned)row[x / 4 * 5 + x % 4] << 2 | (row[x / 4 * 5 + 4] >> 2 * (x % 4) & 3U);
    default:
        return row[x];
    }
}

static struct trio trio_at(const struct pixel_format *format, const struct rows *rows, size_t x,
                           size_t y)
{
    const uint8_t *row = rows->bytes + y * rows->stride;
    const uint8_t *above = row - rows->stride;
    unsigned first = pixel_at(format, row, x - 1);
    unsigned second = pixel_at(format, above, x);
    if (format->family == FAMILY_YCBCR) {
        first = (first & 0xFF00) | (pixel_at(format, row, x - 2) & 0xFF);
    } else if (format->family == FAMILY_BAYER) {
        bool green = (x + y + format->red_x + format->red_y) % 2;
        first = green ? pixel_at(format, above, x - 1) : pixel_at(format, row, x - 2);
        second = green ? pixel_at(format, above, x + 1) : pixel_at(format, above - rows->stride, x);
    }
    return (struct trio){(uint16_t)pixel_at(format, row, x), {(uint16_t)first, (uint16_t)second}};
}

/* The same places of the picture for every format, so that their costs can be compared. */
static void gather(struct reading *reading, const struct rows *rows)
{
    size_t width = frame_width_of(reading->format, rows->stride);
    struct trio *trio = reading->trios;
    for (size_t spot = 0; spot < SPOTS; spot++) {
        double across = fmod((double)spot * 0.6180339887498949, 1);
        size_t left =
            MARGIN + (size_t)(across * (double)(width - 2 * (size_t)MARGIN - SPOT_PIXELS));
        size_t top = 2 + spot * (rows->count - 3) / SPOTS;
        for (size_t i = 0; i < (size_t)2 * SPOT_PIXELS; i++)
            *trio++ = trio_at(reading->format, rows, left + i / 2, top + i % 2);
    }
}

/* Samples widened from fewer bits have low bits that say nothing: zeros, or the high byte again. */
static struct bit_field sample_field(const struct reading *reading)
{
    unsigned bits = reading->format->bits;
    unsigned ones = 0;
    bool doubled = bits == WORD_BITS;
    for (size_t i = 0; i < VALUES; i++) {
        unsigned pixel = reading->trios[i].pixel;
        ones |= pixel;
        doubled &= pixel >> 8 == (pixel & 0xFF);
    }
    unsigned shift = 0;
    while (shift + 8 < bits && (doubled || !(ones >> shift & 1)))
        shift++;
    return (struct bit_field){(uint8_t)shift, (uint8_t)(bits - shift)};
}

static void read_as(struct reading *reading, const struct pixel_format *format,
                    const struct rows *rows)
{
    const unsigned group = 4;
    reading->format = format;
    reading->pixel_bytes =
        (double)frame_row_bytes(&(struct frame_mode){.format = format, .width = group}) / group;
    reading->lines = is_samples(format) ? format->bits : 8;
    gather(reading, rows);
    reading->field_count = 0;
    if (is_samples(format))
        reading->fields[reading->field_count++] = sample_field(reading);
    for (uint8_t shift = 0; format->family == FAMILY_YCBCR && shift < WORD_BITS; shift += 8)
        reading->fields[reading->field_count++] = (struct bit_field){shift, 8};
    for (size_t c = 0; format->family == FAMILY_RGB && c < CHANNELS; c++)
        reading->fields[reading->field_count++] = format->fields[c];
}

/* The bits a pixel that one field takes: its error's length, entropy-coded, and the error's bits.
 */
static double field_cost(const struct trio *trios, struct bit_field field)
{
    unsigned lengths[WORD_BITS + 1] = {0};
    int mask = (1 << field.bits) - 1;
    for (size_t i = 0; i < VALUES; i++) {
        int first = trios[i].near[0] >> field.shift & mask;
        int second = trios[i].near[1] >> field.shift & mask;
        int miss = abs((trios[i].pixel >> field.shift & mask) - (first + second + 1) / 2);
        lengths[miss ? 32 - __builtin_clz((unsigned)miss) : 0]++;
    }
    double cost = 0;
    for (unsigned length = 0; length <= WORD_BITS; length++) {
        double share = (double)lengths[length] / VALUES;
        cost += share > 0 ? share * (length - log2(share)) : 0;
    }
    return cost;
}

/* What the format would not send: unused bits that change or are set, and chroma far from grey. */
static double oddity_cost(const struct reading *reading, const struct trio *trios)
{
    unsigned unused = is_samples(reading->format) ? 0xFFFFU << reading->format->bits : 0xFFFF;
    for (size_t f = 0; f < reading->field_count; f++)
        unused &= ~(((1U << reading->fields[f].bits) - 1) << reading->fields[f].shift);
    unsigned ever = 0;
    unsigned always = unused;
    double colour = 0;
    for (size_t i = 0; i < VALUES; i++) {
        ever |= trios[i].pixel & unused;
        always &= trios[i].pixel;
        colour += abs((trios[i].pixel & 0xFF) - CHROMA_ZERO);
    }
    colour = reading->format->family == FAMILY_YCBCR ? colour / VALUES / CHROMA_ZERO : 0;
    return 2 * __builtin_popcount(ever & ~always) + 0.1 * __builtin_popcount(always) +
           0.4 * colour * colour;
}

static double cost_of(const struct reading *reading, const struct trio *trios)
{
    double cost = oddity_cost(reading, trios);
    for (size_t f = 0; f < reading->field_count; f++)
        cost += field_cost(trios, reading->fields[f]);
    return cost / reading->pixel_bytes;
}

/* Where a pixel is two bytes of the port, each line carries two of its bits. */
static void exchange(const struct reading *reading, struct trio *trios, unsigned low, unsigned high)
{
    unsigned mask = (is_samples(reading->format) ? 1U : 0x101U) << low;
    for (size_t i = 0; i < VALUES; i++) {
        uint16_t *pixels[] = {&trios[i].pixel, &trios[i].near[0], &trios[i].near[1]};
        for (size_t k = 0; k < COUNT_OF(pixels); k++) {
            unsigned differ = (*pixels[k] ^ *pixels[k] >> (high - low)) & mask;
            *pixels[k] ^= (uint16_t)(differ | differ << (high - low));
        }
    }
}

/* The least cost with two lines exchanged, or all of them reversed. Spoils the reading. */
static double rewired_cost(struct reading *reading)
{
    double least = INFINITY;
    for (unsigned high = 1; high < reading->lines; high++) {
        for (unsigned low = 0; low < high; low++) {
            exchange(reading, reading->trios, low, high);
            least = fmin(least, cost_of(reading, reading->trios));
            exchange(reading, reading->trios, low, high);
        }
    }
    for (unsigned low = 0; low < reading->lines / 2; low++)
        exchange(reading, reading->trios, low, reading->lines - 1 - low);
    return fmin(least, cost_of(reading, reading->trios));
}

static bool fills_row(const struct pixel_format *format, unsigned width, size_t row_bytes)
{
    struct frame_mode mode = {.format = format,
                              .width = width ? width : frame_width_of(format, row_bytes)};
    return frame_row_bytes(&mode) == row_bytes ||
           (format->family == FAMILY_YCBCR && (size_t)2 * mode.width == row_bytes);
}

const struct pixel_format *layout_format(const struct rows *rows, unsigned width)
{
    AUTO_FREE struct reading *reading = xcalloc(1, sizeof *reading);
    const struct pixel_format *best = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < COUNT_OF(candidates); i++) {
        struct error never;
        const struct pixel_format *format = pixel_format_find(candidates[i].name, &never);
        if (!fills_row(format, width, rows->stride))
            continue;
        read_as(reading, format, rows);
        double cost = cost_of(reading, reading->trios);
        cost = fmin(cost, rewired_cost(reading) + fault_cost) + candidates[i].handicap;
        if (cost < least) {
            least = cost;
            best = format;
        }
    }
    return best;
}

bool layout_full_range(const struct rows *rows, const struct pixel_format *format)
{
    const unsigned black = 16;
    const unsigned white = 235;
    const unsigned overshoot = 3;
    size_t pixels = rows->count * (rows->stride / 2);
    size_t step = pixels / 65536 | 1;
    size_t beyond = 0;
    for (size_t i = 0; i < pixels; i += step) {
        size_t width = rows->stride / 2;
        unsigned luma = pixel_at(format, rows->bytes + i / width * rows->stride, i % width) >> 8;
        beyond += luma + overshoot < black || luma > white + overshoot;
    }
    return beyond * step > pixels / 500;
}
