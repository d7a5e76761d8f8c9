/* Whether a frame's rows are as long as its mode says. */
#ifndef DOCTOR_PICTURE_ROWS_H
#define DOCTOR_PICTURE_ROWS_H

#include "image/format.h"

/*
 * Weighs a row length that layout_row_bytes() found against the mode's own. Gives the true one, or
 * 0 if the mode's stands, as it does where the scene merely slants or repeats.
 */
size_t picture_other_stride(const struct frame *frame, size_t found);

/* Whether rows of `stride` bytes hold the mode's pixels, and besides only bytes that never change.
 */
bool picture_is_padded(const struct frame *frame, size_t stride);

#endif
