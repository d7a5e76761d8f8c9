/* A frame of any format as rows of sRGB. Only a few rows are ever in memory. */
#ifndef IMAGE_ROWS_H
#define IMAGE_ROWS_H

#include "base/memory.h"
#include "image/develop.h"
#include "image/rgbx.h"

/* Shares nothing, so each thread may have its own. */
struct rows;

/* The frame has passed frame_mode_check(), and outlasts the rows. */
struct rows *rows_open(const struct frame *frame, enum develop develop) ALLOCATES;

#define AUTO_ROWS CLEANUP(rows_close)
void rows_close(struct rows **rows);

/* Row `y` of the picture, valid until the next call. Quickest with the rows in order. */
const uint8_t *rows_read(struct rows *rows, unsigned y);

#endif
