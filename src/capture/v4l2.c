/* Frames from a V4L2 node, in mapped buffers. */
#include "capture/backends.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/units.h"
#include "capture/bridge.h"
#include "capture/wait.h"

#include <errno.h>
#include <linux/videodev2.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    FEWEST_BUFFERS = 3, /* several bridges need two queued, while the caller holds one */
    MOST_BUFFERS = 8,
    BUFFER_BUDGET = 16 * 1024 * 1024,
    NOT_HELD = -1,
};

struct mapping {
    uint8_t *bytes;
    size_t length;
    double queued_at;
};

/* What became of the frames since the last one that was delivered. */
struct tally {
    unsigned flagged, cut_short, stale;
    size_t short_bytes; /* of the last that was cut short */
};

/* Of the last frame that was delivered since a start or a flush. */
struct last_frame {
    bool known;
    uint32_t sequence;
    double time; /* 0 unless by our clock */
};

struct camera {
    struct source source;
    struct bridge bridge;
    struct frame_mode mode;
    struct mapping *mappings;
    size_t count;
    int held; /* the buffer whose bytes the caller has */
    struct tally tally;
    struct last_frame last;
    double period; /* between the last two frames that had no loss between them; 0 until known */
    bool flushing; /* frames from before `flushed_at` may yet come */
    double flushed_at;
};

/* A buffer of either kind of node. */
struct buffer {
    struct v4l2_buffer header;
    struct v4l2_plane plane; /* filled in for single-planar nodes too */
};

static int buffer_call(const struct camera *self, unsigned long request, size_t index,
                       struct buffer *buffer)
{
    struct v4l2_buffer *header = &buffer->header;
    *buffer = (struct buffer){.header = {.index = (uint32_t)index,
                                         .type = self->bridge.type,
                                         .memory = V4L2_MEMORY_MMAP}};
    if (self->bridge.multiplanar) {
        header->m.planes = &buffer->plane;
        header->length = 1;
    }
    int reason = bridge_call(&self->bridge, request, header);
    if (!self->bridge.multiplanar)
        buffer->plane = (struct v4l2_plane){.bytesused = header->bytesused,
                                            .length = header->length,
                                            .m.mem_offset = header->m.offset};
    return reason;
}

static bool fail_call(const struct camera *self, const char *action, int reason,
                      struct error *error)
{
    bridge_explain(&self->bridge, action, reason, error);
    return false;
}

static bool enqueue(struct camera *self, size_t index, struct error *error)
{
    struct buffer buffer;
    int reason = buffer_call(self, VIDIOC_QBUF, index, &buffer);
    self->mappings[index].queued_at = clock_now();
    return !reason || fail_call(self, "queue a buffer", reason, error);
}

static bool map_buffer(struct camera *self, struct error *error)
{
    struct buffer buffer;
    int reason = buffer_call(self, VIDIOC_QUERYBUF, self->count, &buffer);
    if (reason)
        return fail_call(self, "find a buffer", reason, error);
    void *bytes = mmap(NULL, buffer.plane.length, PROT_READ | PROT_WRITE, MAP_SHARED,
                       self->bridge.fd, buffer.plane.m.mem_offset);
    if (bytes == MAP_FAILED)
        return fail_call(self, "map a buffer", errno, error);
    *APPEND(self->mappings, self->count) =
        (struct mapping){.bytes = bytes, .length = buffer.plane.length};
    return true;
}

static bool queue_buffers(struct camera *self, struct error *error)
{
    size_t count = BUFFER_BUDGET / frame_bytes(&self->mode);
    if (count < FEWEST_BUFFERS)
        count = FEWEST_BUFFERS;
    struct v4l2_requestbuffers request = {.count = count < MOST_BUFFERS ? count : MOST_BUFFERS,
                                          .type = self->bridge.type,
                                          .memory = V4L2_MEMORY_MMAP};
    if (!bridge_do(&self->bridge, VIDIOC_REQBUFS, &request, "get buffers", error))
        return false;
    if (!request.count)
        return fail_call(self, "get buffers", ENOMEM, error);
    while (self->count < request.count) {
        if (!map_buffer(self, error) || !enqueue(self, self->count - 1, error))
            return false;
    }
    return true;
}

static void stop(struct camera *self)
{
    if (self->count) {
        bridge_call(&self->bridge, VIDIOC_STREAMOFF, &self->bridge.type);
        for (size_t i = 0; i < self->count; i++)
            munmap(self->mappings[i].bytes, self->mappings[i].length);
        struct v4l2_requestbuffers none = {.type = self->bridge.type, .memory = V4L2_MEMORY_MMAP};
        bridge_call(&self->bridge, VIDIOC_REQBUFS, &none);
    }
    free(self->mappings);
    *self = (struct camera){.source = self->source, .bridge = self->bridge, .held = NOT_HELD};
}

static bool camera_start(struct source *source, const struct frame_mode *wanted,
                         struct frame_mode *granted, struct error *error)
{
    struct camera *self = (struct camera *)source;
    stop(self);
    if (!frame_mode_check(wanted, error) ||
        !bridge_set_format(&self->bridge, wanted, granted, error))
        return false;
    self->mode = *granted;
    source->reads_as = bridge_ycbcr_order(&self->bridge, granted->format);
    return queue_buffers(self, error) && bridge_start(&self->bridge, error);
}

static bool give_back(struct camera *self, struct error *error)
{
    int held = self->held;
    self->held = NOT_HELD;
    return held == NOT_HELD || enqueue(self, (size_t)held, error);
}

/* Swaps the held buffer for the next filled one. None is held afterwards if none was ready. */
static bool take_buffer(struct camera *self, struct buffer *buffer, struct error *error)
{
    if (!give_back(self, error))
        return false;
    int reason = buffer_call(self, VIDIOC_DQBUF, 0, buffer);
    if (reason == EAGAIN)
        return true;
    if (reason || buffer->header.index >= self->count)
        return fail_call(self, "take a frame", reason ? reason : EIO, error);
    self->held = (int)buffer->header.index;
    return true;
}

static double time_of(const struct v4l2_buffer *header)
{
    return (double)header->timestamp.tv_sec + (double)header->timestamp.tv_usec * 1e-6;
}

/* The time of a buffer, if it can be compared with clock_now(). Else 0. */
static double our_time_of(const struct v4l2_buffer *header)
{
    uint32_t clock = header->flags & V4L2_BUF_FLAG_TIMESTAMP_MASK;
    return clock == V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC ? time_of(header) : 0;
}

/* Most bridges stamp a frame's end, so the first to end after a flush may have begun before it. */
static bool is_stale(struct camera *self, const struct v4l2_buffer *header)
{
    if (!self->flushing)
        return false;
    bool our_clock = our_time_of(header) > 0;
    if (our_clock && time_of(header) < self->flushed_at)
        return true;
    self->flushing = false;
    return !our_clock ||
           (header->flags & V4L2_BUF_FLAG_TSTAMP_SRC_MASK) != V4L2_BUF_FLAG_TSTAMP_SRC_SOE;
}

/* Whether the driver had fewer buffers left than it may need, when the last frame ended. */
static bool ran_short(const struct camera *self)
{
    size_t left = 0;
    for (size_t i = 0; i < self->count; i++)
        left += self->mappings[i].queued_at < self->last.time;
    return left < FEWEST_BUFFERS - 1;
}

/*
 * Sequence numbers are meant to count the frames that found no buffer, but most bridges number only
 * those that they deliver. Time tells then. It is asked only if buffers ran short, since a longer
 * exposure also makes frames come later.
 */
static unsigned count_lost(struct camera *self, const struct v4l2_buffer *header)
{
    const struct last_frame now = {true, header->sequence, our_time_of(header)};
    unsigned lost = self->tally.flagged + self->tally.cut_short;
    /* A number that stands still or goes back is a driver that does not count. */
    uint32_t gap = now.sequence - self->last.sequence - 1;
    if (self->last.known && gap <= INT32_MAX && gap > lost)
        lost = gap;
    double interval = self->last.time > 0 ? now.time - self->last.time : 0;
    if (interval > 0 && !lost) {
        if (!ran_short(self))
            self->period = interval;
        else if (self->period > 0)
            lost = (unsigned)fmax(round(interval / self->period) - 1, 0);
    }
    self->last = now;
    return lost;
}

/* Whether the held buffer is a frame to deliver. If not, the tally says why. */
static bool judge(struct camera *self, const struct buffer *buffer)
{
    if (is_stale(self, &buffer->header)) {
        self->tally.stale++;
        return false;
    }
    if (buffer->header.flags & V4L2_BUF_FLAG_ERROR) {
        self->tally.flagged++;
        return false;
    }
    size_t end = buffer->plane.bytesused, start = buffer->plane.data_offset;
    if (end > self->mappings[self->held].length)
        end = self->mappings[self->held].length;
    size_t payload = end > start ? end - start : 0;
    if (payload >= frame_bytes(&self->mode))
        return true;
    self->tally.cut_short++;
    self->tally.short_bytes = payload;
    return false;
}

static bool fail_timeout(const struct camera *self, double timeout, struct error *error)
{
    const struct tally *tally = &self->tally;
    error_set(error, STATUS_CAPTURE, "%s: timed out after %s: no frame of %ux%u %s came whole",
              self->source.name, show_rounded(timeout, UNIT_SECONDS).text, self->mode.width,
              self->mode.height, self->mode.format->name);
    error->cause = CAUSE_TIMEOUT;
    if (tally->cut_short)
        error_add(error, "%u came short, the last with %zu of %zu bytes: check the size and format",
                  tally->cut_short, tally->short_bytes, frame_bytes(&self->mode));
    if (tally->flagged)
        error_add(error, "%u came marked as damaged: check the pixel clock's edge and speed",
                  tally->flagged);
    if (tally->stale)
        error_add(error, "%u came too early to be used: allow longer with --timeout", tally->stale);
    if (!tally->cut_short && !tally->flagged && !tally->stale)
        error_add(error, "nothing came: check the sensor's clock, standby and output enable, and "
                         "the sync lines");
    return false;
}

static bool camera_next(struct source *source, double timeout, struct frame *frame,
                        struct error *error)
{
    struct camera *self = (struct camera *)source;
    double deadline = clock_now() + timeout;
    struct buffer buffer;
    for (;;) {
        short events;
        if (!give_back(self, error))
            return false;
        if (!wait_readable(self->bridge.fd, deadline, &source->reminder, &events, error))
            return error->cause == CAUSE_TIMEOUT ? fail_timeout(self, timeout, error)
                                                 : fail_prefix(error, "%s", source->name);
        if (!take_buffer(self, &buffer, error))
            return false;
        if (self->held != NOT_HELD && judge(self, &buffer))
            break;
        if (self->held == NOT_HELD && (events & POLLERR))
            return fail_call(self, "take a frame", EIO, error);
        if (clock_now() >= deadline)
            return fail_timeout(self, timeout, error);
    }
    double time = time_of(&buffer.header);
    *frame = (struct frame){
        .mode = self->mode,
        .bytes = self->mappings[self->held].bytes + buffer.plane.data_offset,
        .time = time > 0 ? time : clock_now(),
        .lost = count_lost(self, &buffer.header),
    };
    self->tally = (struct tally){0};
    return true;
}

static bool camera_flush(struct source *source, struct error *error)
{
    struct camera *self = (struct camera *)source;
    self->flushed_at = clock_now();
    self->flushing = true;
    self->last = (struct last_frame){0};
    self->tally = (struct tally){0};
    for (size_t i = 0; i < self->count; i++) {
        struct buffer buffer;
        if (!take_buffer(self, &buffer, error))
            return false;
        if (self->held == NOT_HELD)
            break;
    }
    return give_back(self, error);
}

static void camera_close(struct source *source)
{
    struct camera *self = (struct camera *)source;
    stop(self);
    close(self->bridge.fd);
    free(self);
}

struct source *v4l2_source_open(int fd, const char *name, struct error *error)
{
    static const struct source_ops ops = {camera_start, camera_next, camera_flush, camera_close};
    struct camera *self = xcalloc(1, sizeof *self);
    self->source.ops = &ops;
    self->source.size = -1;
    self->held = NOT_HELD;
    snprintf(self->source.name, sizeof self->source.name, "%s", name);
    if (bridge_identify(&self->bridge, fd, self->source.name, error))
        return &self->source;
    camera_close(&self->source);
    return NULL;
}
