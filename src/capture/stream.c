/* Cuts a port's bytes into frames. */
#include "capture/backends.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/units.h"
#include "capture/framer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct stream {
    struct source source;
    struct port port;
    struct frame_mode mode;
    struct framer framer; /* in use when the mode has codes */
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
    struct frame_mode mode = *wanted;
    source->unframed = mode.codes == CODES_NONE;
    if (!source->unframed && !framer_start(&self->framer, &mode, error))
        return fail_prefix(error, "%s", source->name);
    if (!frame_mode_check(&mode, error))
        return false;
    if (self->filled > frame_bytes(&mode))
        return fail(error, STATUS_CAPTURE, "%s: the mode changed in the middle of a frame",
                    source->name);
    uint8_t *bytes = xalloc_large(frame_bytes(&mode));
    if (self->filled)
        memcpy(bytes, self->bytes, self->filled);
    free(self->bytes);
    self->bytes = bytes;
    self->mode = *granted = mode;
    return true;
}

static bool fail_incomplete(struct stream *self, double timeout, struct error *error)
{
    const struct frame_mode *mode = &self->mode;
    const struct framer *framer = &self->framer;
    struct source *source = &self->source;
    size_t filled = source->unframed ? self->filled : framer->run.fitting * frame_stride(mode);
    bool begun = filled || framer->run.lines;
    enum cause cause = error->cause;
    bool late = cause == CAUSE_TIMEOUT;
    source->cut_short = cause == CAUSE_END && begun;
    source->lost_at_end = framer->lost;
    error_set(error, STATUS_CAPTURE, "%s: %s%s%s with %zu of the %zu bytes of frame %lu (%ux%u %s)",
              source->name, error->message, late ? " after " : "",
              late ? show_rounded(timeout, UNIT_SECONDS).text : "", filled, frame_bytes(mode),
              self->frames + framer->lost + 1, mode->width, mode->height, mode->format->name);
    error->cause = cause;
    framer_explain(framer, error);
    if (late && begun)
        error_add(error, "if the link is slow, allow longer with --timeout");
    else if (late && !framer->scanner.end)
        error_add(error, "check that something is writing to it");
    else if (source->cut_short)
        error_add(error, "it was cut short, or holds frames of another size or format");
    return false;
}

static bool stream_next(struct source *source, double timeout, struct frame *frame,
                        struct error *error)
{
    struct stream *self = (struct stream *)source;
    double deadline = clock_now() + timeout;
    if (source->unframed ? !fill_by_count(self, deadline, error)
                         : !framer_fill(&self->framer, self->bytes, deadline, error)) {
        if (!source->unframed && error->cause == CAUSE_OTHER)
            return fail_prefix(error, "%s", source->name);
        return fail_incomplete(self, timeout, error);
    }
    *frame = (struct frame){.mode = self->mode,
                            .bytes = self->bytes,
                            .time = self->port.regular ? 0 : clock_now(),
                            .lost = self->framer.lost};
    self->frames += 1 + frame->lost;
    self->filled = 0;
    self->framer.lost = 0;
    return true;
}

/* Without codes, counting bytes is all that tells where a frame starts, so none may be dropped. */
static bool stream_flush(struct source *source, struct error *error)
{
    (void)error;
    if (!source->unframed && !source->recorded)
        framer_flush(&((struct stream *)source)->framer);
    return true;
}

static void stream_close(struct source *source)
{
    struct stream *self = (struct stream *)source;
    port_close(&self->port);
    free(self->framer.scanner.bytes);
    free(self->bytes);
    free(self);
}

bool source_peek(struct source *source, uint8_t *bytes, size_t most, double timeout, size_t *length,
                 struct error *error)
{
    struct port *port = &((struct stream *)source)->port;
    double deadline = clock_now() + timeout;
    size_t got;
    *length = 0;
    while (*length < most &&
           port_read(port, bytes + *length, most - *length, deadline, &got, error))
        *length += got;
    bool ended = *length == most || error->cause == CAUSE_END ||
                 (error->cause == CAUSE_TIMEOUT && *length > 0);
    if (!ended || !port_unread(port, bytes, *length, error))
        return fail_prefix(error, "%s", source->name);
    source->size = port->size;
    return true;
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
    self->port.reminder = &self->source.reminder;
    self->framer.scanner.port = &self->port;
    return &self->source;
}
