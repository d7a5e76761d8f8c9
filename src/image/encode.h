/* Frames as picture files. Several threads may encode at once, each with its own `out`. */
#ifndef IMAGE_ENCODE_H
#define IMAGE_ENCODE_H

#include "base/text.h"
#include "image/develop.h"

struct encoding {
    int quality; /* JPEG: 1 to 100; 0 for the default of 90 */
    enum develop develop;
    /* For the EXIF of JPEG, PNG and DNG files */
    const char *sensor; /* NULL if unknown */
    double exposure;    /* in seconds; 0 if unknown */
    double gain;        /* 1 is written as ISO 100; 0 if unknown */
    bool simulated;
};

/*
 * Each encoder appends a file's bytes to `out`, or nothing on failure: STATUS_USAGE for a bad mode
 * or quality, STATUS_OUTPUT if a library gives up.
 */
MUST_CHECK bool jpeg_encode(const struct frame *frame, const struct encoding *encoding,
                            struct text *out, struct error *error);
MUST_CHECK bool png_encode(const struct frame *frame, const struct encoding *encoding,
                           struct text *out, struct error *error);

/* The picture's exact samples. The white balance that `develop` would use goes in as a tag. */
MUST_CHECK bool dng_encode(const struct frame *frame, const struct encoding *encoding,
                           struct text *out, struct error *error);

/* Fails with STATUS_USAGE for a format that is not Bayer or grey. */
MUST_CHECK bool dng_check(const struct frame_mode *mode, struct error *error);

/*
 * A YUV4MPEG2 clip is one header, then what y4m_encode() gives for each frame. YCbCr keeps its
 * samples and its range. `fps` is 0 if unknown.
 */
void y4m_header(const struct frame_mode *mode, double fps, struct text *out);
MUST_CHECK bool y4m_encode(const struct frame *frame, const struct encoding *encoding,
                           struct text *out, struct error *error);

#endif
