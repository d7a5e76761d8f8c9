/* The steps of layout_find(). Private to the layout_ files. */
#ifndef DOCTOR_LAYOUT_PARTS_H
#define DOCTOR_LAYOUT_PARTS_H

#include "doctor/layout.h"

enum {
    FEWEST_ROWS = 8,
    SHORTEST_LINE = 32, /* in bytes */
};

struct rows {
    const uint8_t *bytes;
    size_t stride, count;
};

/* The rows of each frame, where the picture comes again further on; else 0. */
size_t layout_frame_rows(const uint8_t *bytes, size_t length, size_t row_bytes, size_t total_rows);

/*
 * The likeliest format of FEWEST_ROWS or more. With a `width`, only of those in which so many
 * pixels fill a row, and NULL if there is none.
 */
const struct pixel_format *layout_format(const struct rows *rows, unsigned width);

/* Whether YCbCr rows go beyond the limited range. */
bool layout_full_range(const struct rows *rows, const struct pixel_format *format);

/* "a JPEG picture", "text" and so on; NULL for no known kind of file. */
const char *layout_container(const struct raw_head *head);

/* Whether bytes a few pixels apart hardly differ; and whether all values are equally common. */
bool layout_is_flat(const struct raw_head *head);
bool layout_is_random(const struct raw_head *head);

/* Copies the first lines that stand between sync codes, for the caller to free; NULL if none do. */
uint8_t *layout_coded_lines(const struct raw_head *head, struct rows *rows);

#endif
