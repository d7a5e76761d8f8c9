#include "cli/figures.h"

#include "base/clamp.h"

#include <math.h>

enum {
    STEPS_A_LINE = 8, /* of a bar of the histogram */
    FOCUS_BAR_WIDTH = 20,
};

static void put_rounded(struct json_object *object, const char *key, double number, double parts)
{
    json_put_number(object, key, round(number * parts) / parts);
}

void put_stats(struct json_object *result, const struct frame_stats *stats, double best_sharpness)
{
    struct json_object *object = json_object_new_object();
    json_put(result, "stats", object);
    put_rounded(object, "mean", stats->mean, 1e3);
    put_rounded(object, "stddev", stats->stddev, 1e3);
    put_rounded(object, "red", stats->red, 1e3);
    put_rounded(object, "green", stats->green, 1e3);
    put_rounded(object, "blue", stats->blue, 1e3);
    put_rounded(object, "clipped", stats->clipped, 1e8);
    put_rounded(object, "sharpness", stats->sharpness, 1e3);
    if (!isnan(best_sharpness))
        put_rounded(object, "best_sharpness", best_sharpness, 1e3);
    struct json_object *histogram = json_array_at(object, "histogram");
    for (size_t bin = 0; bin < HISTOGRAM_BINS; bin++)
        json_object_array_add(histogram, json_new_number(stats->histogram[bin]));
}

static void show_levels(const struct json_object *stats, struct screen *screen)
{
    static const char *const names[] = {"mean", "stddev", "red", "green", "blue"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        say(screen, "%s%s %.1f", i ? "  " : "", names[i], json_number(stats, names[i]));
}

static void show_clipping_and_sharpness(const struct json_object *stats, struct screen *screen)
{
    say(screen, "clipped %.2f%%  sharpness %.2f", 100 * json_number(stats, "clipped"),
        json_number(stats, "sharpness"));
    if (json_get(stats, "best_sharpness"))
        say(screen, "  best %.2f", json_number(stats, "best_sharpness"));
}

static void show_focus_bar(const struct json_object *stats, struct screen *screen)
{
    double best = json_number(stats, "best_sharpness");
    if (best <= 0)
        return;
    long filled = lround(FOCUS_BAR_WIDTH * json_number(stats, "sharpness") / best);
    say(screen, "  [");
    for (long i = 0; i < FOCUS_BAR_WIDTH; i++)
        say(screen, "%c", i < filled ? '#' : ' ');
    say(screen, "]");
}

/* Heights go by the square root, so that one full bin does not flatten all the others. */
static void show_histogram(const struct json_object *histogram, struct screen *screen)
{
    static const char *const blocks[] = {" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    static const char *const plain[] = {" ", ".", ".", ".", ":", ":", ":", "#", "#"};
    const char *const *marks = screen_has_utf8(screen) ? blocks : plain;
    double fullest = 1;
    JSON_EACH (bin, histogram)
        fullest = fmax(fullest, json_object_get_double(bin));
    for (int line = HISTOGRAM_HEIGHT - 1; line >= 0; line--) {
        say(screen, "|");
        JSON_EACH (bin, histogram) {
            double height = HISTOGRAM_HEIGHT * sqrt(json_object_get_double(bin) / fullest);
            say(screen, "%s", marks[(int)ceil(STEPS_A_LINE * clamp(height - line, 0, 1))]);
        }
        say(screen, "|\n");
    }
    const int quarter = HISTOGRAM_BINS / 4;
    say_styled(screen, STYLE_FAINT, " %-*d%-*d%-*d%d%*d", quarter, 0, quarter, 64, quarter, 128,
               192, quarter - 3, 255);
    say(screen, "\n");
}

void show_stats(const struct json_object *result, struct screen *screen)
{
    const struct json_object *stats = json_get(result, "stats");
    if (!stats)
        return;
    show_levels(stats, screen);
    say(screen, "\n");
    show_clipping_and_sharpness(stats, screen);
    show_focus_bar(stats, screen);
    say(screen, "\n");
    show_histogram(json_get(stats, "histogram"), screen);
}

void show_stats_line(const struct json_object *result, struct screen *screen)
{
    const struct json_object *stats = json_get(result, "stats");
    show_levels(stats, screen);
    say(screen, "  ");
    show_clipping_and_sharpness(stats, screen);
    say(screen, "\n");
}
