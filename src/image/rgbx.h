/* The pixels of decoded rows. */
#ifndef IMAGE_RGBX_H
#define IMAGE_RGBX_H

#include "image/format.h"

/* Red, green, blue and 255: with three bytes a pixel, plain x86-64 could not use vectors. */
enum {
    RGBX_BYTES = 4
};

static inline void put_pixel(uint8_t *rgbx, size_t x, uint8_t red, uint8_t green, uint8_t blue)
{
    rgbx[RGBX_BYTES * x + RED] = red;
    rgbx[RGBX_BYTES * x + GREEN] = green;
    rgbx[RGBX_BYTES * x + BLUE] = blue;
    rgbx[RGBX_BYTES * x + CHANNELS] = 255;
}

static inline uint8_t clipped(int16_t value)
{
    value = value < 0 ? 0 : value;
    return value > 255 ? 255 : value;
}

#endif
