/* What a picture file says of its origin: sensor, exposure, gain, and whether it was simulated. */
#ifndef IMAGE_EXIF_H
#define IMAGE_EXIF_H

#include "image/encode.h"
#include "image/tiff.h"

/* Tags added before this call go to the EXIF directory, and those after it to the main one. */
void exif_add_tags(struct tiff *tiff, const struct encoding *encoding);

/* Append the contents of a PNG's eXIf chunk, and of a JPEG's APP1 segment. */
void exif_for_png(const struct encoding *encoding, struct text *out);
void exif_for_jpeg(const struct frame_mode *mode, const struct encoding *encoding,
                   struct text *out);

#endif
