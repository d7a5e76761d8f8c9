#include "sim/chart.h"

#include "base/memory.h"

#include <math.h>

/* Width to height, at which circles are round. */
static const float aspect = 4.0F / 3;

struct colour {
    float red, green, blue;
};

struct box {
    float left, top, right, bottom;
};

/* The picture, and where its pixels lie in the scene. */
struct canvas {
    struct picture *picture;
    float left, top, pixel_width, pixel_height;
};

/* A point of a disc whose radius is 1, and the size of a pixel on that scale. */
struct spot {
    float x, y, radius, pixel;
};

static float within(float value, float low, float high)
{
    return value < low ? low : value > high ? high : value;
}

static struct colour grey(float level)
{
    return (struct colour){level, level, level};
}

static inline struct colour mix(struct colour from, struct colour to, float share)
{
    share = within(share, 0, 1);
    return (struct colour){from.red + (to.red - from.red) * share,
                           from.green + (to.green - from.green) * share,
                           from.blue + (to.blue - from.blue) * share};
}

static inline void set_pixel(uint8_t *pixel, struct colour colour)
{
    pixel[0] = (uint8_t)(colour.red + 0.5F);
    pixel[1] = (uint8_t)(colour.green + 0.5F);
    pixel[2] = (uint8_t)(colour.blue + 0.5F);
}

static uint8_t *pixel_at(const struct canvas *canvas, unsigned column, unsigned row)
{
    return canvas->picture->rgb + 3 * ((size_t)row * canvas->picture->width + column);
}

static inline void blend(uint8_t *pixel, struct colour colour, float cover)
{
    set_pixel(pixel, mix((struct colour){pixel[0], pixel[1], pixel[2]}, colour, cover));
}

static float x_of(const struct canvas *canvas, unsigned column)
{
    return canvas->left + ((float)column + 0.5F) * canvas->pixel_width;
}

static float y_of(const struct canvas *canvas, unsigned row)
{
    return canvas->top + ((float)row + 0.5F) * canvas->pixel_height;
}

/* A box in pixels, cut to the picture. */
static struct box in_pixels(const struct canvas *canvas, struct box box)
{
    float width = (float)canvas->picture->width, height = (float)canvas->picture->height;
    return (struct box){within((box.left - canvas->left) / canvas->pixel_width, 0, width),
                        within((box.top - canvas->top) / canvas->pixel_height, 0, height),
                        within((box.right - canvas->left) / canvas->pixel_width, 0, width),
                        within((box.bottom - canvas->top) / canvas->pixel_height, 0, height)};
}

/* How much of a pixel lies between two edges. */
static float overlap(unsigned pixel, float from, float to)
{
    return within(to - (float)pixel, 0, 1) - within(from - (float)pixel, 0, 1);
}

/* Shades from the left edge's colour to the right one's. */
static void draw_box(const struct canvas *canvas, struct box box, struct colour left,
                     struct colour right)
{
    struct box area = in_pixels(canvas, box);
    float steepness = 1 / (box.right - box.left);
    for (unsigned row = (unsigned)area.top; (float)row < area.bottom; row++) {
        float cover = overlap(row, area.top, area.bottom);
        for (unsigned column = (unsigned)area.left; (float)column < area.right; column++)
            blend(pixel_at(canvas, column, row),
                  mix(left, right, (x_of(canvas, column) - box.left) * steepness),
                  cover * overlap(column, area.left, area.right));
    }
}

static void draw_disc(const struct canvas *canvas, float x, float y, float radius,
                      struct colour (*shade)(struct spot spot))
{
    struct box area = in_pixels(
        canvas, (struct box){x - radius / aspect, y - radius, x + radius / aspect, y + radius});
    struct spot spot = {.pixel =
                            fmaxf(canvas->pixel_width * aspect, canvas->pixel_height) / radius};
    for (unsigned row = (unsigned)area.top; (float)row < area.bottom; row++) {
        spot.y = (y_of(canvas, row) - y) / radius;
        for (unsigned column = (unsigned)area.left; (float)column < area.right; column++) {
            spot.x = (x_of(canvas, column) - x) * aspect / radius;
            spot.radius = sqrtf(spot.x * spot.x + spot.y * spot.y);
            if (spot.radius < 1)
                blend(pixel_at(canvas, column, row), shade(spot), (1 - spot.radius) / spot.pixel);
        }
    }
}

/* Spokes fade to grey where they get finer than the pixels, as they would behind a lens. */
static struct colour shade_star(struct spot spot)
{
    const float pairs = 36;
    float pixels_a_radian = spot.radius / (pairs * spot.pixel);
    float contrast = within(2.5F * pixels_a_radian - 0.8F, 0, 1);
    float wave = sinf(pairs * atan2f(spot.y, spot.x)) * (1 + pixels_a_radian);
    return grey(128 + 100 * contrast * within(wave, -1, 1));
}

static struct colour shade_ball(struct spot spot)
{
    float towards_us = sqrtf(1 - spot.radius * spot.radius);
    float light = within(-0.45F * spot.x - 0.55F * spot.y + 0.7F * towards_us, 0, 1);
    struct colour body = mix((struct colour){62, 28, 26}, (struct colour){232, 128, 52}, light);
    return mix(body, (struct colour){255, 244, 228}, powf(light, 40));
}

/* Ranges of hills, the farthest first: each a wavy ridge with colours from there downwards. */
static const struct {
    float height, swing, waves, phase;
    struct colour ridge, foot;
} ranges[] = {
    {0.40F, 0.045F, 9, 0.6F, {112, 116, 146}, {170, 160, 164}},
    {0.50F, 0.035F, 6, 3.4F, {70, 106, 78}, {116, 134, 92}},
    {0.59F, 0.020F, 4, 1.2F, {132, 128, 88}, {82, 74, 60}},
};

struct skyline {
    float ridge[COUNT_OF(ranges)];
    float cloud;
};

static struct skyline skyline_at(float x)
{
    struct skyline skyline = {.cloud = sinf(7 * x - 1) + 0.4F * sinf(19 * x)};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        float angle = ranges[i].waves * x + ranges[i].phase;
        skyline.ridge[i] =
            ranges[i].height + ranges[i].swing * (sinf(angle) + sinf(2.7F * angle) / 3);
    }
    return skyline;
}

static void draw_landscape(const struct canvas *canvas)
{
    AUTO_FREE struct skyline *skylines = xcalloc(canvas->picture->width, sizeof *skylines);
    for (unsigned column = 0; column < canvas->picture->width; column++)
        skylines[column] = skyline_at(x_of(canvas, column));
    float rows_a_unit = 1 / canvas->pixel_height;
    for (unsigned row = 0; row < canvas->picture->height; row++) {
        float y = y_of(canvas, row), clouds = 0.12F * sinf(24 * y);
        struct colour sky =
            mix((struct colour){84, 124, 170}, (struct colour){215, 192, 162}, y / 0.42F);
        for (unsigned column = 0; column < canvas->picture->width; column++) {
            const struct skyline *skyline = &skylines[column];
            struct colour colour = mix(sky, grey(240), 0.14F + clouds * skyline->cloud);
            for (size_t i = 0; i < COUNT_OF(ranges); i++) {
                float depth = y - skyline->ridge[i], cover = depth * rows_a_unit;
                if (cover <= 0)
                    continue;
                struct colour hill = mix(ranges[i].ridge, ranges[i].foot, 3 * depth);
                colour = cover < 1 ? mix(colour, hill, cover) : hill;
            }
            set_pixel(pixel_at(canvas, column, row), colour);
        }
    }
}

static void draw_patches(const struct canvas *canvas)
{
    for (unsigned i = 0; i < CHART_BARS; i++) {
        struct bar bar = chart_bar(i, 200, 40);
        struct colour colour = {bar.rgb[0], bar.rgb[1], bar.rgb[2]};
        /* Each reaches under the next, so that no background shows in a shared pixel. */
        float left = 0.1F * (float)(i + 1), right = fminf(left + 0.11F, 0.9F);
        draw_box(canvas, (struct box){left, 0.64F, right, 0.78F}, colour, colour);
    }
}

void chart_draw(const struct view *view, struct picture *picture)
{
    static const struct box letter[] = {
        {0.08F, 0.08F, 0.11F, 0.36F}, {0.08F, 0.08F, 0.21F, 0.12F}, {0.08F, 0.19F, 0.18F, 0.23F}};
    const struct canvas canvas = {picture, (float)view->left, (float)view->top,
                                  (float)(view->width / picture->width),
                                  (float)(view->height / picture->height)};
    draw_landscape(&canvas);
    for (size_t i = 0; i < COUNT_OF(letter); i++)
        draw_box(&canvas, letter[i], grey(240), grey(240));
    draw_disc(&canvas, 0.78F, 0.28F, 0.19F, shade_star);
    draw_disc(&canvas, 0.44F, 0.42F, 0.15F, shade_ball);
    draw_patches(&canvas);
    draw_box(&canvas, (struct box){0.1F, 0.81F, 0.9F, 0.91F}, grey(0), grey(255));
}
