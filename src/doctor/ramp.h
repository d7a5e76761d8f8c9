/*
 * The data lines, judged by a test ramp across a YCbCr frame. Nothing is assumed of its values but
 * that they run one way in small steps, and may start over.
 */
#ifndef DOCTOR_RAMP_H
#define DOCTOR_RAMP_H

#include "doctor/datalines.h"

/* Whether ramp_examine() takes frames of this mode. */
bool ramp_suits(const struct frame_mode *mode);

/* An idle top or bottom line gives LINES_CANNOT_TELL: a shift or a coarser ramp looks the same. */
void ramp_examine(const struct frame *frame, struct lines_verdict *verdict);

#endif
