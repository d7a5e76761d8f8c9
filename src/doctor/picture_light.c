/* Too little light, too much, and an amount that has not settled. */
#include "doctor/picture_checks.h"

#include "base/text.h"

#include <math.h>

static const double highest_pedestal = 20;  /* of 255: a black level that nobody declared */
static const double faintest_scene = 3;     /* of 255, from its darkest cells to its brightest */
static const double faintest_raw_scene = 1; /* linear light keeps shadows closer together */
static const double most_clipped = 0.75;
static const double least_change = 0.02; /* of brightness, over the last few frames */
static const double least_step = 0.004;  /* from one frame to the next */

bool find_black(const struct grid *grid, const struct frame_mode *mode,
                struct json_object *diagnosis)
{
    enum pixel_family family = mode->format->family;
    bool linear = (family == FAMILY_BAYER || family == FAMILY_GREY) && !mode->processed;
    double brightest = grid_level(grid, 0.995);
    double spread = brightest - grid_level(grid, 0.05);
    if (brightest > highest_pedestal || spread > (linear ? faintest_raw_scene : faintest_scene))
        return false;
    diagnosis_finding(diagnosis, PICTURE_RUNG, "black",
                      "take off the lens cap, add light, and raise exposure and gain; if the "
                      "sensor's test pattern is black too, check the data lines, and otherwise "
                      "the analogue supply",
                      "the picture is black: its mean is %.1f of 255, and its parts differ by %.1f",
                      fmax(grid->mean, 0), spread);
    return true;
}

bool find_saturated(const struct grid *grid, struct json_object *diagnosis)
{
    if (grid->clipped < most_clipped)
        return false;
    diagnosis_finding(diagnosis, PICTURE_RUNG, "saturated",
                      "lower exposure and gain, or dim the light, and see that a lens is fitted; "
                      "if the sensor's test pattern is white too, the data lines are floating high",
                      "the picture is saturated: %.0f%% of its pixels are at full white",
                      100 * grid->clipped);
    return true;
}

/*
 * The relative change of brightness, or 0 unless most cells share it: what moves in a scene makes
 * some cells brighter and others darker. Black and white cells cannot follow, so they do not count.
 */
static double common_change(const struct grid *now, const struct grid *before)
{
    float changes[MOST_GRID_BANDS * GRID_STRIPS];
    size_t count = 0;
    for (unsigned band = 0; band < now->bands; band++)
        for (unsigned strip = 0; strip < GRID_STRIPS; strip++) {
            float change = grid_log(now, band, strip) - grid_log(before, band, strip);
            float level = (now->cells[band][strip] + before->cells[band][strip]) / 2;
            if (level > 4 && level < 245)
                changes[count++] = change;
        }
    if (count < now->bands || quantile(changes, count, 0.2) * quantile(changes, count, 0.8) < 0)
        return 0;
    return expm1f(quantile(changes, count, 0.5));
}

bool find_moving_exposure(const struct grid *grids, size_t count, struct json_object *diagnosis)
{
    double largest = 0;
    bool moving = false;
    for (size_t age = 1; age < count; age++) {
        double change = fabs(common_change(&grids[0], &grids[age]));
        largest = fmax(largest, change);
        /* An automatic loop may act on every second frame only. */
        moving |= age <= 2 && change > least_step;
    }
    if (!moving || largest < least_change)
        return false;
    AUTO_TEXT struct text means = {0};
    for (size_t age = count; age-- > 0;)
        text_list(&means, ", ", "%.1f", grids[age].mean);
    diagnosis_finding(diagnosis, PICTURE_RUNG, "exposure-moving",
                      "skip more frames before the one that you keep; if it never settles, steady "
                      "the light, or turn automatic exposure off and set exposure and gain",
                      "the exposure is still moving: the last %zu frames have means of %s of 255",
                      count, text_string(&means));
    return true;
}
