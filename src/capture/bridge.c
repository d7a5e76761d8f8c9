#include "capture/bridge.h"

#include "base/memory.h"
#include "base/sysfs.h"

#include <errno.h>
#include <linux/videodev2.h>
#include <string.h>
#include <sys/ioctl.h>

int bridge_call(const struct bridge *bridge, unsigned long request, void *argument)
{
    while (ioctl(bridge->fd, request, argument) < 0) {
        if (errno != EINTR)
            return errno;
    }
    return 0;
}

static const char *meaning(int reason)
{
    switch (reason) {
    case EBUSY:
        return "another program is using it\nstop that program; 'fuser -v' on the node names it";
    case ENOLINK:
        return "no enabled link leads to it from a sensor\n"
               "see the links with 'media-ctl -p', and enable them with 'media-ctl -l'";
    case ENODEV:
        return "the device is gone, or no sensor driver is bound to it";
    case ENOMEM:
        return "the kernel has too little memory for frames\n"
               "use a smaller size, or enlarge the contiguous pool (cma= on the kernel's command "
               "line)";
    case ENOSPC:
        return "its USB bus has too little bandwidth left\n"
               "stop other cameras on that bus, or move it to another";
    case ETIMEDOUT:
        return "the bridge or the sensor did not answer its driver\n"
               "some bridges need the pixel clock to start: check CLKIN, STANDBY, OE# and PIXCLK";
    case EIO:
        return "the bridge reports a fault\n'dmesg' may say which";
    default:
        return strerror(reason);
    }
}

void bridge_explain(const struct bridge *bridge, const char *action, int reason,
                    struct error *error)
{
    error_set(error, STATUS_CAPTURE, "%s: cannot %s: %s", bridge->name, action, meaning(reason));
}

bool bridge_do(const struct bridge *bridge, unsigned long request, void *argument,
               const char *action, struct error *error)
{
    int reason = bridge_call(bridge, request, argument);
    if (reason)
        bridge_explain(bridge, action, reason, error);
    return !reason;
}

bool bridge_identify(struct bridge *bridge, int fd, const char *name, struct error *error)
{
    *bridge = (struct bridge){.fd = fd, .name = name};
    struct v4l2_capability about = {0};
    uint32_t can = 0;
    if (bridge_call(bridge, VIDIOC_QUERYCAP, &about) == 0)
        can = about.capabilities & V4L2_CAP_DEVICE_CAPS ? about.device_caps : about.capabilities;
    if (!(can & (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)))
        return fail(error, STATUS_CAPTURE,
                    "%s is not a video capture node\n"
                    "a device often has several; 'v4l2-ctl --list-devices' lists them",
                    name);
    if (!(can & V4L2_CAP_STREAMING))
        return fail(error, STATUS_CAPTURE,
                    "%s cannot stream into mapped buffers\n"
                    "set its format with v4l2-ctl, and pipe its bytes to '--capture -'",
                    name);
    bridge->quirks = quirks_of(&about);
    bridge->multiplanar = !(can & V4L2_CAP_VIDEO_CAPTURE);
    bridge->type =
        bridge->multiplanar ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE;
    return true;
}

const struct pixel_format *bridge_ycbcr_order(const struct bridge *bridge,
                                              const struct pixel_format *format)
{
    return format->family == FAMILY_YCBCR ? pixel_format_of_fourcc(bridge->quirks.ycbcr_order)
                                          : NULL;
}

/* A bridge that converts grants RGB and other orders all the same, as what it will store. */
static bool check_input(const struct bridge *bridge, const struct pixel_format *sent,
                        struct error *error)
{
    const struct pixel_format *order = pixel_format_of_fourcc(bridge->quirks.ycbcr_order);
    bool misread = sent->family == FAMILY_YCBCR
                       ? order && order != sent
                       : sent->family == FAMILY_RGB || sent->packing == PACKING_8_PLUS_2;
    if (!bridge->quirks.converts || !misread)
        return true;
    return fail_because(error, STATUS_CAPTURE, CAUSE_OTHER_MODE,
                        "the sensor sends %s, but %s would read it as %s and convert it\n"
                        "set the sensor's format to that",
                        sent->name, bridge->name, order ? order->name : "YCbCr");
}

/* Of four pixels, so that packed formats come out whole. */
static int group_bytes(const struct pixel_format *format)
{
    return (int)frame_row_bytes(&(struct frame_mode){.format = format, .width = 4, .height = 1});
}

/*
 * A format of two bytes a pixel that V4L2 has no name for can travel under another's name, since a
 * plain bridge stores bytes as they come. Best first; 0 if it cannot travel under this one.
 */
static int disguise_merit(uint32_t fourcc, const struct pixel_format *sent)
{
    static const uint32_t stored_as_sent[] = {
        V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_UYVY,   V4L2_PIX_FMT_YVYU,
        V4L2_PIX_FMT_VYUY, V4L2_PIX_FMT_RGB565, V4L2_PIX_FMT_RGB565X,
    };
    if (pixel_format_fourcc(sent) || group_bytes(sent) != 8)
        return 0;
    for (size_t i = 0; i < COUNT_OF(stored_as_sent); i++) {
        if (stored_as_sent[i] == fourcc)
            return (int)(COUNT_OF(stored_as_sent) - i);
    }
    return 0;
}

/*
 * The format itself, then its bytes reordered or untouched, then its depth in another packing, then
 * the packing that loses least. 0 is no use.
 */
static int merit(const struct bridge *bridge, uint32_t fourcc, const struct pixel_format *sent)
{
    const struct pixel_format *offered = pixel_format_of_fourcc(fourcc);
    if (offered && offered->bits > 8 && bridge->quirks.eight_lines)
        return 0;
    if (offered == sent)
        return 200;
    if (offered && bridge_ycbcr_order(bridge, offered) == sent)
        return 150;
    int disguise = disguise_merit(fourcc, sent);
    if (disguise)
        return 100 + disguise;
    if (!offered || !pixel_format_carries(offered, sent))
        return 0;
    return offered->bits == sent->bits ? 50 : group_bytes(offered);
}

/* From the list rather than by trying each: setting a format may reprogram the sensor. */
static uint32_t choose_fourcc(const struct bridge *bridge, const struct pixel_format *sent)
{
    uint32_t best = pixel_format_fourcc(sent);
    int best_merit = 0;
    for (uint32_t index = 0;; index++) {
        struct v4l2_fmtdesc offer = {.index = index, .type = bridge->type};
        if (bridge_call(bridge, VIDIOC_ENUM_FMT, &offer) != 0)
            return best ? best : V4L2_PIX_FMT_YUYV;
        int its_merit = merit(bridge, offer.pixelformat, sent);
        if (its_merit > best_merit) {
            best = offer.pixelformat;
            best_merit = its_merit;
        }
    }
}

/* VIDIOC_S_FMT in single-planar terms, for either kind of node. Returns 0 or an errno. */
static int exchange_format(const struct bridge *bridge, struct v4l2_pix_format *pix)
{
    struct v4l2_format format = {.type = bridge->type};
    struct v4l2_pix_format_mplane *planar = &format.fmt.pix_mp;
    if (bridge->multiplanar)
        *planar = (struct v4l2_pix_format_mplane){.width = pix->width,
                                                  .height = pix->height,
                                                  .pixelformat = pix->pixelformat,
                                                  .field = pix->field,
                                                  .plane_fmt[0].bytesperline = pix->bytesperline,
                                                  .num_planes = 1};
    else
        format.fmt.pix = *pix;
    int reason = bridge_call(bridge, VIDIOC_S_FMT, &format);
    if (reason)
        return reason;
    if (bridge->multiplanar)
        *pix = (struct v4l2_pix_format){.width = planar->width,
                                        .height = planar->height,
                                        .pixelformat = planar->pixelformat,
                                        .field = planar->field,
                                        .bytesperline = planar->plane_fmt[0].bytesperline};
    else
        *pix = format.fmt.pix;
    return 0;
}

static struct fact show_fourcc(uint32_t fourcc)
{
    char letters[5] = {0};
    for (int i = 0; i < 4; i++)
        letters[i] = (char)(fourcc >> (8 * i) & 0x7f);
    return fact_of(letters);
}

/* Some drivers call every frame interlaced, which leaves its rows in order all the same. */
static bool has_rows_in_order(uint32_t field)
{
    return field == V4L2_FIELD_ANY || field == V4L2_FIELD_NONE || V4L2_FIELD_IS_INTERLACED(field);
}

static bool ask_for(const struct bridge *bridge, const struct frame_mode *sent,
                    struct v4l2_pix_format *pix, struct error *error)
{
    bool largest = bridge->quirks.scales;
    *pix = (struct v4l2_pix_format){.width = largest ? LONGEST_FRAME_SIDE : sent->width,
                                    .height = largest ? LONGEST_FRAME_SIDE : sent->height,
                                    .pixelformat = choose_fourcc(bridge, sent->format),
                                    .field = V4L2_FIELD_NONE,
                                    .bytesperline = (uint32_t)sent->stride};
    int reason = exchange_format(bridge, pix);
    /* A driver is meant to substitute a format of its own, but some refuse. */
    if (reason == EINVAL)
        return fail_because(error, STATUS_CAPTURE, CAUSE_OTHER_MODE,
                            "the sensor sends %ux%u %s, but %s refuses that\n"
                            "'v4l2-ctl --list-formats-ext' lists what the bridge takes",
                            sent->width, sent->height, sent->format->name, bridge->name);
    if (reason)
        bridge_explain(bridge, "set the format", reason, error);
    return !reason;
}

bool bridge_set_format(struct bridge *bridge, const struct frame_mode *wanted,
                       struct frame_mode *granted, struct error *error)
{
    const struct frame_mode sent = *wanted;
    struct v4l2_pix_format pix;
    if (!check_input(bridge, sent.format, error) || !ask_for(bridge, &sent, &pix, error))
        return false;
    bridge->pix = pix;
    if (!has_rows_in_order(pix.field))
        return fail(error, STATUS_CAPTURE,
                    "the sensor sends whole frames, but %s delivers separate fields\n"
                    "set its input or pads to progressive video ('field:none' with media-ctl)",
                    bridge->name);
    const struct pixel_format *format = disguise_merit(pix.pixelformat, sent.format)
                                            ? sent.format
                                            : pixel_format_of_fourcc(pix.pixelformat);
    if (!format)
        return fail_because(
            error, STATUS_CAPTURE, CAUSE_OTHER_MODE,
            "the sensor sends %ux%u %s, but %s delivers %ux%u %s, which no sensor's port "
            "sends\n'v4l2-ctl --list-formats-ext' lists what the bridge takes",
            sent.width, sent.height, sent.format->name, bridge->name, pix.width, pix.height,
            show_fourcc(pix.pixelformat).text);
    /* What the sensor's mode says of dark rows and repeats may not fit another size. */
    const struct frame_mode layout = {
        .format = format, .width = pix.width, .height = pix.height, .stride = pix.bytesperline};
    if (!frame_mode_check(&layout, error))
        return fail(error, STATUS_CAPTURE, "%s granted a layout that cannot be used: %s",
                    bridge->name, error->message);
    *granted = sent;
    granted->format = format;
    granted->width = layout.width;
    granted->height = layout.height;
    granted->stride = layout.stride;
    return true;
}

bool bridge_start(struct bridge *bridge, struct error *error)
{
    int reason = bridge_call(bridge, VIDIOC_STREAMON, &bridge->type);
    /* Pads are compared with the node only now. EPIPE is the rule, but some drivers say EINVAL. */
    if (reason == EPIPE || reason == EINVAL)
        return fail_because(error, STATUS_CAPTURE, CAUSE_OTHER_MODE,
                            "%s: cannot start streaming %ux%u %s: the formats along its pipeline "
                            "do not match, or no sensor driver is bound\n"
                            "see them with 'media-ctl -p', and set each pad with 'media-ctl -V'",
                            bridge->name, bridge->pix.width, bridge->pix.height,
                            show_fourcc(bridge->pix.pixelformat).text);
    if (reason)
        bridge_explain(bridge, "start streaming", reason, error);
    return !reason;
}
