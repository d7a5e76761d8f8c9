/* One row of a frame's picture as plain numbers: no packing, margins or repeats. */
#ifndef IMAGE_UNPACK_H
#define IMAGE_UNPACK_H

#include "image/format.h"

/*
 * The exact Bayer or grey samples, or the RGB words, of row `y`. `values` needs room for the mode's
 * whole width; the picture's come first.
 */
void unpack_values(const struct frame *frame, unsigned y, uint16_t *values);

/* A row of full-range YCbCr. Each chroma value serves two pixels, or a last one alone. */
struct planes {
    uint8_t *y, *cb, *cr;
};

void unpack_planes(const struct frame *frame, unsigned y, const struct planes *planes);

#endif
