/* The size of a stream's frames, from its sync codes. Private to this layer. */
#ifndef CAPTURE_MEASURE_H
#define CAPTURE_MEASURE_H

#include "capture/scanner.h"
#include "image/format.h"

/*
 * Fills in the width, height and stride of `mode`, and leaves every byte to be scanned again.
 * Messages do not name the port.
 */
MUST_CHECK bool measure_frames(struct scanner *scanner, struct frame_mode *mode,
                               struct error *error);

#endif
