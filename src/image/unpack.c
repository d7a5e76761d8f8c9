#include "image/unpack.h"

#include "image/colour.h"

static void unpack_4_in_5(const uint8_t *restrict in, size_t count, uint16_t *restrict out)
{
    for (; count >= 4; count -= 4, in += 5, out += 4)
        for (size_t i = 0; i < 4; i++)
            out[i] = (uint16_t)(in[i] << 2 | (in[4] >> 2 * i & 3));
    for (size_t i = 0; i < count; i++)
        out[i] = (uint16_t)(in[i] << 2 | (in[4] >> 2 * i & 3));
}

static void unpack_sent_row(const struct pixel_format *format, const uint8_t *restrict in,
                            size_t count, uint16_t *restrict out)
{
    /* A bridge may leave anything in the bits above a sample. */
    uint16_t mask = format->family == FAMILY_RGB ? UINT16_MAX : (1U << format->bits) - 1;
    switch (format->packing) {
    case PACKING_BYTE:
        for (size_t x = 0; x < count; x++)
            out[x] = in[x];
        break;
    case PACKING_WORD_BE:
        for (size_t x = 0; x < count; x++)
            out[x] = (in[2 * x] << 8 | in[2 * x + 1]) & mask;
        break;
    case PACKING_WORD_LE:
        for (size_t x = 0; x < count; x++)
            out[x] = (in[2 * x + 1] << 8 | in[2 * x]) & mask;
        break;
    case PACKING_8_PLUS_2:
        for (size_t x = 0; x < count; x++)
            out[x] = (uint16_t)(in[2 * x] << 2 | (in[2 * x + 1] & 3));
        break;
    case PACKING_4_IN_5:
        unpack_4_in_5(in, count, out);
        break;
    }
}

void unpack_values(const struct frame *frame, unsigned y, uint16_t *values)
{
    const struct frame_mode *mode = &frame->mode;
    unpack_sent_row(mode->format, frame->bytes + frame_row_offset(mode, y), mode->width, values);
    size_t width = frame_picture_width(mode);
    size_t step = frame_step(mode);
    if (width < mode->width)
        for (size_t x = 0; x < width; x++)
            values[x] = values[mode->left + x * step];
}

/* A value is held between the limits, and becomes (value * gain + bias) / 256, modulo 2^16. */
struct range {
    uint8_t lowest, highest;
    uint16_t gain, bias;
};

enum {
    LUMA_GAIN = 256 * 255 / LIMITED_LUMA_SPAN,
    CHROMA_GAIN = 256 * 255 / LIMITED_CHROMA_SPAN,
};

static const struct range full = {0, 255, 256, 0};
static const struct range limited_luma = {LIMITED_FLOOR, LIMITED_FLOOR + LIMITED_LUMA_SPAN,
                                          LUMA_GAIN, (uint16_t)(128 - LIMITED_FLOOR * LUMA_GAIN)};
static const struct range limited_chroma = {LIMITED_FLOOR, LIMITED_FLOOR + LIMITED_CHROMA_SPAN,
                                            CHROMA_GAIN,
                                            (uint16_t)(128 + NO_CHROMA * (256 - CHROMA_GAIN))};

static inline void expand_every(size_t step, const uint8_t *restrict in, size_t count,
                                struct range range, uint8_t *restrict out)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t value = in[i * step];
        value = value < range.lowest ? range.lowest : value;
        value = value > range.highest ? range.highest : value;
        out[i] = (uint16_t)(value * range.gain + range.bias) >> 8;
    }
}

/* Only a step that the compiler knows is vectorised, so the usual ones are spelt out. */
static void expand(size_t step, const uint8_t *in, size_t count, struct range range, uint8_t *out)
{
    if (step == 2)
        expand_every(2, in, count, range, out);
    else if (step == 4)
        expand_every(4, in, count, range, out);
    else
        expand_every(step, in, count, range, out);
}

static void unpack_chroma(const struct frame_mode *mode, const uint8_t *row, size_t place_in_pair,
                          uint8_t *out)
{
    size_t count = (frame_picture_width(mode) + 1) / 2;
    size_t first = mode->left / 2 * 4 + place_in_pair;
    size_t step = 4 * frame_step(mode);
    if (first + (count - 1) * step >= frame_row_bytes(mode)) {
        /* The row ends halfway through a pair, whose pixel borrows from the one before. */
        size_t last = first + --count * step;
        uint8_t borrowed = last < 4 ? NO_CHROMA : row[last - 4];
        expand(1, &borrowed, 1, mode->full_range ? full : limited_chroma, out + count);
    }
    if (count)
        expand(step, row + first, count, mode->full_range ? full : limited_chroma, out);
}

void unpack_planes(const struct frame *frame, unsigned y, const struct planes *planes)
{
    const struct frame_mode *mode = &frame->mode;
    const uint8_t *row = frame->bytes + frame_row_offset(mode, y);
    expand(2 * frame_step(mode), row + 2 * mode->left + mode->format->y_at,
           frame_picture_width(mode), mode->full_range ? full : limited_luma, planes->y);
    unpack_chroma(mode, row, mode->format->cb_at, planes->cb);
    unpack_chroma(mode, row, mode->format->cr_at, planes->cr);
}
