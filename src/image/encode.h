/* Frames as picture files. Several threads may encode at once, each with its own `out`. */
#ifndef IMAGE_ENCODE_H
#define IMAGE_ENCODE_H

#include "base/text.h"
#include "image/develop.h"

struct encoding {
    int quality; /* 1 to 100; 0 for the default of 90 */
    enum develop develop;
};

/*
 * Appends a JPEG file's bytes to `out`, or nothing on failure: STATUS_USAGE for a bad mode or
 * quality, STATUS_OUTPUT if the library gives up.
 */
MUST_CHECK bool jpeg_encode(const struct frame *frame, const struct encoding *encoding,
                            struct text *out, struct error *error);

#endif
