/* Pixel formats as a sensor's port or a capture bridge delivers them, and frames in them. */
#ifndef IMAGE_FORMAT_H
#define IMAGE_FORMAT_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum {
    LONGEST_FRAME_SIDE = 16384,
    MOST_FRAME_PIXELS = 64 * 1024 * 1024,
};

enum pixel_family {
    FAMILY_YCBCR,
    FAMILY_RGB,
    FAMILY_BAYER,
    FAMILY_GREY,
};

/* An entry of a fixed table, so formats are compared by address. */
struct pixel_format {
    const char *name;
    enum pixel_family family;
};

/* By name in any letter case, or by V4L2 fourcc. Fails with STATUS_USAGE and the nearest names. */
const struct pixel_format *pixel_format_find(const char *name, struct error *error);

/* Whether, and how, a stream marks its lines and frames with FF 00 00 XY. */
enum sync_codes {
    CODES_NONE,
    CODES_BT656,  /* 80 and 9D around a line, AB and B6 in blanking */
    CODES_MARKED, /* 80 and 90 around a line, A0 and B0 around a frame */
};

/* All that it takes to turn a frame's bytes into a picture. */
struct frame_mode {
    const struct pixel_format *format;
    unsigned width, height; /* as sent, with whatever the fields below take away */
    size_t stride;          /* bytes from one row to the next; 0 for no padding */
    bool full_range;        /* YCbCr: 0 to 255, rather than 16 to 235 and 240 */
    bool processed;         /* Bayer or grey that is already balanced and gamma-corrected */
    double black_level;     /* raw: the value of black, as a share of full scale */
    unsigned top, left;     /* leading rows and columns that are not picture, such as dark ones */
    unsigned repeat;        /* n > 1: each pixel comes n times, and n - 1 blank rows follow a row */
    enum sync_codes codes;  /* what the port adds; the bytes of a `struct frame` never hold them */
};

/* Fails with STATUS_USAGE for a size past the limits, a short stride, or nothing left to see. */
MUST_CHECK bool frame_mode_check(const struct frame_mode *mode, struct error *error);

/* Bytes of one row without padding; from one row to the next; and of a whole frame. */
size_t frame_row_bytes(const struct frame_mode *mode);
size_t frame_stride(const struct frame_mode *mode);
size_t frame_bytes(const struct frame_mode *mode);

/* The size of the picture that is left without dark rows and columns, repeats and blank rows. */
unsigned frame_picture_width(const struct frame_mode *mode);
unsigned frame_picture_height(const struct frame_mode *mode);

/* The bytes belong to whoever made the frame. */
struct frame {
    struct frame_mode mode;
    const uint8_t *bytes;
    double time;   /* when it was taken, in seconds from any start; 0 where unknown */
    unsigned lost; /* frames lost between the one before and this one */
};

#endif
