/* From bytes alone to the likeliest mode. */
#ifndef DOCTOR_LAYOUT_H
#define DOCTOR_LAYOUT_H

#include "image/format.h"

/*
 * The bytes from one row to the next, from `least` to `most`; 0 if the bytes show no rows. It takes
 * eight rows or more, in any format, and exchanged data lines do not disturb it. `confidence` runs
 * from 0 to 1; from 0.5 on it is enough to contradict a stated size.
 */
size_t layout_row_bytes(const uint8_t *bytes, size_t length, size_t least, size_t most,
                        double *confidence);

enum {
    LAYOUT_LEAST_BYTES = 1024
};

/* The first bytes of a file. */
struct raw_head {
    const uint8_t *bytes;
    size_t length;
    uint64_t total;  /* the whole file's length */
    bool unfinished; /* a pipe that goes on, so that `total` says nothing of the frames */
};

enum layout_kind {
    LAYOUT_FOUND,
    LAYOUT_TINY,
    LAYOUT_CONTAINER,
    LAYOUT_NO_ROWS,
    LAYOUT_FLAT,
};

struct layout {
    enum layout_kind kind;
    const char *container;  /* such as "a JPEG picture" */
    struct frame_mode mode; /* with sync codes its size may be 0, for a frame source to measure */
    bool full_range;        /* luma goes beyond the limited range */
    bool height_unsure;     /* the height is only so many rows of the file, fit to be looked at */
};

/*
 * Fills in what `stated` lacks, and corrects a size that the bytes contradict; a `trusted` one only
 * if it does not fit the length. Of formats that differ only in red and blue, it gives one.
 */
void layout_find(const struct raw_head *head, const struct frame_mode *stated, bool trusted,
                 struct layout *layout);

#endif
