/* What some bridges do to a port's bytes, and V4L2 does not tell. Private to this layer. */
#ifndef CAPTURE_QUIRKS_H
#define CAPTURE_QUIRKS_H

#include <linux/videodev2.h>
#include <stdbool.h>

/* All zero for a bridge that stores bytes as they come. */
struct quirks {
    bool converts;     /* it reads two bytes a pixel as YCbCr, and makes its RGB formats of that */
    __u32 ycbcr_order; /* the fourcc of the one order that it reads, whichever it stores; or 0 */
    bool scales;       /* it reads only its largest size, and makes the others of that */
    bool eight_lines;  /* it stores a byte a clock, even for the deeper formats that it lists */
};

struct quirks quirks_of(const struct v4l2_capability *about);

#endif
