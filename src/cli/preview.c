#include "cli/preview.h"

#include "base/clamp.h"
#include "image/colour.h"
#include "image/rows.h"

#include <stdlib.h>
#include <string.h>

enum {
    ROWS_A_PIXEL = 3, /* that are decoded: more would cost time and hardly show */

    /* The 256 colours: a cube of six levels a side, then a ramp of greys. */
    CUBE_START = 16,
    CUBE_SIDE = 6,
    GREYS_START = 232,
    GREYS = 24,
    DARKEST_GREY = 8,
    GREY_STEP = 10,

    FOREGROUND = 38,
    BACKGROUND = 48,
    NO_COLOUR = -1,
};

static void add_row(const uint8_t *rgbx, size_t width, size_t small_width, double *sums)
{
    for (size_t x = 0; x < small_width; x++) {
        size_t first = x * width / small_width;
        size_t end = (x + 1) * width / small_width;
        end += end == first;
        for (size_t channel = 0; channel < CHANNELS; channel++) {
            unsigned sum = 0;
            for (size_t from = first; from < end; from++)
                sum += rgbx[RGBX_BYTES * from + channel];
            sums[CHANNELS * x + channel] += (double)sum / (double)(end - first);
        }
    }
}

void preview_fit(const struct frame *frame, unsigned columns, unsigned lines, struct picture *small)
{
    unsigned width = frame_picture_width(&frame->mode);
    unsigned height = frame_picture_height(&frame->mode);
    double scale = fmin((double)columns / width, 2.0 * lines / height);
    picture_free(small);
    small->width = (unsigned)fmax(round(scale * width), 1);
    small->height = 2 * (unsigned)fmax(round(scale * height / 2), 1);
    size_t row_bytes = (size_t)small->width * CHANNELS;
    small->rgb = xcalloc(small->height, row_bytes);

    AUTO_ROWS struct rows *rows = rows_open(frame, DEVELOP_AUTO);
    for (size_t y = 0; y < small->height; y++) {
        AUTO_FREE double *sums = xcalloc(row_bytes, sizeof *sums);
        for (size_t i = 0; i < ROWS_A_PIXEL; i++) {
            double place = ((double)y + ((double)i + 0.5) / ROWS_A_PIXEL) / small->height;
            add_row(rows_read(rows, (unsigned)(place * height)), width, small->width, sums);
        }
        for (size_t i = 0; i < row_bytes; i++)
            small->rgb[y * row_bytes + i] = (uint8_t)lround(sums[i] / ROWS_A_PIXEL);
    }
}

static int nearest_of_256(const uint8_t *rgb)
{
    static const int levels[CUBE_SIDE] = {0, 95, 135, 175, 215, 255};
    int grey = (int)clamp(round((luma_of(rgb) - DARKEST_GREY) / GREY_STEP), 0, GREYS - 1);
    int cube = 0;
    int cube_error = 0;
    int grey_error = 0;
    for (size_t channel = 0; channel < CHANNELS; channel++) {
        int step = 0;
        while (step + 1 < CUBE_SIDE && 2 * rgb[channel] > levels[step] + levels[step + 1])
            step++;
        cube = cube * CUBE_SIDE + step;
        int off_cube = rgb[channel] - levels[step];
        int off_grey = rgb[channel] - (DARKEST_GREY + grey * GREY_STEP);
        cube_error += off_cube * off_cube;
        grey_error += off_grey * off_grey;
    }
    return grey_error < cube_error ? GREYS_START + grey : CUBE_START + cube;
}

/* A colour that is in force is not sent again, which spares a slow link. */
struct pen {
    int layer;
    bool true_colour;
    int colour;
};

static void set_colour(struct pen *pen, const uint8_t *rgb, struct text *text)
{
    int colour =
        pen->true_colour ? rgb[RED] << 16 | rgb[GREEN] << 8 | rgb[BLUE] : nearest_of_256(rgb);
    if (colour == pen->colour)
        return;
    pen->colour = colour;
    if (pen->true_colour)
        text_add(text, "\033[%d;2;%d;%d;%dm", pen->layer, rgb[RED], rgb[GREEN], rgb[BLUE]);
    else
        text_add(text, "\033[%d;5;%dm", pen->layer, colour);
}

static void draw_blocks(const uint8_t *upper, const uint8_t *lower, size_t width, bool true_colour,
                        struct text *text)
{
    struct pen ink = {FOREGROUND, true_colour, NO_COLOUR};
    struct pen paper = {BACKGROUND, true_colour, NO_COLOUR};
    for (size_t x = 0; x < width; x++) {
        set_colour(&ink, upper + CHANNELS * x, text);
        set_colour(&paper, lower + CHANNELS * x, text);
        text_add(text, "▀");
    }
    text_add(text, "\033[0m");
}

static void draw_characters(const uint8_t *upper, const uint8_t *lower, size_t width,
                            struct text *text)
{
    static const char ramp[] = " .:-=+*#%@";
    for (size_t x = 0; x < width; x++) {
        double luma = (luma_of(upper + CHANNELS * x) + luma_of(lower + CHANNELS * x)) / 2;
        text_append(text, &ramp[(size_t)(luma * (sizeof ramp - 1) / 256)], 1);
    }
}

static bool variable_has(const char *name, const char *part)
{
    const char *value = getenv(name);
    return value && strstr(value, part);
}

void preview_draw(const struct picture *small, struct screen *screen)
{
    bool true_colour = variable_has("COLORTERM", "truecolor") ||
                       variable_has("COLORTERM", "24bit") || variable_has("TERM", "direct");
    /* Terminals that call themselves vt100 and the like have no palette. */
    bool has_palette = true_colour || !after_prefix(getenv("TERM") ? getenv("TERM") : "vt", "vt");
    bool blocks = screen->colour && has_palette && screen_has_utf8(screen);
    size_t row_bytes = (size_t)small->width * CHANNELS;
    for (size_t y = 0; y < small->height; y += 2) {
        const uint8_t *upper = small->rgb + y * row_bytes;
        if (blocks)
            draw_blocks(upper, upper + row_bytes, small->width, true_colour, &screen->text);
        else
            draw_characters(upper, upper + row_bytes, small->width, &screen->text);
        say(screen, "\n");
    }
}
