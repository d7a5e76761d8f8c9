/* The sRGB curve and the BT.601 weights, which packing and unpacking share. */
#ifndef IMAGE_COLOUR_H
#define IMAGE_COLOUR_H

#include "image/format.h"

#include <math.h>

#define LUMA_RED 0.299
#define LUMA_BLUE 0.114
#define LUMA_GREEN (1 - LUMA_RED - LUMA_BLUE)

/* B - Y is Cb times the first, and R - Y is Cr times the second. */
#define CB_SCALE (2 * (1 - LUMA_BLUE))
#define CR_SCALE (2 * (1 - LUMA_RED))

/* Limited range: luma from 16 to 235, chroma from 16 to 240. */
enum {
    LIMITED_FLOOR = 16,
    LIMITED_LUMA_SPAN = 219,
    LIMITED_CHROMA_SPAN = 224,
    NO_CHROMA = 128,
};

static inline double luma_of(const uint8_t *rgb)
{
    return LUMA_RED * rgb[RED] + LUMA_GREEN * rgb[GREEN] + LUMA_BLUE * rgb[BLUE];
}

/* Both take and give 0 to 1. */
static inline double srgb_to_light(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static inline double srgb_of_light(double light)
{
    return light <= 0.0031308 ? light * 12.92 : 1.055 * pow(light, 1 / 2.4) - 0.055;
}

#endif
