/* Frames to files: one picture, numbered pictures, or a clip in one file. */
#ifndef IMAGE_RECORDER_H
#define IMAGE_RECORDER_H

#include "image/recorder_destination.h"

/* What it points to must last until recorder_close(). */
struct recording {
    struct frame_mode mode;
    struct encoding encoding;
    double fps;          /* 0 where unknown */
    const char *sidecar; /* the text that goes beside each raw file */
    bool many;           /* more than one frame may come, so that threads are worth starting */
};

/*
 * Opens the first file, so that a bad path is known before a frame is taken. It will never write
 * over `input`, which is a path, "-" or NULL. NULL on failure.
 */
struct recorder *recorder_open(const struct destination *destination, const char *input,
                               struct error *error);

/* Once, before the first frame. */
void recorder_begin(struct recorder *self, const struct recording *recording);

/* Whether recorder_add() would have to wait for earlier frames. */
bool recorder_is_busy(struct recorder *self);

/* The frame's bytes are not needed afterwards. A failure may be that of an earlier frame. */
MUST_CHECK bool recorder_add(struct recorder *self, const struct frame *frame, struct error *error);

/*
 * Finishes the frames that were added, and frees the recorder. A file with no frame, or one that
 * could not be written in full, leaves what was there before. `kept` counts the frames that stay.
 */
MUST_CHECK bool recorder_close(struct recorder *self, unsigned long *kept, struct error *error);

#endif
