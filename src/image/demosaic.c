/*
 * The curves go first, which takes one look-up a pixel rather than three. Each row is kept as its
 * even and its odd columns, so that every filter runs along plain arrays of one colour, in 16 bits.
 */
#include "image/demosaic.h"

#include "base/memory.h"
#include "image/rgbx.h"
#include "image/unpack.h"

#include <limits.h>
#include <stdlib.h>

enum {
    REACH = 2, /* of the filters, in pixels */
    WINDOW = 2 * REACH + 1,
    WEIGHT_BITS = 4, /* the weights are sixteenths */
};

struct mosaic_row {
    unsigned y;
    int16_t *columns[2]; /* even and odd; each has one more tone before and after */
};

struct demosaic {
    const struct frame *frame;
    const struct curves *curves;
    unsigned width, height;
    size_t pairs;
    struct mosaic_row window[WINDOW]; /* row y is at y % WINDOW */
    uint16_t *samples;
    int16_t *tones;
    uint8_t *results; /* for even and odd columns, each channel */
    uint8_t *planes;  /* for each channel, all columns */
};

struct demosaic *demosaic_new(const struct frame *frame, const struct curves *curves)
{
    struct demosaic *self = xcalloc(1, sizeof *self);
    self->frame = frame;
    self->curves = curves;
    self->width = frame_picture_width(&frame->mode);
    self->height = frame_picture_height(&frame->mode);
    self->pairs = (self->width + 1) / 2;
    self->samples = xcalloc(frame->mode.width, sizeof *self->samples);
    self->results = xcalloc(2 * CHANNELS, self->pairs);
    self->planes = xcalloc(CHANNELS, 2 * self->pairs);
    size_t length = self->pairs + 2;
    self->tones = xcalloc(2 * WINDOW * length, sizeof *self->tones);
    for (size_t i = 0; i < WINDOW; i++) {
        int16_t *even = self->tones + 2 * i * length + 1;
        self->window[i] = (struct mosaic_row){UINT_MAX, {even, even + length}};
    }
    return self;
}

void demosaic_free(struct demosaic *demosaic)
{
    if (!demosaic)
        return;
    free(demosaic->samples);
    free(demosaic->tones);
    free(demosaic->results);
    free(demosaic->planes);
    free(demosaic);
}

/* Mirroring about the first and the last pixel keeps the colour of a place beyond them. */
static unsigned mirrored(int place, unsigned count)
{
    if (count == 1)
        return 0;
    unsigned period = 2 * (count - 1);
    unsigned folded = (unsigned)abs(place) % period;
    return folded < count ? folded : period - folded;
}

static const struct mosaic_row *load_row(struct demosaic *self, unsigned y)
{
    struct mosaic_row *row = &self->window[y % WINDOW];
    if (row->y == y)
        return row;
    row->y = y;
    unpack_values(self->frame, y, self->samples);
    const uint16_t *samples = self->samples;
    unsigned shift = self->curves->shift;
    for (unsigned odd = 0; odd < 2; odd++) {
        const int16_t *curve = self->curves->tones[frame_bayer_channel(&self->frame->mode, odd, y)];
        int16_t *tones = row->columns[odd];
        size_t inside = (self->width + !odd) / 2;
#pragma GCC unroll 4
        for (size_t i = 0; i < inside; i++)
            tones[i] = curve[samples[2 * i + odd] >> shift];
        tones[-1] = curve[samples[mirrored((int)odd - 2, self->width)] >> shift];
        for (size_t i = inside; i <= self->pairs; i++)
            tones[i] = curve[samples[mirrored((int)(2 * i + odd), self->width)] >> shift];
    }
    return row;
}

/* The largest sum is 28 times WHITE_TONE, which fits. */
static inline uint8_t to_byte(int16_t sum)
{
    enum {
        SHIFT = WEIGHT_BITS + TONE_FRACTION_BITS
    };
    return clipped((int16_t)(sum + (1 << (SHIFT - 1))) >> SHIFT);
}

/* Around the pixels of every other column. Index i + 1 is two pixels to the right of index i. */
struct surroundings {
    const int16_t *far_above, *above, *centre, *below, *far_below;
    const int16_t *above_left, *left, *below_left;
};

static struct surroundings surroundings_of(const struct mosaic_row *const rows[WINDOW],
                                           unsigned odd)
{
    int back = odd ? 0 : -1;
    return (struct surroundings){
        .far_above = rows[0]->columns[odd],
        .above = rows[1]->columns[odd],
        .centre = rows[2]->columns[odd],
        .below = rows[3]->columns[odd],
        .far_below = rows[4]->columns[odd],
        .above_left = rows[1]->columns[!odd] + back,
        .left = rows[2]->columns[!odd] + back,
        .below_left = rows[3]->columns[!odd] + back,
    };
}

static inline int16_t corners(const struct surroundings *at, ptrdiff_t i)
{
    return at->above_left[i] + at->above_left[i + 1] + at->below_left[i] + at->below_left[i + 1];
}

/* At red pixels, `own` is red and `opposite` is blue; at blue ones, the other way round. */
static void fill_at_colour(struct surroundings at, ptrdiff_t count, uint8_t *restrict own,
                           uint8_t *restrict green, uint8_t *restrict opposite)
{
    for (ptrdiff_t i = 0; i < count; i++) {
        int16_t centre = at.centre[i];
        int16_t sides = at.left[i] + at.left[i + 1] + at.above[i] + at.below[i];
        int16_t gradient =
            4 * centre - at.centre[i - 1] - at.centre[i + 1] - at.far_above[i] - at.far_below[i];
        own[i] = to_byte(16 * centre);
        green[i] = to_byte(4 * sides + 2 * gradient);
        opposite[i] = to_byte(4 * corners(&at, i) + 3 * gradient);
    }
}

/* `beside` is the colour to the left and right of these green pixels, `over` the other one. */
static void fill_at_green(struct surroundings at, ptrdiff_t count, uint8_t *restrict beside,
                          uint8_t *restrict green, uint8_t *restrict over)
{
    for (ptrdiff_t i = 0; i < count; i++) {
        int16_t shared = 10 * at.centre[i] - 2 * corners(&at, i);
        int16_t far_across = at.centre[i - 1] + at.centre[i + 1];
        int16_t far_down = at.far_above[i] + at.far_below[i];
        green[i] = to_byte(16 * at.centre[i]);
        beside[i] = to_byte(shared + 8 * (at.left[i] + at.left[i + 1]) - 2 * far_across + far_down);
        over[i] = to_byte(shared + 8 * (at.above[i] + at.below[i]) - 2 * far_down + far_across);
    }
}

/* In two steps, since ARM's vector stores interleave at most four arrays. */
static void interleave(const uint8_t *restrict results, size_t pairs, uint8_t *restrict planes,
                       uint8_t *restrict rgbx)
{
    for (size_t i = 0; i < CHANNELS * pairs; i++) {
        planes[2 * i] = results[i];
        planes[2 * i + 1] = results[CHANNELS * pairs + i];
    }
    size_t width = 2 * pairs;
    for (size_t x = 0; x < width; x++)
        put_pixel(rgbx, x, planes[RED * width + x], planes[GREEN * width + x],
                  planes[BLUE * width + x]);
}

void demosaic_row(struct demosaic *demosaic, unsigned y, uint8_t *rgbx)
{
    const struct mosaic_row *rows[WINDOW];
    for (int i = 0; i < WINDOW; i++)
        rows[i] = load_row(demosaic, mirrored((int)y + i - REACH, demosaic->height));

    const struct frame_mode *mode = &demosaic->frame->mode;
    unsigned green_x = frame_bayer_channel(mode, 1, y) == GREEN;
    enum channel own = frame_bayer_channel(mode, !green_x, y);
    enum channel opposite = own == RED ? BLUE : RED;
    size_t pairs = demosaic->pairs;
    for (unsigned odd = 0; odd < 2; odd++) {
        uint8_t *out = demosaic->results + odd * CHANNELS * pairs;
        (odd == green_x ? fill_at_green : fill_at_colour)(
            surroundings_of(rows, odd), (ptrdiff_t)pairs, out + own * pairs, out + GREEN * pairs,
            out + opposite * pairs);
    }
    interleave(demosaic->results, pairs, demosaic->planes, rgbx);
}
