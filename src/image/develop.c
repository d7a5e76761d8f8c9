/*
 * White balance takes the world for grey, but only the part of it that could be grey: what is not
 * clipped, and no further from grey than a sensor and a lamp would put it. Bright parts count most.
 * So colour bars and scenes of one strong colour keep their colours. A bare sensor sees grey as
 * green, so a mild cast that is not green is taken for the scene's own, and stays.
 */
#include "image/develop.h"

#include "base/clamp.h"
#include "base/memory.h"
#include "image/colour.h"
#include "image/unpack.h"

/* Shares of full scale. */
#define DARKEST_USEFUL 0.004
#define BRIGHTEST_USEFUL 0.98

/* Red and blue against green, in something grey. */
#define WEAKEST_CAST 0.25
#define STRONGEST_CAST 2.0

/* The two greens of a cell differ by more than this share of their sum only on an edge. */
#define EDGE_CONTRAST 0.15

/* With fewer cells than this share that could be grey, the colours are left alone. */
#define LEAST_GREY_SHARE 0.02

/* A cast is removed not at all up to the first value, and wholly from the second. */
#define FAINT_GREEN 1.03 /* green against the geometric mean of red and blue */
#define PLAIN_GREEN 1.10
#define MILD_CAST 1.30 /* red or blue against green, either way */
#define STRONG_CAST 1.45

enum {
    CELLS_A_SIDE = 64
};

/* A cell is two pixels by two. */
struct survey {
    unsigned cells, grey_cells;
    double sums[CHANNELS];
};

/* Black is a whole sample: gamma would make half a step above it a visible grey. */
unsigned develop_black(const struct frame_mode *mode, unsigned highest)
{
    return (unsigned)fmin(round(mode->black_level * highest), highest - 1);
}

static double light_of(const struct frame_mode *mode, unsigned sample, unsigned highest)
{
    double black = develop_black(mode, highest);
    return (sample - black) / (highest - black);
}

static bool could_be_grey(const double light[CHANNELS])
{
    for (size_t channel = 0; channel < CHANNELS; channel++)
        if (light[channel] < DARKEST_USEFUL || light[channel] > BRIGHTEST_USEFUL ||
            light[channel] < WEAKEST_CAST * light[GREEN] ||
            light[channel] > STRONGEST_CAST * light[GREEN])
            return false;
    return true;
}

static void survey_cell(struct survey *survey, const struct frame_mode *mode,
                        const uint16_t *red_row, const uint16_t *blue_row, unsigned red_x)
{
    unsigned highest = (1U << mode->format->bits) - 1;
    double green = light_of(mode, red_row[!red_x], highest);
    double other_green = light_of(mode, blue_row[red_x], highest);
    const double light[] = {light_of(mode, red_row[red_x], highest), (green + other_green) / 2,
                            light_of(mode, blue_row[!red_x], highest)};
    survey->cells++;
    if (!could_be_grey(light) || fabs(green - other_green) > EDGE_CONTRAST * (green + other_green))
        return;
    /* A cast scales every cell's product alike, so it does not change which cells count most. */
    double product = light[RED] * light[GREEN] * light[BLUE];
    double weight = product * product * product * product;
    survey->grey_cells++;
    for (size_t channel = 0; channel < CHANNELS; channel++)
        survey->sums[channel] += weight * light[channel];
}

static struct survey survey_frame(const struct frame *frame)
{
    const struct frame_mode *mode = &frame->mode;
    unsigned width = frame_picture_width(mode);
    unsigned height = frame_picture_height(mode);
    unsigned red_y =
        frame_bayer_channel(mode, 0, 1) == RED || frame_bayer_channel(mode, 1, 1) == RED;
    unsigned red_x = frame_bayer_channel(mode, 1, red_y) == RED;
    AUTO_FREE uint16_t *red_row = xcalloc(mode->width, sizeof *red_row);
    AUTO_FREE uint16_t *blue_row = xcalloc(mode->width, sizeof *blue_row);

    struct survey survey = {0};
    for (unsigned y = 0; y + 1 < height; y += 2 * (height / 2 / CELLS_A_SIDE + 1)) {
        unpack_values(frame, y + red_y, red_row);
        unpack_values(frame, y + !red_y, blue_row);
        for (unsigned x = 0; x + 1 < width; x += 2 * (width / 2 / CELLS_A_SIDE + 1))
            survey_cell(&survey, mode, red_row + x, blue_row + x, red_x);
    }
    return survey;
}

static double ramp(double value, double from, double to)
{
    return clamp((value - from) / (to - from), 0, 1);
}

/* From 0 to 1, without a step that would make a clip flicker. */
static double share_to_remove(const double cast[CHANNELS])
{
    double red = cast[RED] / cast[GREEN];
    double blue = cast[BLUE] / cast[GREEN];
    double furthest = fmax(fmax(red, 1 / red), fmax(blue, 1 / blue));
    return fmax(ramp(1 / sqrt(red * blue), FAINT_GREEN, PLAIN_GREEN),
                ramp(furthest, MILD_CAST, STRONG_CAST));
}

static bool is_developed(const struct frame_mode *mode, enum develop develop)
{
    return develop == DEVELOP_AUTO && !mode->processed;
}

/* No gain is below 1, so that what the sensor clipped stays white. */
void develop_gains(const struct frame *frame, enum develop develop, double gains[CHANNELS])
{
    gains[RED] = gains[GREEN] = gains[BLUE] = 1;
    if (!is_developed(&frame->mode, develop) || frame->mode.format->family != FAMILY_BAYER)
        return;
    struct survey survey = survey_frame(frame);
    if (survey.grey_cells <= LEAST_GREY_SHARE * survey.cells)
        return;
    double strongest = fmax(survey.sums[GREEN], fmax(survey.sums[RED], survey.sums[BLUE]));
    for (size_t channel = 0; channel < CHANNELS; channel++)
        gains[channel] = pow(strongest / survey.sums[channel], share_to_remove(survey.sums));
}

void develop_curves(const struct frame *frame, enum develop develop, struct curves *curves)
{
    const struct frame_mode *mode = &frame->mode;
    bool raw = is_developed(mode, develop);
    double gains[CHANNELS];
    develop_gains(frame, develop, gains);

    unsigned bits = mode->format->bits;
    curves->shift = bits > CURVE_INPUT_BITS ? bits - CURVE_INPUT_BITS : 0;
    unsigned highest = (1U << (bits - curves->shift)) - 1;
    for (size_t channel = 0; channel < CHANNELS; channel++) {
        for (unsigned sample = 0; sample <= highest; sample++) {
            double light = gains[channel] * light_of(mode, sample, highest);
            double value = raw ? srgb_of_light(clamp(light, 0, 1)) : (double)sample / highest;
            curves->tones[channel][sample] = (int16_t)lround(value * WHITE_TONE);
        }
    }
}
