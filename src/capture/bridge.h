/* A V4L2 node: its calls, their errors, and agreeing on a format. Private to this layer. */
#ifndef CAPTURE_BRIDGE_H
#define CAPTURE_BRIDGE_H

#include "capture/quirks.h"
#include "image/format.h"

struct bridge {
    int fd;
    const char *name;
    struct quirks quirks;
    bool multiplanar;
    uint32_t type;              /* the V4L2_BUF_TYPE_ that goes with that */
    struct v4l2_pix_format pix; /* as last granted */
};

/* Checks that `fd` captures video by streaming, and fills in the rest. `name` is kept. */
MUST_CHECK bool bridge_identify(struct bridge *bridge, int fd, const char *name,
                                struct error *error);

/* An ioctl, repeated if a signal cuts it short. Returns 0 or an errno. */
int bridge_call(const struct bridge *bridge, unsigned long request, void *argument);

/* The same, failing as bridge_explain() does. */
MUST_CHECK bool bridge_do(const struct bridge *bridge, unsigned long request, void *argument,
                          const char *action, struct error *error);

/* "NAME: cannot ACTION", with what the errno means to V4L2 and the way on. */
void bridge_explain(const struct bridge *bridge, const char *action, int reason,
                    struct error *error);

/* The one order of YCbCr that the bridge reads, if it has one and `format` is YCbCr. Else NULL. */
const struct pixel_format *bridge_ycbcr_order(const struct bridge *bridge,
                                              const struct pixel_format *format);

/* Sets the offered format that best carries `wanted`. `granted` is what the bridge made of it. */
MUST_CHECK bool bridge_set_format(struct bridge *bridge, const struct frame_mode *wanted,
                                  struct frame_mode *granted, struct error *error);

/* Starts the stream. Pads that are set for another mode are CAUSE_OTHER_MODE. */
MUST_CHECK bool bridge_start(struct bridge *bridge, struct error *error);

#endif
