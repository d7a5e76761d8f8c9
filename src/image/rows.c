#include "image/rows.h"

#include "image/colour.h"
#include "image/demosaic.h"
#include "image/unpack.h"

#include <stdlib.h>

struct rows {
    const struct frame *frame;
    size_t width; /* of the picture, made even */
    uint8_t *rgbx;
    struct planes planes;      /* YCbCr */
    uint16_t *values;          /* RGB and grey */
    struct curves curves;      /* Bayer and grey */
    struct demosaic *demosaic; /* Bayer */
    struct arena memory;
};

struct rows *rows_open(const struct frame *frame, enum develop develop)
{
    struct rows *rows = xcalloc(1, sizeof *rows);
    rows->frame = frame;
    rows->width = (frame_picture_width(&frame->mode) + 1) / 2 * 2;
    rows->rgbx = arena_alloc(&rows->memory, rows->width, RGBX_BYTES);
    rows->values = arena_alloc(&rows->memory, frame->mode.width + 1, sizeof *rows->values);
    uint8_t *planes = arena_alloc(&rows->memory, rows->width, 2);
    rows->planes = (struct planes){planes, planes + rows->width, planes + rows->width * 3 / 2};

    enum pixel_family family = frame->mode.format->family;
    if (family == FAMILY_BAYER || family == FAMILY_GREY)
        develop_curves(frame, develop, &rows->curves);
    if (family == FAMILY_BAYER)
        rows->demosaic = demosaic_new(frame, &rows->curves);
    return rows;
}

void rows_close(struct rows **rows)
{
    if (!*rows)
        return;
    demosaic_free((*rows)->demosaic);
    arena_free(&(*rows)->memory);
    free(*rows);
    *rows = NULL;
}

/* Chroma times a weight, in 128ths, stays within 16 bits. */
#define WEIGHT(real) ((int)(2 * 128 * (real) + 1) / 2)

static inline int16_t whole(int16_t in_128ths)
{
    return (int16_t)(in_128ths + 64) >> 7;
}

static void convert_ycbcr(struct planes in, size_t width, uint8_t *restrict rgbx)
{
    for (size_t pair = 0; pair < width / 2; pair++) {
        int16_t cb = in.cb[pair] - NO_CHROMA;
        int16_t cr = in.cr[pair] - NO_CHROMA;
        int16_t red = whole(WEIGHT(CR_SCALE) * cr);
        int16_t green = whole(-WEIGHT(CB_SCALE * LUMA_BLUE / LUMA_GREEN) * cb -
                              WEIGHT(CR_SCALE * LUMA_RED / LUMA_GREEN) * cr);
        int16_t blue = whole(WEIGHT(CB_SCALE) * cb);
        for (size_t i = 0; i < 2; i++) {
            uint8_t luma = in.y[2 * pair + i];
            put_pixel(rgbx, 2 * pair + i, clipped(luma + red), clipped(luma + green),
                      clipped(luma + blue));
        }
    }
}

/*
 * Multiplying moves a field to the top of the word, and then repeats it below itself, so that its
 * highest value becomes 255. Shifts by a variable would widen the vectors' lanes to 32 bits.
 */
struct widening {
    uint16_t to_top, mask, repeat;
};

static struct widening widening_of(struct bit_field field)
{
    return (struct widening){
        .to_top = 1U << (16 - field.bits - field.shift),
        .mask = (uint16_t)(0xFFFFU << (16 - field.bits)),
        .repeat = 256 + (256 >> field.bits),
    };
}

static inline uint8_t widen(uint16_t word, struct widening how)
{
    uint16_t top = ((uint16_t)((unsigned)word * how.to_top) & how.mask) >> 8;
    return (uint16_t)(top * how.repeat) >> 8;
}

static void convert_rgb(const struct pixel_format *format, const uint16_t *restrict words,
                        size_t width, uint8_t *restrict rgbx)
{
    struct widening red = widening_of(format->fields[RED]);
    struct widening green = widening_of(format->fields[GREEN]);
    struct widening blue = widening_of(format->fields[BLUE]);
    for (size_t x = 0; x < width; x++)
        put_pixel(rgbx, x, widen(words[x], red), widen(words[x], green), widen(words[x], blue));
}

static void convert_grey(const struct curves *curves, const uint16_t *restrict samples,
                         size_t width, uint8_t *restrict rgbx)
{
    for (size_t x = 0; x < width; x++) {
        int tone = curves->tones[GREEN][samples[x] >> curves->shift];
        uint8_t grey = (tone + (1 << (TONE_FRACTION_BITS - 1))) >> TONE_FRACTION_BITS;
        put_pixel(rgbx, x, grey, grey, grey);
    }
}

const uint8_t *rows_read(struct rows *rows, unsigned y)
{
    const struct pixel_format *format = rows->frame->mode.format;
    switch (format->family) {
    case FAMILY_YCBCR:
        unpack_planes(rows->frame, y, &rows->planes);
        convert_ycbcr(rows->planes, rows->width, rows->rgbx);
        break;
    case FAMILY_RGB:
        unpack_values(rows->frame, y, rows->values);
        convert_rgb(format, rows->values, rows->width, rows->rgbx);
        break;
    case FAMILY_GREY:
        unpack_values(rows->frame, y, rows->values);
        convert_grey(&rows->curves, rows->values, rows->width, rows->rgbx);
        break;
    case FAMILY_BAYER:
        demosaic_row(rows->demosaic, y, rows->rgbx);
        break;
    }
    return rows->rgbx;
}
