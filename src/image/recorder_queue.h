/* Worker threads behind a short queue: frames are encoded side by side, and written in order. */
#ifndef IMAGE_RECORDER_QUEUE_H
#define IMAGE_RECORDER_QUEUE_H

#include "base/text.h"
#include "image/format.h"

struct frame_work {
    /* Called by several threads at once, each with its own empty `out`. */
    bool (*encode)(void *user, const struct frame *frame, struct text *out, struct error *error);
    /* Called for one frame at a time, in order, and no more after a failure. */
    bool (*write)(void *user, const struct frame *frame, const struct text *encoded,
                  struct error *error);
    void *user;
};

/* Sizes are a frame's bytes, and roughly its encoding's. NULL when no thread can be started. */
struct frame_queue *frame_queue_start(const struct frame_work *work, size_t frame_size,
                                      size_t encoded_size);

/* Whether frame_queue_add() would have to wait. */
bool frame_queue_is_full(struct frame_queue *queue);

/* Copies the frame, once there is room. Fails on a signal, or with an earlier frame's failure. */
MUST_CHECK bool frame_queue_add(struct frame_queue *queue, const struct frame *frame,
                                struct error *error);

/* Waits for the frames that were added, and frees the queue. */
MUST_CHECK bool frame_queue_finish(struct frame_queue *queue, struct error *error);

#endif
