/* A frame's statistics as JSON, and that JSON as text. */
#ifndef CLI_FIGURES_H
#define CLI_FIGURES_H

#include "base/json.h"
#include "cli/screen.h"
#include "image/stats.h"

enum {
    HISTOGRAM_HEIGHT = 4,
    STATS_LINES = HISTOGRAM_HEIGHT + 3, /* that show_stats() says */
};

/* Sets the result's "stats". `best_sharpness` is NAN for a frame on its own. */
void put_stats(struct json_object *result, const struct frame_stats *stats, double best_sharpness);

/* The figures and the histogram, or nothing for a result without "stats". */
void show_stats(const struct json_object *result, struct screen *screen);

/* The figures alone, as one line of names and numbers. */
void show_stats_line(const struct json_object *result, struct screen *screen);

#endif
