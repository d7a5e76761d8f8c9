/* From a picture to the bytes that a sensor would send for it. */
#include "image/picture.h"

#include "base/memory.h"
#include "image/colour.h"

#include <string.h>

struct packer {
    const struct frame_mode *mode;
    uint16_t levels[256]; /* Bayer and grey: the sample for each sRGB value */
    uint8_t *rgb;         /* a row as sent, with its dark columns and repeats */
};

static uint8_t nearest_byte(double value)
{
    /* Callers never go below 0, and lround() would be most of the simulator's time. */
    return value >= 255 ? 255 : (uint8_t)(value + 0.5); /* NOLINT(bugprone-incorrect-roundings) */
}

static void pack_ycbcr(const struct packer *packer, uint8_t *out)
{
    const struct frame_mode *mode = packer->mode;
    const struct pixel_format *format = mode->format;
    double black = mode->full_range ? 0 : LIMITED_FLOOR;
    double luma_gain = mode->full_range ? 1 : LIMITED_LUMA_SPAN / 255.0;
    double chroma_gain = mode->full_range ? 1 : LIMITED_CHROMA_SPAN / 255.0;
    size_t length = frame_row_bytes(mode);

    for (size_t x = 0; x < mode->width; x += 2) {
        const uint8_t *first = packer->rgb + CHANNELS * x;
        const uint8_t *second = x + 1 < mode->width ? first + CHANNELS : first;
        double lumas = luma_of(first) + luma_of(second);
        double cb = (first[BLUE] + second[BLUE] - lumas) * (0.5 / CB_SCALE);
        double cr = (first[RED] + second[RED] - lumas) * (0.5 / CR_SCALE);
        uint8_t pair[4];
        pair[format->y_at] = nearest_byte(black + luma_gain * luma_of(first));
        pair[format->y_at + 2] = nearest_byte(black + luma_gain * luma_of(second));
        pair[format->cb_at] = nearest_byte(NO_CHROMA + chroma_gain * cb);
        pair[format->cr_at] = nearest_byte(NO_CHROMA + chroma_gain * cr);
        if (2 * x + sizeof pair <= length)
            memcpy(out + 2 * x, pair, sizeof pair);
        else
            memcpy(out + 2 * x, pair, sizeof pair / 2);
    }
}

void packing_put(enum packing packing, uint8_t *row, size_t x, unsigned value)
{
    switch (packing) {
    case PACKING_BYTE:
        row[x] = (uint8_t)value;
        break;
    case PACKING_WORD_BE:
        row[2 * x] = (uint8_t)(value >> 8);
        row[2 * x + 1] = (uint8_t)value;
        break;
    case PACKING_WORD_LE:
        row[2 * x] = (uint8_t)value;
        row[2 * x + 1] = (uint8_t)(value >> 8);
        break;
    case PACKING_8_PLUS_2:
        row[2 * x] = (uint8_t)(value >> 2);
        row[2 * x + 1] = value & 3;
        break;
    case PACKING_4_IN_5:
        row[x / 4 * 5 + x % 4] = (uint8_t)(value >> 2);
        row[x / 4 * 5 + 4] &= (uint8_t) ~(3U << (x % 4 * 2));
        row[x / 4 * 5 + 4] |= (uint8_t)((value & 3) << (x % 4 * 2));
        break;
    }
}

static void pack_rgb(const struct packer *packer, uint8_t *out)
{
    const struct pixel_format *format = packer->mode->format;
    for (size_t x = 0; x < packer->mode->width; x++) {
        unsigned word = 0;
        for (size_t channel = 0; channel < CHANNELS; channel++) {
            struct bit_field field = format->fields[channel];
            unsigned value = packer->rgb[CHANNELS * x + channel];
            word |= value >> (8 - field.bits) << field.shift;
        }
        packing_put(format->packing, out, x, word);
    }
}

static void pack_samples(const struct packer *packer, unsigned y, uint8_t *out)
{
    const struct frame_mode *mode = packer->mode;
    const enum channel colours[] = {frame_bayer_channel(mode, 0, y),
                                    frame_bayer_channel(mode, 1, y)};
    unsigned step = frame_step(mode);
    for (unsigned x = 0; x < mode->width; x++) {
        const uint8_t *pixel = packer->rgb + (size_t)CHANNELS * x;
        /* Dark columns are black in every channel, so their colour does not matter. */
        uint8_t value = mode->format->family == FAMILY_GREY
                            ? nearest_byte(luma_of(pixel))
                            : pixel[colours[(x - mode->left) / step % 2]];
        packing_put(mode->format->packing, out, x, packer->levels[value]);
    }
}

static void pack_row(const struct packer *packer, unsigned y, uint8_t *out)
{
    if (packer->mode->format->family == FAMILY_YCBCR)
        pack_ycbcr(packer, out);
    else if (packer->mode->format->family == FAMILY_RGB)
        pack_rgb(packer, out);
    else
        pack_samples(packer, y, out);
}

static void fill_levels(struct packer *packer)
{
    const struct frame_mode *mode = packer->mode;
    unsigned full_scale = (1U << mode->format->bits) - 1;
    for (size_t i = 0; i < COUNT_OF(packer->levels); i++) {
        double share = (double)i / 255;
        if (!mode->processed)
            share = mode->black_level + (1 - mode->black_level) * srgb_to_light(share);
        packer->levels[i] = (uint16_t)lround(share * full_scale);
    }
}

void picture_pack(const struct picture *picture, const struct frame_mode *mode, uint8_t *bytes)
{
    AUTO_FREE uint8_t *rgb = xcalloc(mode->width, CHANNELS);
    struct packer packer = {.mode = mode, .rgb = rgb};
    fill_levels(&packer);
    memset(bytes, 0, frame_bytes(mode));

    for (unsigned y = 0; y < mode->top; y++)
        pack_row(&packer, 0, bytes + y * frame_stride(mode));

    unsigned step = frame_step(mode);
    const uint8_t *from = picture->rgb;
    for (unsigned y = 0; y < picture->height; y++) {
        uint8_t *to = rgb + (size_t)CHANNELS * mode->left;
        for (unsigned x = 0; x < picture->width; x++, from += CHANNELS)
            for (unsigned copy = 0; copy < step; copy++, to += CHANNELS)
                memcpy(to, from, CHANNELS);
        pack_row(&packer, y, bytes + frame_row_offset(mode, y));
    }
}
