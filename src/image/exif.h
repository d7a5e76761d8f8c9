/* What a picture file says of its origin: sensor, exposure, gain, and whether it was simulated. */
#ifndef IMAGE_EXIF_H
#define IMAGE_EXIF_H

#include "image/encode.h"
#include "image/tiff.h"

/* Adds the tags to a TIFF that has no others yet, and leaves its main directory open. */
void exif_add_tags(struct tiff *tiff, const struct encoding *encoding);

/* Appends the tags as a TIFF of their own, for a JPEG or a PNG to carry. */
void exif_append(const struct encoding *encoding, struct text *out);

#endif
