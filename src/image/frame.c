/* The geometry of frames. */
#include "image/format.h"

/* Twice the largest frame without padding, and within a 32-bit size_t. */
enum {
    MOST_FRAME_BYTES = 4 * MOST_FRAME_PIXELS
};

bool frame_size_check(unsigned width, unsigned height, struct error *error)
{
    if (width == 0 || height == 0)
        return fail(error, STATUS_USAGE, "a size of %ux%u has no pixels", width, height);
    if (width > LONGEST_FRAME_SIDE || height > LONGEST_FRAME_SIDE ||
        width * height > MOST_FRAME_PIXELS)
        return fail(error, STATUS_USAGE,
                    "a size of %ux%u is past the limit of %d pixels a side and %d in all", width,
                    height, LONGEST_FRAME_SIDE, MOST_FRAME_PIXELS);
    return true;
}

bool frame_mode_check(const struct frame_mode *mode, struct error *error)
{
    if (!frame_size_check(mode->width, mode->height, error))
        return false;
    if (frame_stride(mode) < frame_row_bytes(mode))
        return fail(error, STATUS_USAGE,
                    "a stride of %zu bytes is too short: a row of %u %s pixels takes %zu",
                    mode->stride, mode->width, mode->format->name, frame_row_bytes(mode));
    if (frame_stride(mode) > MOST_FRAME_BYTES / mode->height)
        return fail(error, STATUS_USAGE,
                    "%u rows with a stride of %zu bytes are past the limit of %d bytes a frame",
                    mode->height, mode->stride, MOST_FRAME_BYTES);
    if (frame_picture_width(mode) == 0 || frame_picture_height(mode) == 0)
        return fail(error, STATUS_USAGE,
                    "nothing is left of %ux%u after %u dark columns, %u dark rows and a zoom of %u",
                    mode->width, mode->height, mode->left, mode->top, frame_step(mode));
    if (!(mode->black_level >= 0 && mode->black_level < 1))
        return fail(error, STATUS_USAGE,
                    "a black level of %g is not from 0 to under 1 (full scale)", mode->black_level);
    return true;
}

size_t frame_row_bytes(const struct frame_mode *mode)
{
    size_t width = mode->width;
    if (mode->format->family == FAMILY_YCBCR) {
        size_t whole_pairs = (width + 1) / 2 * 4;
        return mode->stride && mode->stride < whole_pairs ? 2 * width : whole_pairs;
    }
    if (mode->format->packing == PACKING_4_IN_5)
        return (width + 3) / 4 * 5;
    return mode->format->packing == PACKING_BYTE ? width : 2 * width;
}

unsigned frame_width_of(const struct pixel_format *format, size_t line_bytes)
{
    if (format->packing == PACKING_4_IN_5)
        return (unsigned)(line_bytes / 5 * 4);
    bool one_byte = format->packing == PACKING_BYTE && format->family != FAMILY_YCBCR;
    return (unsigned)(one_byte ? line_bytes : line_bytes / 2);
}

size_t frame_stride(const struct frame_mode *mode)
{
    return mode->stride ? mode->stride : frame_row_bytes(mode);
}

size_t frame_bytes(const struct frame_mode *mode)
{
    return frame_stride(mode) * mode->height;
}

unsigned frame_step(const struct frame_mode *mode)
{
    return mode->repeat ? mode->repeat : 1;
}

unsigned frame_picture_width(const struct frame_mode *mode)
{
    return mode->width > mode->left ? (mode->width - mode->left) / frame_step(mode) : 0;
}

unsigned frame_picture_height(const struct frame_mode *mode)
{
    return mode->height > mode->top ? (mode->height - mode->top) / frame_step(mode) : 0;
}

size_t frame_row_offset(const struct frame_mode *mode, unsigned y)
{
    return frame_stride(mode) * (mode->top + y * frame_step(mode));
}

enum channel frame_bayer_channel(const struct frame_mode *mode, unsigned x, unsigned y)
{
    bool red_column = (x + mode->left / frame_step(mode)) % 2 == mode->format->red_x;
    bool red_row = (y + mode->top / frame_step(mode)) % 2 == mode->format->red_y;
    if (red_column != red_row)
        return GREEN;
    return red_row ? RED : BLUE;
}

bool frame_mode_is_described(const struct frame_mode *stated)
{
    return stated->format && (stated->width || stated->codes);
}
