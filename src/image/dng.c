/* A DNG of one uncompressed strip of 16-bit samples. */
#include "image/encode.h"

#include "image/exif.h"
#include "image/unpack.h"

#include <endian.h>

enum {
    TAG_SUBFILE_TYPE = 254,
    TAG_WIDTH = 256,
    TAG_HEIGHT = 257,
    TAG_BITS_PER_SAMPLE = 258,
    TAG_COMPRESSION = 259,
    TAG_PHOTOMETRIC = 262,
    TAG_STRIP_OFFSETS = 273,
    TAG_ORIENTATION = 274,
    TAG_SAMPLES_PER_PIXEL = 277,
    TAG_ROWS_PER_STRIP = 278,
    TAG_STRIP_BYTES = 279,
    TAG_CFA_SIZE = 33421,
    TAG_CFA_PATTERN = 33422,
    TAG_DNG_VERSION = 50706,
    TAG_UNIQUE_MODEL = 50708,
    TAG_BLACK_LEVEL = 50714,
    TAG_WHITE_LEVEL = 50717,
    TAG_COLOUR_MATRIX = 50721,
    TAG_AS_SHOT_NEUTRAL = 50728,
    TAG_ILLUMINANT = 50778,
};

enum {
    MAIN_PICTURE = 0,
    UNCOMPRESSED = 1,
    TOP_LEFT_FIRST = 1,
    PHOTOMETRIC_CFA = 32803,
    PHOTOMETRIC_LINEAR_RAW = 34892,
    ILLUMINANT_D65 = 21,
};

bool dng_check(const struct frame_mode *mode, struct error *error)
{
    if (mode->format->family == FAMILY_BAYER || mode->format->family == FAMILY_GREY)
        return true;
    return fail(error, STATUS_USAGE,
                "a DNG holds Bayer or grey samples, and these frames are %s\n"
                "write a .png, which loses nothing, or a .raw, which keeps the bytes",
                mode->format->name);
}

static void append_samples(const struct frame *frame, struct text *out)
{
    AUTO_FREE uint16_t *samples = xcalloc(frame->mode.width, sizeof *samples);
    size_t width = frame_picture_width(&frame->mode);
    for (unsigned y = 0; y < frame_picture_height(&frame->mode); y++) {
        unpack_values(frame, y, samples);
        for (size_t x = 0; x < width; x++)
            samples[x] = htole16(samples[x]);
        text_append(out, (const char *)samples, width * sizeof *samples);
    }
}

static void add_layout(struct tiff *tiff, const struct frame_mode *mode)
{
    unsigned highest = (1U << mode->format->bits) - 1;
    tiff_add(tiff, TAG_SUBFILE_TYPE, TIFF_LONG, MAIN_PICTURE);
    tiff_add(tiff, TAG_WIDTH, TIFF_LONG, frame_picture_width(mode));
    tiff_add(tiff, TAG_HEIGHT, TIFF_LONG, frame_picture_height(mode));
    tiff_add(tiff, TAG_ROWS_PER_STRIP, TIFF_LONG, frame_picture_height(mode));
    tiff_add(tiff, TAG_BITS_PER_SAMPLE, TIFF_SHORT, 16);
    tiff_add(tiff, TAG_SAMPLES_PER_PIXEL, TIFF_SHORT, 1);
    tiff_add(tiff, TAG_COMPRESSION, TIFF_SHORT, UNCOMPRESSED);
    tiff_add(tiff, TAG_ORIENTATION, TIFF_SHORT, TOP_LEFT_FIRST);
    tiff_add(tiff, TAG_PHOTOMETRIC, TIFF_SHORT,
             mode->format->family == FAMILY_BAYER ? PHOTOMETRIC_CFA : PHOTOMETRIC_LINEAR_RAW);
    tiff_add(tiff, TAG_BLACK_LEVEL, TIFF_LONG, mode->processed ? 0 : develop_black(mode, highest));
    tiff_add(tiff, TAG_WHITE_LEVEL, TIFF_LONG, highest);
}

/*
 * No sensor's colours have been measured, so the matrix says what development assumes: that the
 * balanced channels are those of sRGB.
 */
static void add_colours(struct tiff *tiff, const struct frame *frame, enum develop develop)
{
    uint8_t pattern[4]; /* DNG numbers the colours as enum channel does */
    for (unsigned i = 0; i < sizeof pattern; i++)
        pattern[i] = frame_bayer_channel(&frame->mode, i % 2, i / 2);
    tiff_add_numbers(tiff, TAG_CFA_SIZE, TIFF_SHORT, (const double[]){2, 2}, 2);
    tiff_add_bytes(tiff, TAG_CFA_PATTERN, TIFF_BYTE, pattern, sizeof pattern);

    double gains[CHANNELS];
    double neutral[CHANNELS];
    double from_xyz[] = {3.2406, -1.5372, -0.4986, -0.9689, 1.8758,
                         0.0415, 0.0557,  -0.2040, 1.0570};
    develop_gains(frame, develop, gains);
    for (size_t channel = 0; channel < CHANNELS; channel++)
        neutral[channel] = 1 / gains[channel];
    for (size_t i = 0; i < COUNT_OF(from_xyz); i++)
        from_xyz[i] *= neutral[i / CHANNELS];
    tiff_add_numbers(tiff, TAG_AS_SHOT_NEUTRAL, TIFF_RATIONAL, neutral, CHANNELS);
    tiff_add_numbers(tiff, TAG_COLOUR_MATRIX, TIFF_SRATIONAL, from_xyz, COUNT_OF(from_xyz));
    tiff_add(tiff, TAG_ILLUMINANT, TIFF_SHORT, ILLUMINANT_D65);
}

bool dng_encode(const struct frame *frame, const struct encoding *encoding, struct text *out,
                struct error *error)
{
    if (!dng_check(&frame->mode, error) || !frame_mode_check(&frame->mode, error))
        return false;
    struct tiff tiff = tiff_start(out);
    exif_add_tags(&tiff, encoding);
    tiff_add_bytes(&tiff, TAG_DNG_VERSION, TIFF_BYTE, (const uint8_t[]){1, 1, 0, 0}, 4);
    tiff_add_string(&tiff, TAG_UNIQUE_MODEL,
                    encoding->sensor ? encoding->sensor : "Unknown sensor");
    add_layout(&tiff, &frame->mode);
    if (frame->mode.format->family == FAMILY_BAYER)
        add_colours(&tiff, frame, encoding->develop);

    uint32_t strip = tiff_offset(&tiff);
    append_samples(frame, out);
    tiff_add(&tiff, TAG_STRIP_OFFSETS, TIFF_LONG, strip);
    tiff_add(&tiff, TAG_STRIP_BYTES, TIFF_LONG, tiff_offset(&tiff) - strip);
    tiff_finish(&tiff);
    return true;
}
