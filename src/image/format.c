#include "image/format.h"

#include "base/suggest.h"
#include "base/text.h"

#include <linux/videodev2.h>
#include <string.h>

/* clang-format off */
#define YCBCR(label, y, cb, cr, fourcc) \
    {.name = (label), .family = FAMILY_YCBCR, .packing = PACKING_BYTE, \
     .y_at = (y), .cb_at = (cb), .cr_at = (cr), .fourccs = {fourcc}}

#define RGB_565  {{11, 5}, {5, 6}, {0, 5}}
#define BGR_565  {{0, 5},  {5, 6}, {11, 5}}
#define RGB_555  {{10, 5}, {5, 5}, {0, 5}}
#define BGR_555  {{0, 5},  {5, 5}, {10, 5}}
#define RGB_444X {{12, 4}, {8, 4}, {4, 4}}
#define BGR_444X {{4, 4},  {8, 4}, {12, 4}}
#define RGB_X444 {{8, 4},  {4, 4}, {0, 4}}
#define BGR_X444 {{0, 4},  {4, 4}, {8, 4}}
#define RGB(label, layout, order, ...) \
    {.name = (label), .family = FAMILY_RGB, .packing = PACKING_WORD_##order, \
     .fields = layout, .fourccs = {__VA_ARGS__}} /* NOLINT(bugprone-macro-parentheses) */

#define SAMPLES(label, kind, x, y, depth, how, fourcc) \
    {.name = (label), .family = (kind), .packing = PACKING_##how, .bits = (depth), \
     .red_x = (x), .red_y = (y), .fourccs = {fourcc}}
#define BAYER(phase, PHASE, x, y) \
    SAMPLES(#phase "8",   FAMILY_BAYER, x, y, 8,  BYTE,     V4L2_PIX_FMT_S##PHASE##8), \
    SAMPLES(#phase "8+2", FAMILY_BAYER, x, y, 10, 8_PLUS_2, 0), \
    SAMPLES(#phase "10",  FAMILY_BAYER, x, y, 10, WORD_LE,  V4L2_PIX_FMT_S##PHASE##10), \
    SAMPLES(#phase "10p", FAMILY_BAYER, x, y, 10, 4_IN_5,   V4L2_PIX_FMT_S##PHASE##10P), \
    SAMPLES(#phase "12",  FAMILY_BAYER, x, y, 12, WORD_LE,  V4L2_PIX_FMT_S##PHASE##12), \
    SAMPLES(#phase "16",  FAMILY_BAYER, x, y, 16, WORD_LE,  V4L2_PIX_FMT_S##PHASE##16)
#define GREY(label, depth, how, fourcc) SAMPLES(label, FAMILY_GREY, 0, 0, depth, how, fourcc)

static const struct pixel_format formats[] = {
    YCBCR("uyvy", 1, 0, 2, V4L2_PIX_FMT_UYVY),
    YCBCR("vyuy", 1, 2, 0, V4L2_PIX_FMT_VYUY),
    YCBCR("yuyv", 0, 1, 3, V4L2_PIX_FMT_YUYV),
    YCBCR("yvyu", 0, 3, 1, V4L2_PIX_FMT_YVYU),

    /* V4L2 names the low byte first, and marks the ports' order with a trailing X. */
    RGB("rgb565",     RGB_565,  BE, V4L2_PIX_FMT_RGB565X),
    RGB("rgb565-le",  RGB_565,  LE, V4L2_PIX_FMT_RGB565),
    RGB("bgr565",     BGR_565,  BE, 0),
    RGB("bgr565-le",  BGR_565,  LE, 0),
    RGB("rgb555",     RGB_555,  BE, V4L2_PIX_FMT_RGB555X, V4L2_PIX_FMT_XRGB555X,
                                    V4L2_PIX_FMT_ARGB555X),
    RGB("rgb555-le",  RGB_555,  LE, V4L2_PIX_FMT_RGB555, V4L2_PIX_FMT_XRGB555,
                                    V4L2_PIX_FMT_ARGB555),
    RGB("bgr555",     BGR_555,  BE, 0),
    RGB("bgr555-le",  BGR_555,  LE, V4L2_PIX_FMT_XBGR555, V4L2_PIX_FMT_ABGR555),
    RGB("rgb444x",    RGB_444X, BE, 0),
    RGB("rgb444x-le", RGB_444X, LE, V4L2_PIX_FMT_RGBX444, V4L2_PIX_FMT_RGBA444),
    RGB("bgr444x",    BGR_444X, BE, 0),
    RGB("bgr444x-le", BGR_444X, LE, V4L2_PIX_FMT_BGRX444, V4L2_PIX_FMT_BGRA444),
    RGB("rgbx444",    RGB_X444, BE, 0),
    RGB("rgbx444-le", RGB_X444, LE, V4L2_PIX_FMT_RGB444, V4L2_PIX_FMT_XRGB444,
                                    V4L2_PIX_FMT_ARGB444),
    RGB("bgrx444",    BGR_X444, BE, 0),
    RGB("bgrx444-le", BGR_X444, LE, V4L2_PIX_FMT_XBGR444, V4L2_PIX_FMT_ABGR444),

    BAYER(rggb, RGGB, 0, 0),
    BAYER(grbg, GRBG, 1, 0),
    BAYER(gbrg, GBRG, 0, 1),
    BAYER(bggr, BGGR, 1, 1),

    GREY("grey8",   8,  BYTE,    V4L2_PIX_FMT_GREY),
    GREY("grey10",  10, WORD_LE, V4L2_PIX_FMT_Y10),
    GREY("grey10p", 10, 4_IN_5,  V4L2_PIX_FMT_Y10P),
    GREY("grey12",  12, WORD_LE, V4L2_PIX_FMT_Y12),
    GREY("grey16",  16, WORD_LE, V4L2_PIX_FMT_Y16),
};
/* clang-format on */

const struct pixel_format *pixel_format_at(size_t index)
{
    return index < COUNT_OF(formats) ? &formats[index] : NULL;
}

uint32_t pixel_format_fourcc(const struct pixel_format *format)
{
    return format->fourccs[0];
}

const struct pixel_format *pixel_format_of_fourcc(uint32_t fourcc)
{
    for (size_t i = 0; fourcc && i < COUNT_OF(formats); i++)
        for (size_t j = 0; j < COUNT_OF(formats[i].fourccs); j++)
            if (formats[i].fourccs[j] == fourcc)
                return &formats[i];
    return NULL;
}

/* Spelt as v4l2-ctl prints it: "Y10" has a space to follow, and "XR15-BE" a flag. 0 if not one. */
static uint32_t parse_fourcc(const char *name)
{
    bool big_endian = has_suffix(name, "-BE");
    size_t length = strlen(name) - (big_endian ? strlen("-BE") : 0);
    uint8_t code[4] = {' ', ' ', ' ', ' '};
    if (length > sizeof code)
        return 0;
    for (size_t i = 0; i < length; i++)
        code[i] = (uint8_t)name[i];
    return v4l2_fourcc(code[0], code[1], code[2], code[3]) | (big_endian ? 1U << 31 : 0);
}

const struct pixel_format *pixel_format_find(const char *name, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (same_name(name, formats[i].name))
            return &formats[i];
    const struct pixel_format *format = pixel_format_of_fourcc(parse_fourcc(name));
    if (format)
        return format;

    struct suggestions nearest = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        suggest(&nearest, formats[i].name);
    error_set(error, STATUS_USAGE, "unknown pixel format '%s'", name);
    if (!suggestions_add_to(&nearest, error))
        error_add(error, "give a name such as uyvy, rgb565, grbg10 or grey8, or a V4L2 fourcc");
    return NULL;
}

bool pixel_format_carries(const struct pixel_format *delivered, const struct pixel_format *sent)
{
    /* A bridge set to Bayer takes a sample a clock, so it would make two pixels of each 8+2 one. */
    bool two_clocks = sent->packing == PACKING_8_PLUS_2 || delivered->packing == PACKING_8_PLUS_2;
    if (two_clocks || (sent->family != FAMILY_BAYER && sent->family != FAMILY_GREY))
        return delivered == sent;
    return delivered->family == sent->family && delivered->red_x == sent->red_x &&
           delivered->red_y == sent->red_y;
}
