#include "sim/optics.h"

#include "base/clamp.h"
#include "base/memory.h"
#include "image/colour.h"

#include <math.h>
#include <string.h>

enum {
    LIGHT_STEPS = 4095
};

enum ramp {
    RAMP_BY_COLUMN = 1,
    RAMP_BY_ROW,
};

/* The sRGB curve both ways. */
struct curve {
    float light[256];
    uint8_t level[LIGHT_STEPS + 1];
};

static void curve_fill(struct curve *curve)
{
    for (unsigned i = 0; i < COUNT_OF(curve->light); i++)
        curve->light[i] = (float)srgb_to_light(i / 255.0);
    for (unsigned i = 0; i <= LIGHT_STEPS; i++)
        curve->level[i] = (uint8_t)lround(255 * srgb_of_light((double)i / LIGHT_STEPS));
}

static uint8_t level_of(const struct curve *curve, float light)
{
    if (light >= 1)
        return curve->level[LIGHT_STEPS];
    return curve->level[light > 0 ? (int)(light * LIGHT_STEPS + 0.5F) : 0];
}

static float luma(float red, float green, float blue)
{
    return (float)LUMA_RED * red + (float)LUMA_GREEN * green + (float)LUMA_BLUE * blue;
}

/* The source pixels that make up one new pixel, along one axis. */
struct taps {
    size_t first, count;
    float *weights;
};

/* A tent, as wide as a source pixel or a new one, whichever is wider. */
static struct taps *taps_along(unsigned from, double start, double share, unsigned to,
                               struct arena *arena)
{
    struct taps *all = arena_alloc(arena, to, sizeof *all);
    double step = share * from / to, reach = fmax(step, 1), last = from - 1;
    for (unsigned i = 0; i < to; i++) {
        double centre = clamp(start * from + (i + 0.5) * step - 0.5, 0, last);
        struct taps *taps = &all[i];
        taps->first = (size_t)fmax(floor(centre - reach) + 1, 0);
        taps->count = (size_t)fmin(ceil(centre + reach) - 1, last) + 1 - taps->first;
        taps->weights = arena_alloc(arena, taps->count, sizeof *taps->weights);
        float sum = 0;
        for (size_t k = 0; k < taps->count; k++) {
            taps->weights[k] = (float)(reach - fabs((double)(taps->first + k) - centre));
            sum += taps->weights[k];
        }
        for (size_t k = 0; k < taps->count; k++)
            taps->weights[k] /= sum;
    }
    return all;
}

static void blend_rows(const struct picture *from, const struct taps *taps,
                       const struct curve *curve, float *line)
{
    size_t samples = (size_t)from->width * 3;
    memset(line, 0, samples * sizeof *line);
    for (size_t k = 0; k < taps->count; k++) {
        const uint8_t *row = from->rgb + (taps->first + k) * samples;
        float weight = taps->weights[k];
        for (size_t i = 0; i < samples; i++)
            line[i] += weight * curve->light[row[i]];
    }
}

void optics_resample(const struct picture *from, const struct view *view, struct picture *to)
{
    struct curve curve;
    curve_fill(&curve);
    CLEANUP(arena_free) struct arena arena = {0};
    const struct taps *columns =
        taps_along(from->width, view->left, view->width, to->width, &arena);
    const struct taps *rows = taps_along(from->height, view->top, view->height, to->height, &arena);
    float *line = arena_alloc(&arena, from->width, 3 * sizeof *line);
    uint8_t *out = to->rgb;
    for (unsigned y = 0; y < to->height; y++) {
        blend_rows(from, &rows[y], &curve, line);
        for (const struct taps *taps = columns; taps < columns + to->width; taps++) {
            for (size_t channel = 0; channel < 3; channel++) {
                float light = 0;
                for (size_t k = 0; k < taps->count; k++)
                    light += taps->weights[k] * line[3 * (taps->first + k) + channel];
                *out++ = level_of(&curve, light);
            }
        }
    }
}

/* A look, worked out for each level of each channel. */
struct tones {
    struct curve curve;
    float light[3][256];
    uint8_t level[3][256];
    float saturation;
};

static void tones_fill(struct tones *tones, const struct look *look)
{
    curve_fill(&tones->curve);
    tones->saturation = (float)look->saturation;
    for (size_t channel = 0; channel < 3; channel++) {
        for (size_t i = 0; i < 256; i++) {
            float light = (float)fmin(tones->curve.light[i] * look->gain[channel], 1);
            tones->light[channel][i] = light;
            tones->level[channel][i] = level_of(&tones->curve, light);
        }
    }
}

static void tone_pixel(const struct tones *tones, const uint8_t *in, uint8_t *out)
{
    if (tones->saturation == 1) {
        out[0] = tones->level[0][in[0]];
        out[1] = tones->level[1][in[1]];
        out[2] = tones->level[2][in[2]];
        return;
    }
    const float light[] = {tones->light[0][in[0]], tones->light[1][in[1]], tones->light[2][in[2]]};
    float grey = luma(light[0], light[1], light[2]);
    for (size_t channel = 0; channel < 3; channel++)
        out[channel] = level_of(&tones->curve, grey + (light[channel] - grey) * tones->saturation);
}

void optics_expose(const struct picture *from, const struct look *look, struct picture *to)
{
    struct tones tones;
    tones_fill(&tones, look);
    const size_t width = to->width, height = to->height;
    uint8_t *out = to->rgb;
    for (size_t y = 0; y < height; y++) {
        const uint8_t *row = from->rgb + 3 * width * (look->flip ? height - 1 - y : y);
        for (size_t x = 0; x < width; x++, out += 3)
            tone_pixel(&tones, row + 3 * (look->mirror ? width - 1 - x : x), out);
    }
    for (uint8_t *sample = to->rgb; look->negative && sample < out; sample++)
        *sample = 255 - *sample;
}

void optics_light_rows(struct picture *picture, const double *gains)
{
    struct curve curve;
    curve_fill(&curve);
    uint8_t *sample = picture->rgb;
    for (unsigned y = 0; y < picture->height; y++)
        for (size_t i = 0; i < (size_t)picture->width * 3; i++, sample++)
            *sample = level_of(&curve, curve.light[*sample] * (float)gains[y]);
}

bool look_is_pattern(const struct look *look)
{
    return look->bars || look->ramp || look->flat > 0;
}

static uint8_t grey_pattern(const struct look *look, const struct picture *picture, unsigned x,
                            unsigned y, unsigned frame_number)
{
    if (look->ramp == RAMP_BY_COLUMN)
        return (uint8_t)(x * 256 / picture->width);
    if (look->ramp == RAMP_BY_ROW)
        return (uint8_t)(y * 256 / picture->height);
    return (uint8_t)(look->ramp ? frame_number : (unsigned)(255 * look->flat + 0.5));
}

void optics_pattern(const struct look *look, unsigned frame_number, struct picture *picture)
{
    uint8_t *out = picture->rgb;
    for (unsigned y = 0; y < picture->height; y++) {
        for (unsigned x = 0; x < picture->width; x++, out += 3) {
            if (look->bars)
                memcpy(out, chart_bar(x * CHART_BARS / picture->width, 255, 0).rgb, 3);
            else
                memset(out, grey_pattern(look, picture, x, y, frame_number), 3);
        }
    }
}

void optics_noise(struct picture *picture, unsigned frame_number)
{
    const uint64_t lowest_bits = 0x0101010101010101U;
    size_t length = (size_t)picture->width * picture->height * 3;
    uint8_t *samples = picture->rgb;
    uint64_t random = (frame_number + 1) * UINT64_C(0x9E3779B97F4A7C15), eight;
    for (size_t i = 0; i + sizeof eight <= length; i += sizeof eight) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        memcpy(&eight, samples + i, sizeof eight);
        /* In each byte, 1 more than its upper seven bits carries only from 254 and 255. */
        uint64_t saturated = ((eight >> 1 & 0x7F * lowest_bits) + lowest_bits) >> 7;
        /* The generator's lower half is poor on its own. */
        eight ^= (eight ^ random ^ random >> 39) & lowest_bits & ~saturated;
        memcpy(samples + i, &eight, sizeof eight);
    }
}

double optics_mean(const struct picture *picture)
{
    size_t pixels = (size_t)picture->width * picture->height;
    uint64_t red = 0, green = 0, blue = 0;
    for (const uint8_t *pixel = picture->rgb; pixel < picture->rgb + 3 * pixels; pixel += 3) {
        red += pixel[0];
        green += pixel[1];
        blue += pixel[2];
    }
    return luma((float)red, (float)green, (float)blue) / (double)pixels;
}
