/* YCbCr stays 4:2:2. RGB and Bayer become 4:4:4 and grey stays one plane, all in full range. */
#include "base/clamp.h"
#include "image/encode.h"

#include "image/colour.h"
#include "image/rows.h"
#include "image/unpack.h"

/* Not every player takes the format's own 0:0 for an unknown rate. */
#define ASSUMED_FPS 25.0
#define SLOWEST_FPS 0.001
#define FASTEST_FPS 1e6

static size_t chroma_width(const struct frame_mode *mode)
{
    size_t width = frame_picture_width(mode);
    if (mode->format->family == FAMILY_YCBCR)
        return (width + 1) / 2;
    return mode->format->family == FAMILY_GREY ? 0 : width;
}

void y4m_header(const struct frame_mode *mode, double fps, struct text *out)
{
    static const char *const layouts[] = {[FAMILY_YCBCR] = "422",
                                          [FAMILY_RGB] = "444",
                                          [FAMILY_BAYER] = "444",
                                          [FAMILY_GREY] = "mono"};
    bool limited = mode->format->family == FAMILY_YCBCR && !mode->full_range;
    fps = fps > 0 ? clamp(fps, SLOWEST_FPS, FASTEST_FPS) : ASSUMED_FPS;
    text_add(out, "YUV4MPEG2 W%u H%u F%ld:1000 Ip A1:1 C%s XCOLORRANGE=%s\n",
             frame_picture_width(mode), frame_picture_height(mode), lround(1000 * fps),
             layouts[mode->format->family], limited ? "LIMITED" : "FULL");
}

/* In 256ths, which keeps the sums within 16 bits. Green takes up what rounding leaves. */
enum {
    Y_RED = (int)(512 * LUMA_RED + 1) / 2,
    Y_BLUE = (int)(512 * LUMA_BLUE + 1) / 2,
    Y_GREEN = 256 - Y_RED - Y_BLUE,
    CB_RED = (int)(512 * LUMA_RED / CB_SCALE + 1) / 2,
    CR_BLUE = (int)(512 * LUMA_BLUE / CR_SCALE + 1) / 2,
    CHROMA_BIAS = 256 * NO_CHROMA + 127,
};

static void convert_luma(const uint8_t *restrict rgbx, size_t count, uint8_t *restrict luma)
{
    for (size_t x = 0; x < count; x++, rgbx += RGBX_BYTES)
        luma[x] =
            (uint16_t)(Y_RED * rgbx[RED] + Y_GREEN * rgbx[GREEN] + Y_BLUE * rgbx[BLUE] + 128) >> 8;
}

static void convert_chroma(const uint8_t *restrict rgbx, size_t count, uint8_t *restrict cb,
                           uint8_t *restrict cr)
{
    for (size_t x = 0; x < count; x++, rgbx += RGBX_BYTES) {
        int16_t red = rgbx[RED] - rgbx[GREEN];
        int16_t blue = rgbx[BLUE] - rgbx[GREEN];
        cb[x] = (uint16_t)(128 * blue - CB_RED * red + CHROMA_BIAS) >> 8;
        cr[x] = (uint16_t)(128 * red - CR_BLUE * blue + CHROMA_BIAS) >> 8;
    }
}

bool y4m_encode(const struct frame *frame, const struct encoding *encoding, struct text *out,
                struct error *error)
{
    const struct frame_mode *mode = &frame->mode;
    if (!frame_mode_check(mode, error))
        return false;
    size_t width = frame_picture_width(mode);
    size_t height = frame_picture_height(mode);
    size_t chroma = chroma_width(mode);
    text_add(out, "FRAME\n");
    uint8_t *luma = (uint8_t *)text_extend(out, height * (width + 2 * chroma));
    uint8_t *cb = luma + height * width;

    /* The header gives the range, so the samples are taken as they are. */
    struct frame unscaled = *frame;
    unscaled.mode.full_range = true;
    AUTO_ROWS struct rows *rows =
        mode->format->family == FAMILY_YCBCR ? NULL : rows_open(frame, encoding->develop);
    for (unsigned y = 0; y < height; y++) {
        struct planes row = {luma + y * width, cb + y * chroma, cb + (height + y) * chroma};
        if (rows) {
            const uint8_t *rgbx = rows_read(rows, y);
            convert_luma(rgbx, width, row.y);
            convert_chroma(rgbx, chroma, row.cb, row.cr);
        } else {
            unpack_planes(&unscaled, y, &row);
        }
    }
    return true;
}
