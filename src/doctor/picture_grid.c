#include "doctor/picture_grid.h"

#include "base/memory.h"
#include "image/colour.h"
#include "image/unpack.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_SIDE = 2 * GRID_STRIPS,
    CELL = 2, /* of a Bayer mosaic: strips and bands hold whole ones */
};

static const double nearly_white = 0.98;
static const float darkest_level = 2; /* keeps the noise of black out of logarithms */

struct scale {
    double black, white;
};

static struct scale scale_of(const struct frame_mode *mode)
{
    const struct pixel_format *format = mode->format;
    if (format->family == FAMILY_YCBCR && !mode->full_range)
        return (struct scale){LIMITED_FLOOR, LIMITED_FLOOR + LIMITED_LUMA_SPAN};
    if (format->family == FAMILY_YCBCR)
        return (struct scale){0, UINT8_MAX};
    if (format->family == FAMILY_RGB)
        return (struct scale){0, CHANNELS * UINT8_MAX};
    double white = (1U << format->bits) - 1;
    return (struct scale){mode->black_level * white, white};
}

static void add_channels(const struct pixel_format *format, uint16_t *words, size_t count)
{
    unsigned masks[CHANNELS];
    unsigned gains[CHANNELS];
    for (size_t c = 0; c < CHANNELS; c++) {
        masks[c] = (1U << format->fields[c].bits) - 1;
        gains[c] = (UINT8_MAX << 8) / masks[c];
    }
    for (size_t x = 0; x < count; x++) {
        unsigned sum = 0;
        for (size_t c = 0; c < CHANNELS; c++)
            sum += (words[x] >> format->fields[c].shift & masks[c]) * gains[c];
        words[x] = (uint16_t)(sum >> 8);
    }
}

/* Luma is read as sent, since a faulty bus can put a whole picture below nominal black. */
static void read_row(const struct frame *frame, unsigned y, uint16_t *values)
{
    const struct frame_mode *mode = &frame->mode;
    size_t width = frame_picture_width(mode);
    if (mode->format->family == FAMILY_YCBCR) {
        const uint8_t *luma =
            frame->bytes + frame_row_offset(mode, y) + 2 * mode->left + mode->format->y_at;
        size_t step = 2 * frame_step(mode);
        for (size_t x = 0; x < width; x++)
            values[x] = luma[x * step];
        return;
    }
    unpack_values(frame, y, values);
    if (mode->format->family == FAMILY_RGB)
        add_channels(mode->format, values, width);
}

/* Bars, ramps and flat patches have none of these, but for their corners. */
static size_t count_grains(const uint16_t *above, const uint16_t *row, size_t width)
{
    size_t count = 0;
    for (size_t x = CELL; x < width; x++)
        count += row[x] - row[x - CELL] != above[x] - above[x - CELL];
    return count;
}

void grid_measure(const struct frame *frame, struct grid *grid)
{
    memset(grid, 0, sizeof *grid);
    unsigned width = frame_picture_width(&frame->mode);
    unsigned height = frame_picture_height(&frame->mode);
    if (width < LEAST_SIDE || height < LEAST_SIDE)
        return;
    grid->band_rows = CELL * ((height - 1) / (CELL * MOST_GRID_BANDS) + 1);
    grid->bands = height / grid->band_rows;
    unsigned rows = grid->bands * grid->band_rows;
    size_t strip_width = width / (CELL * GRID_STRIPS) * CELL;
    size_t margin = (width - strip_width * GRID_STRIPS) / (2 * CELL) * CELL;
    double cell_pixels = (double)strip_width * grid->band_rows;
    struct scale scale = scale_of(&frame->mode);
    unsigned clip = (unsigned)(scale.black + nearly_white * (scale.white - scale.black));

    size_t room = frame->mode.width;
    AUTO_FREE uint16_t *recent = xcalloc((CELL + 1) * room, sizeof *recent);
    for (unsigned y = 0; y < rows; y++) {
        uint16_t *row = recent + y % (CELL + 1) * room;
        read_row(frame, y, row);
        if (y >= CELL)
            grid->grainy += (double)count_grains(recent + (y + 1) % (CELL + 1) * room, row, width);
        for (size_t strip = 0; strip < GRID_STRIPS; strip++) {
            const uint16_t *values = row + margin + strip * strip_width;
            unsigned sum = 0;
            unsigned clipped = 0;
            for (size_t x = 0; x < strip_width; x++) {
                sum += values[x];
                clipped += values[x] > clip;
            }
            double part = (sum - scale.black * (double)strip_width) * UINT8_MAX /
                          (scale.white - scale.black) / cell_pixels;
            grid->cells[y / grid->band_rows][strip] += (float)part;
            grid->mean += part;
            grid->clipped += clipped;
        }
    }
    grid->mean /= grid->bands * GRID_STRIPS;
    grid->clipped /= cell_pixels * grid->bands * GRID_STRIPS;
    grid->grainy /= (double)width * rows;
}

static int compare_floats(const void *a, const void *b)
{
    float first = *(const float *)a;
    float second = *(const float *)b;
    return (first > second) - (first < second);
}

float quantile(float *values, size_t count, double share)
{
    qsort(values, count, sizeof *values, compare_floats);
    return values[lround(share * (double)(count - 1))];
}

double grid_level(const struct grid *grid, double share)
{
    float cells[MOST_GRID_BANDS * GRID_STRIPS];
    memcpy(cells, grid->cells, sizeof cells);
    return quantile(cells, (size_t)grid->bands * GRID_STRIPS, share);
}

float grid_log(const struct grid *grid, unsigned band, unsigned strip)
{
    return logf(fmaxf(grid->cells[band][strip], darkest_level));
}
