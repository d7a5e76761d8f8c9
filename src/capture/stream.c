/* Cuts a port's bytes into frames. */
#include "capture/backends.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/units.h"
#include "capture/port.h"

#include <stdio.h>
#include <stdlib.h>

struct stream {
    struct source source;
    struct port port;
    struct frame_mode mode;
    /* The framer: goes on filling `bytes` until they are a whole frame. Chosen by `mode.codes`. */
    bool (*fill)(struct stream *self, double deadline, struct error *error);
    uint8_t *bytes;
    size_t filled; /* outlasts a timeout, or every later frame would be shifted */
    unsigned long frames;
};

static bool fill_by_count(struct stream *self, double deadline, struct error *error)
{
    for (size_t size = frame_bytes(&self->mode), got; self->filled < size; self->filled += got) {
        if (!port_read(&self->port, self->bytes + self->filled, size - self->filled, deadline, &got,
                       error))
            return false;
    }
    return true;
}

static bool stream_start(struct source *source, const struct frame_mode *wanted,
                         struct frame_mode *granted, struct error *error)
{
    struct stream *self = (struct stream *)source;
    if (!frame_mode_check(wanted, error))
        return false;
    if (wanted->codes != CODES_NONE)
        return fail(error, STATUS_CAPTURE,
                    "%s: frames with embedded sync codes cannot be read from a byte stream\n"
                    "turn the sensor's sync codes off, or capture through a V4L2 bridge",
                    source->name);
    if (self->filled > frame_bytes(wanted))
        return fail(error, STATUS_CAPTURE, "%s: the mode changed in the middle of a frame",
                    source->name);
    source->unframed = true;
    self->fill = fill_by_count;
    self->bytes = xreallocarray(self->bytes, frame_bytes(wanted), 1);
    self->mode = *granted = *wanted;
    return true;
}

static bool fail_incomplete(const struct stream *self, double timeout, struct error *error)
{
    const struct frame_mode *mode = &self->mode;
    enum cause cause = error->cause;
    bool late = cause == CAUSE_TIMEOUT;
    error_set(error, STATUS_CAPTURE, "%s: %s%s%s with %zu of the %zu bytes of frame %lu (%ux%u %s)",
              self->source.name, error->message, late ? " after " : "",
              late ? show_rounded(timeout, UNIT_SECONDS).text : "", self->filled, frame_bytes(mode),
              self->frames + 1, mode->width, mode->height, mode->format->name);
    error->cause = cause;
    if (late && !self->filled)
        error_add(error, "check that something is writing to it");
    else if (late)
        error_add(error, "if the link is slow, allow longer with --timeout");
    else if (cause == CAUSE_END && self->filled)
        error_add(error, "it was cut short, or holds frames of another size or format");
    return false;
}

static bool stream_next(struct source *source, double timeout, struct frame *frame,
                        struct error *error)
{
    struct stream *self = (struct stream *)source;
    if (!self->fill(self, clock_now() + timeout, error)) {
        source->cut_short = error->cause == CAUSE_END && self->filled;
        return fail_incomplete(self, timeout, error);
    }
    self->filled = 0;
    self->frames++;
    *frame = (struct frame){
        .mode = self->mode, .bytes = self->bytes, .time = self->port.regular ? 0 : clock_now()};
    return true;
}

/* Counting bytes is all that tells where a frame starts, so none may be thrown away. */
static bool stream_flush(struct source *source, struct error *error)
{
    (void)source;
    (void)error;
    return true;
}

static void stream_close(struct source *source)
{
    struct stream *self = (struct stream *)source;
    port_close(&self->port);
    free(self->bytes);
    free(self);
}

struct source *stream_open(int fd, const char *name, struct error *error)
{
    struct port port;
    if (!port_adopt(&port, fd, error)) {
        error_prefix(error, "%s", name);
        return NULL;
    }
    static const struct source_ops ops = {stream_start, stream_next, stream_flush, stream_close};
    struct stream *self = xcalloc(1, sizeof *self);
    self->source = (struct source){.ops = &ops, .recorded = !port.device, .size = port.size};
    snprintf(self->source.name, sizeof self->source.name, "%s", name);
    self->port = port;
    return &self->source;
}
