/*
 * The built-in scene: a test chart before a landscape, neutral on average. Places are shares of
 * its width (x) and height (y), from the top left.
 *
 *   patches   y 0.64 to 0.78; from x 0.1, each 0.1 wide: white, yellow, cyan, green, magenta,
 *             red, blue, black. A channel is 200 where it is on and 40 where it is off.
 *   ramp      y 0.81 to 0.91; grey from 0 at x 0.1 to 255 at x 0.9
 *   letter F  white, with its stem at x 0.08 to 0.11 and y 0.08 to 0.36
 *   star      36 pairs of spokes around x 0.78, y 0.28
 *   ball      orange and shaded, around x 0.44, y 0.42
 */
#ifndef SIM_CHART_H
#define SIM_CHART_H

#include "image/picture.h"

/* A part of a scene, in shares of it. */
struct view {
    double left, top, width, height;
};

enum {
    CHART_BARS = 8
};

struct bar {
    uint8_t rgb[3];
};

/* The usual colour bars, in the order of the patches. */
static inline struct bar chart_bar(unsigned index, uint8_t on, uint8_t off)
{
    return (struct bar){{index & 2 ? off : on, index & 4 ? off : on, index & 1 ? off : on}};
}

/* Fills a picture with that part, drawn for the picture's own resolution. */
void chart_draw(const struct view *view, struct picture *picture);

#endif
