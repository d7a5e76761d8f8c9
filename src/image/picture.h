/* Pictures in memory, and the ways between them and frames. */
#ifndef IMAGE_PICTURE_H
#define IMAGE_PICTURE_H

#include "image/format.h"

/* 8-bit sRGB, three bytes a pixel, no padding. Starts as {0}. */
struct picture {
    unsigned width, height;
    uint8_t *rgb;
};

void picture_free(struct picture *picture);

/* Reads a PNG or a JPEG, known by its content. Fails with STATUS_USAGE. */
MUST_CHECK bool picture_load(const char *path, struct picture *picture, struct error *error);

/*
 * Writes the frame_bytes(mode) bytes that a sensor in `mode` sends for a picture of the mode's
 * picture size. Raw formats get linear light above the black level.
 */
void picture_pack(const struct picture *picture, const struct frame_mode *mode, uint8_t *bytes);

/* Puts the word or sample of pixel `x` into a row. */
void packing_put(enum packing packing, uint8_t *row, size_t x, unsigned value);

#endif
