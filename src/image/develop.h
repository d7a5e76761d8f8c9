/* What turns raw samples into sRGB values: black level, white balance and gamma. */
#ifndef IMAGE_DEVELOP_H
#define IMAGE_DEVELOP_H

#include "image/format.h"

enum develop {
    DEVELOP_AUTO, /* raw frames get black level, white balance and gamma */
    DEVELOP_NONE, /* samples are only scaled, as those of processed frames always are */
};

enum {
    CURVE_INPUT_BITS = 12,
    TONE_FRACTION_BITS = 2, /* kept through the demosaic, so that it rounds only once */
    WHITE_TONE = 255 << TONE_FRACTION_BITS,
};

/* A sample's tone, from 0 to WHITE_TONE, is tones[channel][sample >> shift]. Grey uses GREEN. */
struct curves {
    unsigned shift;
    int16_t tones[CHANNELS][1 << CURVE_INPUT_BITS];
};

/* The sample that is black, on a scale that ends at `highest`. */
unsigned develop_black(const struct frame_mode *mode, unsigned highest);

/* The white balance of a Bayer or grey frame. The smallest gain is 1. */
void develop_gains(const struct frame *frame, enum develop develop, double gains[CHANNELS]);

/* For a Bayer or grey frame. */
void develop_curves(const struct frame *frame, enum develop develop, struct curves *curves);

#endif
