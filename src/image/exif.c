#include "image/exif.h"

#include <math.h>

enum {
    TAG_DESCRIPTION = 270,
    TAG_MODEL = 272,
    TAG_SOFTWARE = 305,
    TAG_EXPOSURE_TIME = 33434,
    TAG_EXIF_DIRECTORY = 34665,
    TAG_ISO = 34855,
    TAG_EXIF_VERSION = 36864,
    ISO_AT_UNIT_GAIN = 100,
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

void exif_append(const struct encoding *encoding, struct text *out)
{
    struct tiff tiff = tiff_start(out);
    exif_add_tags(&tiff, encoding);
    tiff_finish(&tiff);
}
