#include "doctor/datalines_sample.h"

#include "image/unpack.h"

#include <stdlib.h>
#include <string.h>

enum {
    WANTED_PAIRS = 80000,
    BYTE_VALUES = 256,
    FEWEST_VALUES = 12,
};

static bool takes_two_clocks(const struct pixel_format *format)
{
    return format->family == FAMILY_YCBCR || format->family == FAMILY_RGB ||
           format->packing == PACKING_8_PLUS_2;
}

static void find_fields(const struct pixel_format *format, struct bus_sample *sample)
{
    if (format->family == FAMILY_RGB) {
        memcpy(sample->fields, format->fields, sizeof sample->fields);
        sample->field_count = CHANNELS;
    } else if (format->family == FAMILY_YCBCR) {
        sample->fields[0] = (struct bit_field){format->y_at ? 0 : 8, 8};
        sample->fields[1] = (struct bit_field){format->y_at ? 8 : 0, 8};
        sample->field_count = 2;
    } else {
        sample->fields[0] = (struct bit_field){0, format->bits};
        sample->field_count = 1;
    }
}

static unsigned place_in_word(const struct pixel_format *format, unsigned clock, unsigned line)
{
    if (format->packing != PACKING_8_PLUS_2)
        return 8 * clock + line;
    /* 8+2 is rearranged so that its ten bits stand together, below the padding. */
    if (clock)
        return line + 2;
    return line < 2 ? line : line + 8;
}

/* The bits of a word that travel on a set of lines. */
static uint16_t bus_sample_bits(const struct bus_sample *sample, unsigned lines)
{
    unsigned bits = 0;
    for (unsigned clock = 0; clock < sample->clocks; clock++)
        for (unsigned line = 0; line < sample->lines; line++)
            bits |= (lines >> line & 1) << sample->place[clock][line];
    return bits;
}

static void lay_out(const struct pixel_format *format, struct bus_sample *sample)
{
    sample->format = format;
    sample->clocks = takes_two_clocks(format) ? 2 : 1;
    sample->lines = sample->clocks == 2 ? 8 : format->bits;
    for (unsigned clock = 0; clock < sample->clocks; clock++)
        for (unsigned line = 0; line < sample->lines; line++)
            sample->place[clock][line] = place_in_word(format, clock, line);
    find_fields(format, sample);
    sample->padding = bus_sample_bits(sample, ~0U);
    for (unsigned i = 0; i < sample->field_count; i++)
        sample->padding &= ~(((1U << sample->fields[i].bits) - 1) << sample->fields[i].shift);
}

static void read_words(const struct frame *frame, unsigned y, uint16_t *words)
{
    static const struct pixel_format two_bytes = {.family = FAMILY_RGB, .packing = PACKING_WORD_BE};
    const struct pixel_format *format = frame->mode.format;
    struct frame view = *frame;
    view.mode.stride = frame_stride(&frame->mode);
    if (takes_two_clocks(format) && format->family != FAMILY_RGB)
        view.mode.format = &two_bytes;
    unpack_values(&view, y, words);
    if (format->packing == PACKING_8_PLUS_2)
        for (unsigned x = 0; x < frame->mode.width; x++)
            words[x] = words[x] >> 8 << 2 | (words[x] & 3) | (words[x] & 0xFC) << 8;
}

/* Pairs lie along rows, so a wrong line length does them no harm. */
static void gather(const struct frame *frame, struct bus_sample *sample)
{
    enum pixel_family family = sample->format->family;
    unsigned apart = family == FAMILY_BAYER || family == FAMILY_YCBCR ? 2 : 1;
    unsigned width = frame_picture_width(&frame->mode);
    unsigned height = frame_picture_height(&frame->mode);
    unsigned rows = WANTED_PAIRS / width < height ? WANTED_PAIRS / width : height;
    AUTO_FREE uint16_t *words = xcalloc(frame->mode.width, sizeof *words);
    sample->per_row = width > apart ? width - apart : 0;
    sample->pairs = xcalloc(WANTED_PAIRS, sizeof *sample->pairs);
    for (unsigned row = 0; row < rows; row++) {
        unsigned y = row * height / rows;
        /* Even and odd rows in turn, for all the colours of a Bayer frame. */
        read_words(frame, y + 1 < height && y % 2 != row % 2 ? y + 1 : y, words);
        for (unsigned x = apart; x < width; x++)
            sample->pairs[sample->count++] = (struct neighbours){words[x - apart], words[x]};
    }
}

static void watch_lines(struct bus_sample *sample)
{
    unsigned all = (1U << sample->lines) - 1;
    unsigned ever_high = 0;
    unsigned ever_low = 0;
    unsigned differs_from[MOST_LINES] = {0};
    AUTO_FREE bool *seen = xcalloc(UINT16_MAX + 1, sizeof *seen);
    for (size_t i = 0; i < sample->count; i++) {
        seen[sample->pairs[i].left] = seen[sample->pairs[i].right] = true;
        sample->varying_bits |= sample->pairs[i].right ^ sample->pairs[0].right;
    }
    for (unsigned word = 0; word <= UINT16_MAX; word++)
        for (unsigned clock = 0; seen[word] && clock < sample->clocks; clock++) {
            sample->different_words += clock == 0;
            unsigned port = 0;
            for (unsigned line = 0; line < sample->lines; line++)
                port |= (word >> sample->place[clock][line] & 1) << line;
            ever_high |= port;
            ever_low |= ~port;
            for (unsigned line = 0; line < sample->lines; line++)
                differs_from[line] |= port >> line & 1 ? ~port : port;
        }
    sample->idle = all & ~(ever_high & ever_low);
    sample->idle_high = sample->idle & ever_high;
    for (unsigned line = 0; line < sample->lines; line++)
        sample->twins |= all & ~differs_from[line] & ~(1U << line) & ~sample->idle;
}

void bus_sample_take(const struct frame *frame, struct bus_sample *sample)
{
    *sample = (struct bus_sample){0};
    lay_out(frame->mode.format, sample);
    gather(frame, sample);
    watch_lines(sample);
}

void bus_sample_free(struct bus_sample *sample)
{
    free(sample->pairs);
}

static uint8_t folded(uint16_t word)
{
    return word + 37 * (word >> 8);
}

bool bus_sample_is_varied(const struct bus_sample *sample)
{
    AUTO_FREE bool *pair_seen = xcalloc(BYTE_VALUES * BYTE_VALUES, sizeof *pair_seen);
    bool value_seen[BYTE_VALUES] = {0};
    unsigned values = 0;
    unsigned pairs = 0;
    for (size_t i = 0; i < sample->count; i++) {
        uint8_t value = folded(sample->pairs[i].left);
        unsigned pair = value * BYTE_VALUES + folded(sample->pairs[i].right);
        values += !value_seen[value];
        pairs += !pair_seen[pair];
        value_seen[value] = pair_seen[pair] = true;
    }
    return values >= FEWEST_VALUES && pairs >= 4 * values;
}
