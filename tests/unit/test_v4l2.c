/* This program's own ioctl() plays the bridges that vivid cannot. Buffers lie in a memory file. */
#include "base/clock.h"
#include "base/memory.h"
#include "capture/backends.h"
#include "runner.h"

#include <errno.h>
#include <linux/videodev2.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    WIDTH = 8,
    HEIGHT = 4,
    WHOLE = 2 * WIDTH * HEIGHT,
    SLOT = 65536, /* a whole number of pages everywhere */
    BUFFERS = 4,
    FRAMES = 5,
};

/* Frames take the buffers in turn. The bytes of the nth, from `offset` on, are n + 1. */
static struct node {
    const char *driver, *bus;
    uint32_t offers[3], stride, field, widest, tallest;
    int format_errno, stream_errno;
    unsigned interruptions, taken;
    struct {
        uint32_t used, offset, flags;
        int misnumbered; /* added to n, for its sequence number */
        double time;
    } frames[FRAMES];
} node;

static struct source *source;
static struct frame_mode mode;
static struct frame frame;
static struct error error;

static int list_format(struct v4l2_fmtdesc *offer)
{
    offer->pixelformat = offer->index < COUNT_OF(node.offers) ? node.offers[offer->index] : 0;
    return offer->pixelformat ? 0 : EINVAL;
}

/* A driver substitutes a format of its own, and does not fail. */
static int set_format(struct v4l2_pix_format_mplane *pix)
{
    bool offered = false;
    for (size_t i = 0; i < COUNT_OF(node.offers); i++)
        offered = offered || node.offers[i] == pix->pixelformat;
    if (!offered)
        pix->pixelformat = node.offers[0];
    if (pix->width > (node.widest ? node.widest : WIDTH))
        pix->width = node.widest ? node.widest : WIDTH;
    if (pix->height > (node.tallest ? node.tallest : HEIGHT))
        pix->height = node.tallest ? node.tallest : HEIGHT;
    pix->plane_fmt[0].bytesperline = node.stride;
    pix->field = node.field;
    return node.format_errno;
}

static int dequeue(int fd, struct v4l2_buffer *buffer)
{
    if (node.taken == FRAMES || !node.frames[node.taken].used)
        return EAGAIN;
    unsigned n = node.taken++;
    buffer->index = n % BUFFERS;
    buffer->sequence = n + node.frames[n].misnumbered;
    int64_t microseconds = (int64_t)(node.frames[n].time * 1e6);
    buffer->timestamp = (struct timeval){microseconds / 1000000, microseconds % 1000000};
    buffer->flags = node.frames[n].flags;
    buffer->m.planes->bytesused = node.frames[n].used;
    buffer->m.planes->data_offset = node.frames[n].offset;
    uint8_t bytes[WHOLE];
    memset(bytes, (int)n + 1, sizeof bytes);
    ck_assert_int_eq(pwrite(fd, bytes, sizeof bytes, buffer->index * SLOT + node.frames[n].offset),
                     WHOLE);
    return 0;
}

static int play(int fd, unsigned long request, void *argument)
{
    struct v4l2_capability *about = argument;
    struct v4l2_buffer *buffer = argument;
    switch (request) {
    case VIDIOC_QUERYCAP:
        snprintf((char *)about->driver, sizeof about->driver, "%s", node.driver ? node.driver : "");
        snprintf((char *)about->bus_info, sizeof about->bus_info, "%s", node.bus ? node.bus : "");
        about->capabilities = V4L2_CAP_VIDEO_CAPTURE_MPLANE | V4L2_CAP_STREAMING;
        return 0;
    case VIDIOC_ENUM_FMT:
        return list_format(argument);
    case VIDIOC_S_FMT:
        return set_format(&((struct v4l2_format *)argument)->fmt.pix_mp);
    case VIDIOC_REQBUFS:
        ((struct v4l2_requestbuffers *)argument)->count = BUFFERS;
        return 0;
    case VIDIOC_QUERYBUF:
        *buffer->m.planes =
            (struct v4l2_plane){.length = SLOT, .m.mem_offset = buffer->index * SLOT};
        return 0;
    case VIDIOC_STREAMON:
        return node.stream_errno;
    case VIDIOC_DQBUF:
        return dequeue(fd, buffer);
    default:
        return 0;
    }
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    /* A signal cuts every call short once. */
    errno = node.interruptions++ % 2 ? play(fd, request, argument) : EINTR;
    return errno ? -1 : 0;
}

static bool start(const char *format)
{
    int fd = memfd_create("buffers", MFD_CLOEXEC);
    ck_assert_int_eq(ftruncate(fd, (off_t)BUFFERS * SLOT), 0);
    source = v4l2_source_open(fd, "node", &error);
    ck_assert_msg(source, "%s", error.message);
    const struct frame_mode sent = {
        .format = pixel_format_find(format, &error), .width = WIDTH, .height = HEIGHT};
    return source->ops->start(source, &sent, &mode, &error) &&
           source_agrees(source, &sent, &mode, &mode, &error);
}

static bool next(void)
{
    return source->ops->next(source, 0.2, &frame, &error);
}

static void finish(void)
{
    source->ops->close(source);
}

static void assert_says(const char *words)
{
    ck_assert_int_eq(error.status, STATUS_CAPTURE);
    assert_contains(error.message, words);
}

/* Names and lists as in atmel-isi.c, em28xx-video.c, rcar-v4l2.c and imx7-media-csi.c. */
#define ISI .driver = "atmel-isi", .offers = {V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_RGB565}
#define EM28XX .driver = "em28xx", .offers = {V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_RGB565}
#define VIN \
    .driver = "rcar_vin", .offers = {V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_UYVY, V4L2_PIX_FMT_RGB565}
#define IMX .driver = "imx-capture", .offers = {V4L2_PIX_FMT_SGRBG8, V4L2_PIX_FMT_SGRBG10}

static const struct {
    const char *sent, *read_as; /* NULL for a refusal */
    struct node node;
} pairings[] = {
    {"grbg8+2", "grbg8+2", {.offers = {V4L2_PIX_FMT_SGRBG10, V4L2_PIX_FMT_UYVY}}},
    {"grbg8+2", NULL, {.offers = {V4L2_PIX_FMT_SGRBG8}}},
    {"grbg8+2", NULL, {.offers = {V4L2_PIX_FMT_SGRBG10, V4L2_PIX_FMT_SGRBG16}}},
    {"grbg8+2", NULL, {.driver = "atmel-isi", .offers = {V4L2_PIX_FMT_YUYV}}},
    {"bgr565", "bgr565", {.offers = {V4L2_PIX_FMT_RGB565X}}},
    {"bgr565", NULL, {.offers = {V4L2_PIX_FMT_RGB555X}}},
    {"bgr565", NULL, {.driver = "atmel-isi", .offers = {V4L2_PIX_FMT_RGB565}}},
    {"rgb565", NULL, {.offers = {V4L2_PIX_FMT_RGB565}}},
    {"grbg10", "grbg10p", {.offers = {V4L2_PIX_FMT_SGRBG16, V4L2_PIX_FMT_SGRBG10P}}},
    {"grbg10", "grbg8", {.offers = {V4L2_PIX_FMT_SGRBG8}}},
    {"grbg10", NULL, {.offers = {V4L2_PIX_FMT_SRGGB10}}},
    {"uyvy", "uyvy", {.offers = {V4L2_PIX_FMT_UYVY}, .field = V4L2_FIELD_INTERLACED}},
    {"uyvy", NULL, {.offers = {V4L2_PIX_FMT_UYVY}, .field = V4L2_FIELD_SEQ_TB}},
    {"uyvy", NULL, {.offers = {V4L2_PIX_FMT_UYVY}, .field = V4L2_FIELD_ALTERNATE}},
    /* These make their RGB565 of YCbCr, and the last two read the port as UYVY. */
    {"yuyv", "yuyv", {ISI}},
    {"rgb565-le", NULL, {ISI}},
    {"uyvy", "yuyv", {EM28XX}},
    {"uyvy", NULL, {EM28XX, .widest = 640, .tallest = 512}},
    {"yuyv", NULL, {EM28XX}},
    {"rgb565-le", NULL, {EM28XX}},
    {"grbg8+2", NULL, {EM28XX}},
    {"uyvy", "uyvy", {VIN}},
    {"yuyv", NULL, {VIN}},
    {"rgb565-le", NULL, {VIN}},
    {"bgr565", NULL, {VIN}},
    /* imx7_csi_configure() stores 16-bit samples only from CSI-2, which is all the i.MX8M has. */
    {"grbg10", "grbg8", {IMX, .bus = "platform:21c4000.csi"}},
    {"grbg10", "grbg8", {IMX, .bus = "platform:30710000.csi"}},
    {"grbg10", "grbg10", {IMX, .bus = "platform:32e20000.csi"}},
};

START_TEST(a_bridge_that_would_garble_the_picture_is_refused)
{
    node = pairings[_i].node;
    ck_assert_int_eq(start(pairings[_i].sent), pairings[_i].read_as != NULL);
    if (pairings[_i].read_as)
        ck_assert_str_eq(mode.format->name, pairings[_i].read_as);
    else
        assert_says("the sensor sends");
    finish();
}
END_TEST

START_TEST(damaged_and_short_buffers_are_skipped_and_counted)
{
    node =
        (struct node){.offers = {V4L2_PIX_FMT_UYVY},
                      .frames = {{.used = WHOLE, .flags = V4L2_BUF_FLAG_ERROR},
                                 {.used = WHOLE - 1},
                                 {.used = WHOLE, .offset = 16}, /* bytesused includes the offset */
                                 {.used = WHOLE + 16, .offset = 16}}};
    ck_assert(start("uyvy") && next());
    ck_assert_uint_eq(frame.lost, 3);
    ck_assert_uint_eq(frame.bytes[0], 4);
    ck_assert_uint_eq(frame.bytes[WHOLE - 1], 4);
    finish();
}
END_TEST

/*
 * Frames end 10 ms apart, but the last one 40 ms after the one before. Drivers such as stm32-dcmi.c
 * number them without a gap even if three found no buffer. imx7-media-csi.c counts those too.
 */
static const struct {
    bool reader_late;
    int misnumbered;
    unsigned lost;
} pauses[] = {{true, 0, 3}, {true, 3, 3}, {false, 3, 3}, {false, 0, 0} /* a longer exposure */};

START_TEST(frames_that_found_no_buffer_are_counted)
{
    node = (struct node){.offers = {V4L2_PIX_FMT_UYVY}};
    ck_assert(start("uyvy"));
    double first = clock_now() + (pauses[_i].reader_late ? 0.01 : 1000);
    for (int n = 0; n < FRAMES; n++) {
        node.frames[n].used = WHOLE;
        node.frames[n].flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
        node.frames[n].time = first + 0.01 * (n < BUFFERS ? n : n + 3);
    }
    node.frames[BUFFERS].misnumbered = pauses[_i].misnumbered;
    clock_delay(pauses[_i].reader_late ? 0.07 : 0);
    for (int n = 0; n < FRAMES; n++) {
        ck_assert(next());
        ck_assert_uint_eq(frame.lost, n < BUFFERS ? 0 : pauses[_i].lost);
    }
    finish();
}
END_TEST

/* videobuf2 zeroes the number of a buffer that is queued, and an error path may leave it so. */
START_TEST(a_damaged_buffer_without_a_number_is_one_loss)
{
    node =
        (struct node){.offers = {V4L2_PIX_FMT_UYVY},
                      .frames = {{.used = WHOLE, .misnumbered = 100},
                                 {.used = WHOLE, .flags = V4L2_BUF_FLAG_ERROR, .misnumbered = -1},
                                 {.used = WHOLE, .misnumbered = 99}}};
    ck_assert(start("uyvy") && next() && next());
    ck_assert_uint_eq(frame.lost, 1);
    finish();
}
END_TEST

START_TEST(padding_counts_towards_a_whole_frame)
{
    node = (struct node){
        .offers = {V4L2_PIX_FMT_UYVY}, .stride = 32, .frames = {{.used = 128}, {.used = WHOLE}}};
    ck_assert(start("uyvy") && next());
    ck_assert_uint_eq(frame_row_offset(&frame.mode, 1), 32);
    ck_assert(!next());
    assert_says("64 of 128 bytes");
    finish();
}
END_TEST

static const struct {
    struct node node;
    enum cause cause;
    const char *words;
} refusals[] = {
    {{.stream_errno = EPIPE}, CAUSE_OTHER_MODE, "media-ctl -V"},
    {{.stream_errno = ENOLINK}, CAUSE_OTHER, "media-ctl -l"},
    /* sun6i_csi_capture_link_validate() */
    {{.stream_errno = EINVAL}, CAUSE_OTHER_MODE, "8x4 UYVY: the formats along its pipeline"},
    /* atmel_isi_wait_status() */
    {{.stream_errno = ETIMEDOUT}, CAUSE_OTHER, "pixel clock"},
    /* gen-errors.rst */
    {{.stream_errno = ENOSPC}, CAUSE_OTHER, "bandwidth"},
    /* pxac_vidioc_try_fmt_vid_cap() and vpfe_s_fmt() */
    {{.format_errno = EINVAL}, CAUSE_OTHER_MODE, "sends 8x4 uyvy"},
    {{.format_errno = EBUSY}, CAUSE_OTHER, "another program"},
    /* sun4i_csi_formats[] */
    {{.offers = {V4L2_PIX_FMT_YUV420M}}, CAUSE_OTHER_MODE, "delivers 8x4 YM12"},
};

START_TEST(a_drivers_refusal_is_explained)
{
    node = refusals[_i].node;
    if (!node.offers[0])
        node.offers[0] = V4L2_PIX_FMT_UYVY;
    ck_assert(!start("uyvy"));
    assert_says(refusals[_i].words);
    ck_assert_int_eq(error.cause, refusals[_i].cause);
    finish();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_bridge_that_would_garble_the_picture_is_refused, 0,
                        COUNT_OF(pairings));
    tcase_add_test(tests, damaged_and_short_buffers_are_skipped_and_counted);
    tcase_add_loop_test(tests, frames_that_found_no_buffer_are_counted, 0, COUNT_OF(pauses));
    tcase_add_test(tests, a_damaged_buffer_without_a_number_is_one_loss);
    tcase_add_test(tests, padding_counts_towards_a_whole_frame);
    tcase_add_loop_test(tests, a_drivers_refusal_is_explained, 0, COUNT_OF(refusals));
}
