/* The gradient-corrected demosaic of Malvar, He and Cutler (2004), a row at a time. */
#ifndef IMAGE_DEMOSAIC_H
#define IMAGE_DEMOSAIC_H

#include "image/develop.h"

struct demosaic;

/* The Bayer frame and the curves must outlast it. */
struct demosaic *demosaic_new(const struct frame *frame, const struct curves *curves);
void demosaic_free(struct demosaic *demosaic);

/*
 * Writes row `y` as pixels of red, green, blue and 255, up to an even count. Quickest with the rows
 * in order.
 */
void demosaic_row(struct demosaic *demosaic, unsigned y, uint8_t *rgbx);

#endif
