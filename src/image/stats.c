#include "image/stats.h"

#include "image/colour.h"
#include "image/rows.h"
#include "image/unpack.h"

#include <stdlib.h>
#include <string.h>

/* Levels count sixteenths, so that dim raw frames keep their low bits. */
enum {
    LEVEL_ONE = 16,
    WHITE_LEVEL = 255 * LEVEL_ONE,
    CLIPPED_LEVEL = 254 * LEVEL_ONE,
    LEVELS_A_BIN = 256 * LEVEL_ONE / HISTOGRAM_BINS,

    WEIGHT_ONE = 1 << 16,
    QUICK_LINES = 32,
    STANDARD_ERRORS = 3, /* of noise that sharpness disregards */
};

#define RED_WEIGHT ((int)(LUMA_RED * WEIGHT_ONE))
#define BLUE_WEIGHT ((int)(LUMA_BLUE * WEIGHT_ONE))
#define GREEN_WEIGHT (WEIGHT_ONE - RED_WEIGHT - BLUE_WEIGHT)

/* Reads a frame as lines of levels: a row of pixels, or a row of Bayer cells. */
struct lines {
    const struct frame *frame;
    bool cells;
    unsigned width, height;
    struct rows *rows; /* YCbCr and RGB */
    uint16_t *samples[2], *channels[CHANNELS], *luma;
    struct arena memory;
};

static uint16_t *new_line(struct lines *lines)
{
    return arena_alloc(&lines->memory, lines->frame->mode.width, sizeof(uint16_t));
}

static struct lines lines_open(const struct frame *frame)
{
    enum pixel_family family = frame->mode.format->family;
    unsigned width = frame_picture_width(&frame->mode);
    unsigned height = frame_picture_height(&frame->mode);
    bool cells = family == FAMILY_BAYER && width > 1 && height > 1;
    struct lines lines = {
        .frame = frame, .cells = cells, .width = width >> cells, .height = height >> cells};
    if (family == FAMILY_YCBCR || family == FAMILY_RGB)
        lines.rows = rows_open(frame, DEVELOP_NONE);
    for (size_t i = 0; i < COUNT_OF(lines.samples); i++)
        lines.samples[i] = new_line(&lines);
    for (size_t channel = 0; channel < CHANNELS; channel++)
        lines.channels[channel] = new_line(&lines);
    lines.luma = new_line(&lines);
    return lines;
}

static void lines_close(struct lines *lines)
{
    rows_close(&lines->rows);
    arena_free(&lines->memory);
}

static void read_samples(const struct frame *frame, unsigned y, uint16_t *levels)
{
    const struct frame_mode *mode = &frame->mode;
    unsigned highest = (1U << mode->format->bits) - 1;
    uint16_t black = mode->processed ? 0 : fmin(round(mode->black_level * highest), highest - 1);
    uint32_t gain = (uint32_t)WHITE_LEVEL * WEIGHT_ONE / (highest - black);
    size_t width = frame_picture_width(mode);
    unpack_values(frame, y, levels);
    for (size_t x = 0; x < width; x++) {
        uint16_t light = (levels[x] > black ? levels[x] : black) - black;
        levels[x] = (light * gain + WEIGHT_ONE - 1) / WEIGHT_ONE;
    }
}

static void split_cells(const uint16_t *restrict red_row, const uint16_t *restrict blue_row,
                        size_t red_x, const struct lines *lines)
{
    for (size_t x = 0; x < lines->width; x++)
        lines->channels[RED][x] = red_row[2 * x + red_x];
    for (size_t x = 0; x < lines->width; x++)
        lines->channels[GREEN][x] = (red_row[2 * x + 1 - red_x] + blue_row[2 * x + red_x]) / 2;
    for (size_t x = 0; x < lines->width; x++)
        lines->channels[BLUE][x] = blue_row[2 * x + 1 - red_x];
}

static void read_cells(const struct lines *lines, unsigned y)
{
    const struct frame_mode *mode = &lines->frame->mode;
    unsigned red_y =
        frame_bayer_channel(mode, 0, 1) == RED || frame_bayer_channel(mode, 1, 1) == RED;
    read_samples(lines->frame, 2 * y + red_y, lines->samples[0]);
    read_samples(lines->frame, 2 * y + !red_y, lines->samples[1]);
    split_cells(lines->samples[0], lines->samples[1], frame_bayer_channel(mode, 1, red_y) == RED,
                lines);
}

static void split_pixels(const uint8_t *restrict rgbx, size_t width, uint16_t *restrict red,
                         uint16_t *restrict green, uint16_t *restrict blue)
{
    for (size_t x = 0; x < width; x++) {
        red[x] = rgbx[RGBX_BYTES * x + RED] * LEVEL_ONE;
        green[x] = rgbx[RGBX_BYTES * x + GREEN] * LEVEL_ONE;
        blue[x] = rgbx[RGBX_BYTES * x + BLUE] * LEVEL_ONE;
    }
}

static void lines_read(const struct lines *lines, unsigned y)
{
    uint16_t *red = lines->channels[RED];
    uint16_t *green = lines->channels[GREEN];
    uint16_t *blue = lines->channels[BLUE];
    if (lines->rows) {
        split_pixels(rows_read(lines->rows, y), lines->width, red, green, blue);
    } else if (lines->cells) {
        read_cells(lines, y);
    } else {
        read_samples(lines->frame, y, green);
        memcpy(red, green, lines->width * sizeof *red);
        memcpy(blue, green, lines->width * sizeof *blue);
    }
    for (size_t x = 0; x < lines->width; x++) {
        uint32_t sum = red[x] * RED_WEIGHT + green[x] * GREEN_WEIGHT + blue[x] * BLUE_WEIGHT;
        lines->luma[x] = (sum + WEIGHT_ONE / 2) / WEIGHT_ONE;
    }
}

static uint32_t sum_of(const uint16_t *levels, size_t count)
{
    uint32_t sum = 0;
    for (size_t x = 0; x < count; x++)
        sum += levels[x];
    return sum;
}

static uint64_t sum_of_squares(const uint16_t *levels, size_t count)
{
    uint64_t sum = 0;
    for (size_t x = 0; x < count; x++)
        sum += (uint32_t)(levels[x] * levels[x]);
    return sum;
}

static uint32_t count_clipped(const struct lines *lines)
{
    uint16_t *const *in = lines->channels;
    uint32_t count = 0;
    for (size_t x = 0; x < lines->width; x++)
        count += (in[RED][x] >= CLIPPED_LEVEL) | (in[GREEN][x] >= CLIPPED_LEVEL) |
                 (in[BLUE][x] >= CLIPPED_LEVEL);
    return count;
}

/*
 * Sharpness is the gradients' energy less that of noise. Noise is gauged by mean sizes, which a few
 * edges move little, of three differences. Detail can only add to each, so the least is believed.
 * All are taken between cells of two pixels by two, as a demosaic spreads noise to the next pixel.
 */
struct gradients {
    uint16_t *above, *below;  /* rows of cells */
    uint64_t energy;          /* the sum of squares */
    uint64_t rising, falling; /* the sums of differences along the diagonals */
    uint64_t checkered;       /* and between a gradient and the one beside it */
    size_t count;
};

static void add_cell_row(struct gradients *gradients, size_t width, bool is_first)
{
    uint16_t *above = gradients->above;
    uint16_t *below = gradients->below;
    gradients->above = below;
    gradients->below = above;
    if (is_first)
        return;
    uint64_t energy = 0;
    uint32_t rising = 0;
    uint32_t falling = 0;
    uint32_t checkered = 0;
    for (size_t x = 1; x < width; x++) {
        int16_t across = (int16_t)(above[x] - above[x - 1]);
        int16_t down = (int16_t)(below[x] - above[x]);
        energy += (uint32_t)(across * across + down * down);
        rising += abs(above[x] - below[x - 1]);
        falling += abs(below[x] - above[x - 1]);
        checkered += abs(below[x] - below[x - 1] - across);
    }
    gradients->rising += rising;
    gradients->falling += falling;
    gradients->checkered += checkered;
    gradients->energy += energy;
    gradients->count += width ? width - 1 : 0;
}

static void add_gradients(struct gradients *gradients, const struct lines *lines, unsigned y)
{
    uint16_t *cells = gradients->below;
    const uint16_t *luma = lines->luma;
    size_t pairs = lines->width / 2;
    if (lines->cells) {
        memcpy(cells, luma, lines->width * sizeof *cells);
        add_cell_row(gradients, lines->width, y == 0);
    } else if (y % 2 == 0) {
        for (size_t x = 0; x < pairs; x++)
            cells[x] = luma[2 * x] + luma[2 * x + 1];
    } else {
        for (size_t x = 0; x < pairs; x++)
            cells[x] = (cells[x] + luma[2 * x] + luma[2 * x + 1]) / 4;
        add_cell_row(gradients, pairs, y == 1);
    }
}

static double sharpness_of(const struct gradients *gradients, double mean)
{
    if (!gradients->count)
        return 0;
    double count = (double)gradients->count;
    double energy = (double)gradients->energy / count;
    /* The energy holds the noise of four cells, and a diagonal that of two. */
    double diagonal = M_SQRT2 * fmin((double)gradients->rising, (double)gradients->falling);
    double roughness = fmin(diagonal, (double)gradients->checkered) / count;
    /* For Gaussian noise, the mean square is pi / 2 times the square of the mean size. */
    double noise = M_PI_2 * roughness * roughness;
    double squared = fmax(energy - noise * (1 + STANDARD_ERRORS / sqrt(count)), 0);
    return 100 * sqrt(squared) / LEVEL_ONE / fmax(mean, 1);
}

void frame_measure(const struct frame *frame, struct frame_stats *stats)
{
    CLEANUP(lines_close) struct lines lines = lines_open(frame);
    struct gradients gradients = {0};
    gradients.above = new_line(&lines);
    gradients.below = new_line(&lines);
    *stats = (struct frame_stats){0};
    double squares = 0;
    for (unsigned y = 0; y < lines.height; y++) {
        lines_read(&lines, y);
        stats->mean += sum_of(lines.luma, lines.width);
        stats->red += sum_of(lines.channels[RED], lines.width);
        stats->green += sum_of(lines.channels[GREEN], lines.width);
        stats->blue += sum_of(lines.channels[BLUE], lines.width);
        stats->clipped += count_clipped(&lines);
        squares += (double)sum_of_squares(lines.luma, lines.width);
        for (size_t x = 0, width = lines.width; x < width; x++)
            stats->histogram[lines.luma[x] / LEVELS_A_BIN]++;
        add_gradients(&gradients, &lines, y);
    }
    double pixels = (double)lines.width * lines.height;
    stats->mean /= pixels * LEVEL_ONE;
    stats->red /= pixels * LEVEL_ONE;
    stats->green /= pixels * LEVEL_ONE;
    stats->blue /= pixels * LEVEL_ONE;
    stats->clipped /= pixels;
    double mean_square = squares / (pixels * LEVEL_ONE * LEVEL_ONE);
    stats->stddev = sqrt(fmax(mean_square - stats->mean * stats->mean, 0));
    stats->sharpness = sharpness_of(&gradients, stats->mean);
}

double frame_brightness(const struct frame *frame)
{
    CLEANUP(lines_close) struct lines lines = lines_open(frame);
    unsigned count = lines.height < QUICK_LINES ? lines.height : QUICK_LINES;
    double sum = 0;
    for (unsigned i = 0; i < count; i++) {
        lines_read(&lines, (2 * i + 1) * lines.height / (2 * count));
        sum += sum_of(lines.luma, lines.width);
    }
    return sum / count / lines.width / LEVEL_ONE;
}
