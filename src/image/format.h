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

enum packing {
    PACKING_BYTE,     /* a byte a sample */
    PACKING_WORD_BE,  /* two bytes a pixel, the high one first */
    PACKING_WORD_LE,  /* two bytes a pixel, the low one first; a raw sample is in the low bits */
    PACKING_8_PLUS_2, /* bits 9 to 2, then a byte with bits 1 and 0 at its low end */
    PACKING_4_IN_5,   /* bits 9 to 2 of four samples, then their low bits, the first one's lowest */
};

enum channel {
    RED,
    GREEN,
    BLUE,
    CHANNELS,
};

/* An entry of a fixed table, so formats are compared by address. */
struct pixel_format {
    const char *name;
    enum pixel_family family;
    enum packing packing;
    unsigned bits; /* of a Bayer or grey sample */
    /* YCbCr: where the first Y, Cb and Cr stand among the four bytes of two pixels */
    uint8_t y_at, cb_at, cr_at;
    /* RGB: where each channel lies in the word */
    struct bit_field {
        uint8_t shift, bits;
    } fields[CHANNELS];
    uint8_t red_x, red_y; /* Bayer: where red is in the first two rows and columns */
    uint32_t fourccs[3];  /* V4L2's names for these bytes, the usual one first */
};

/* By name in any letter case, or by V4L2 fourcc. Fails with STATUS_USAGE and the nearest names. */
const struct pixel_format *pixel_format_find(const char *name, struct error *error);

/* Every format in turn; NULL past the end. */
const struct pixel_format *pixel_format_at(size_t index);

/* The usual V4L2 fourcc, or 0 if V4L2 has none. */
uint32_t pixel_format_fourcc(const struct pixel_format *format);

/* By any of its fourccs. NULL if unknown. */
const struct pixel_format *pixel_format_of_fourcc(uint32_t fourcc);

/*
 * Whether a bridge that delivers one format can be showing a sensor that sends the other: they are
 * the same, or grey, or Bayer of one phase, in any packing (such as 10 bits cut to 8) but 8+2.
 */
bool pixel_format_carries(const struct pixel_format *delivered, const struct pixel_format *sent);

/* Whether, and how, a stream marks its lines and frames with FF 00 00 XY. */
enum sync_codes {
    CODES_NONE,
    CODES_BT656,  /* 80 and 9D around a line, AB and B6 in blanking */
    CODES_MARKED, /* 80 and 90 around a line, A0 and B0 around a frame */
};

/*
 * All that it takes to turn a frame's bytes into a picture. Sizes and margins count pixels and rows
 * as sent. A Bayer format names the phase at the very first of them, dark or not.
 */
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

/* Whether a mode that a user or a sidecar stated, perhaps in part, is enough to read frames. */
bool frame_mode_is_described(const struct frame_mode *stated);

/* The limits on size alone. Fails with STATUS_USAGE. */
MUST_CHECK bool frame_size_check(unsigned width, unsigned height, struct error *error);

/*
 * Bytes of one row without padding; from one row to the next; and of a whole frame. A YCbCr row of
 * odd width ends with a whole pair of pixels, unless the stride leaves no room for that.
 */
size_t frame_row_bytes(const struct frame_mode *mode);
size_t frame_stride(const struct frame_mode *mode);
size_t frame_bytes(const struct frame_mode *mode);

/* The whole pixels in a line of so many bytes. */
unsigned frame_width_of(const struct pixel_format *format, size_t line_bytes);

/* The size of the picture that is left without dark rows and columns, repeats and blank rows. */
unsigned frame_picture_width(const struct frame_mode *mode);
unsigned frame_picture_height(const struct frame_mode *mode);

/* The sent pixels, and rows, for each one of the picture: `repeat`, but at least 1. */
unsigned frame_step(const struct frame_mode *mode);

/* Where the sent row starts that holds the picture's row `y`. */
size_t frame_row_offset(const struct frame_mode *mode, unsigned y);

/* The colour of the pixel at a place in the picture of a Bayer frame. */
enum channel frame_bayer_channel(const struct frame_mode *mode, unsigned x, unsigned y);

/* The bytes belong to whoever made the frame. */
struct frame {
    struct frame_mode mode;
    const uint8_t *bytes;
    double time;   /* when it was taken, in seconds from any start; 0 where unknown */
    unsigned lost; /* frames lost between the one before and this one */
};

#endif
