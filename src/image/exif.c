#include "image/exif.h"

#include <math.h>

enum {
    TAG_DESCRIPTION = 270,
    TAG_MODEL = 272,
    TAG_X_RESOLUTION = 282,
    TAG_Y_RESOLUTION = 283,
    TAG_RESOLUTION_UNIT = 296,
    TAG_SOFTWARE = 305,
    TAG_CHROMA_SITING = 531,
    TAG_EXPOSURE_TIME = 33434,
    TAG_EXIF_DIRECTORY = 34665,
    TAG_ISO = 34855,
    TAG_EXIF_VERSION = 36864,
    TAG_COMPONENTS = 37121,
    TAG_FLASHPIX_VERSION = 40960,
    TAG_COLOUR_SPACE = 40961,
    TAG_WIDTH = 40962,
    TAG_HEIGHT = 40963,
};

enum {
    ISO_AT_UNIT_GAIN = 100,
    SPACE_SRGB = 1,
    SITING_CENTRED = 1,
    UNIT_INCH = 2,
    UNKNOWN_RESOLUTION = 72,
};

void exif_add_tags(struct tiff *tiff, const struct encoding *encoding)
{
    tiff_add_bytes(tiff, TAG_EXIF_VERSION, TIFF_UNDEFINED, "0232", 4);
    if (encoding->exposure > 0)
        tiff_add(tiff, TAG_EXPOSURE_TIME, TIFF_RATIONAL, encoding->exposure);
    if (encoding->gain > 0)
        tiff_add(tiff, TAG_ISO, TIFF_SHORT, fmin(ISO_AT_UNIT_GAIN * encoding->gain, UINT16_MAX));
    tiff_add(tiff, TAG_EXIF_DIRECTORY, TIFF_LONG, tiff_end_directory(tiff));

    tiff_add_string(tiff, TAG_SOFTWARE, "imagerctl");
    if (encoding->sensor)
        tiff_add_string(tiff, TAG_MODEL, encoding->sensor);
    if (encoding->simulated)
        tiff_add_string(tiff, TAG_DESCRIPTION, "simulated: no real sensor took this picture");
}

void exif_for_png(const struct encoding *encoding, struct text *out)
{
    struct tiff tiff = tiff_start(out);
    exif_add_tags(&tiff, encoding);
    tiff_finish(&tiff);
}

/* With the tags that the standard demands of a JPEG. */
void exif_for_jpeg(const struct frame_mode *mode, const struct encoding *encoding, struct text *out)
{
    text_append(out, "Exif\0\0", 6);
    struct tiff tiff = tiff_start(out);
    tiff_add_bytes(&tiff, TAG_COMPONENTS, TIFF_UNDEFINED,
                   mode->format->family == FAMILY_GREY ? "\1\0\0\0" : "\1\2\3\0", 4);
    tiff_add_bytes(&tiff, TAG_FLASHPIX_VERSION, TIFF_UNDEFINED, "0100", 4);
    tiff_add(&tiff, TAG_COLOUR_SPACE, TIFF_SHORT, SPACE_SRGB);
    tiff_add(&tiff, TAG_WIDTH, TIFF_SHORT, frame_picture_width(mode));
    tiff_add(&tiff, TAG_HEIGHT, TIFF_SHORT, frame_picture_height(mode));
    exif_add_tags(&tiff, encoding);
    tiff_add(&tiff, TAG_X_RESOLUTION, TIFF_RATIONAL, UNKNOWN_RESOLUTION);
    tiff_add(&tiff, TAG_Y_RESOLUTION, TIFF_RATIONAL, UNKNOWN_RESOLUTION);
    tiff_add(&tiff, TAG_RESOLUTION_UNIT, TIFF_SHORT, UNIT_INCH);
    tiff_add(&tiff, TAG_CHROMA_SITING, TIFF_SHORT, SITING_CENTRED);
    tiff_finish(&tiff);
}
