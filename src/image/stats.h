/*
 * Figures that say what the sensor sent. Raw samples are scaled linearly, from the black level (0)
 * to full scale (255), with no white balance and no gamma: twice the exposure is twice the mean. A
 * Bayer cell of two pixels by two counts as one pixel. Other frames are measured as 8-bit RGB.
 */
#ifndef IMAGE_STATS_H
#define IMAGE_STATS_H

#include "image/format.h"

enum {
    HISTOGRAM_BINS = 64
};

struct frame_stats {
    double mean, stddev;     /* of luma, 0 to 255 */
    double red, green, blue; /* means, 0 to 255 */
    double clipped;          /* the fraction of pixels with a channel at 254 or more */
    double sharpness;        /* the RMS gradient of luma less noise, in percent of the mean */
    uint32_t histogram[HISTOGRAM_BINS]; /* pixels by luma, in equal steps from 0 to 256 */
};

/* The frame has passed frame_mode_check(). */
void frame_measure(const struct frame *frame, struct frame_stats *stats);

/* The mean, from a few dozen rows. */
double frame_brightness(const struct frame *frame);

#endif
