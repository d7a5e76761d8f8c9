/* From bytes alone to the likeliest mode. */
#ifndef DOCTOR_LAYOUT_H
#define DOCTOR_LAYOUT_H

#include "image/format.h"

/*
 * The bytes from one row to the next, from `least` to `most`; 0 if the bytes show no rows. It takes
 * eight rows or more, in any format, and exchanged data lines do not disturb it. `confidence` runs
 * from 0 to 1; from 0.5 on it is enough to contradict a stated size.
 */
size_t layout_row_bytes(const uint8_t *bytes, size_t length, size_t least, size_t most,
                        double *confidence);

/* The rows of each frame, where the picture comes again further on; else 0. */
size_t layout_frame_rows(const uint8_t *bytes, size_t length, size_t row_bytes, size_t total_rows);

#endif
