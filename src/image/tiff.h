/* Writes the little-endian TIFF structure that EXIF and DNG share. */
#ifndef IMAGE_TIFF_H
#define IMAGE_TIFF_H

#include "base/text.h"

#include <stdint.h>

enum tiff_type {
    TIFF_BYTE = 1,
    TIFF_ASCII = 2,
    TIFF_SHORT = 3,
    TIFF_LONG = 4,
    TIFF_RATIONAL = 5,
    TIFF_UNDEFINED = 7,
    TIFF_SRATIONAL = 10,
};

/* Long values go to `out` at once; their entries wait for the end of the directory. */
struct tiff {
    struct text *out;
    size_t start;
    struct text entries;
};

/* Appends the header. tiff_finish() must follow. */
struct tiff tiff_start(struct text *out);

/* The offset at which the next bytes appended to `out` will stand. */
uint32_t tiff_offset(const struct tiff *tiff);

/* Tags may come in any order. */
void tiff_add_bytes(struct tiff *tiff, uint16_t tag, enum tiff_type type, const void *bytes,
                    size_t count);
void tiff_add_string(struct tiff *tiff, uint16_t tag, const char *string);
void tiff_add_numbers(struct tiff *tiff, uint16_t tag, enum tiff_type type, const double *numbers,
                      size_t count);
void tiff_add(struct tiff *tiff, uint16_t tag, enum tiff_type type, double number);

/* Makes a directory of the tags added since the last one, and gives its offset. */
uint32_t tiff_end_directory(struct tiff *tiff);

/* Ends the last directory, which is the one that readers start from. */
void tiff_finish(struct tiff *tiff);

#endif
