/* Where frames come from. Failures are STATUS_CAPTURE. */
#ifndef CAPTURE_SOURCE_H
#define CAPTURE_SOURCE_H

#include "image/format.h"

struct source;

/* A call that a source makes, once, if it is still waiting for data at a time of clock_now(). */
struct reminder {
    void (*call)(void *user); /* NULL for none, and once it is made */
    void *user;
    double time;
};

struct source_ops {
    /*
     * Asks for the sensor's mode and starts the stream. `granted` becomes what the source will
     * deliver, which a bridge may make another size, format or stride; see source_agrees(). It
     * may be called again, for another mode.
     *
     * A byte stream with `wanted->codes` follows whichever family of codes it really has. If width
     * and height are 0, the codes give the size, and no frame is lost in finding it.
     */
    bool (*start)(struct source *source, const struct frame_mode *wanted,
                  struct frame_mode *granted, struct error *error);

    /*
     * Waits up to `timeout` seconds for the next whole frame, whose bytes stay valid until the next
     * call. Damaged frames are passed over, and counted in the next one's `lost`. Fails with
     * CAUSE_TIMEOUT, CAUSE_END or CAUSE_INTERRUPTED, saying how much did come.
     */
    bool (*next)(struct source *source, double timeout, struct frame *frame, struct error *error);

    /*
     * Forgets the frames that were begun before now, and ends the last frame's bytes. A byte stream
     * without sync codes forgets nothing, since it would lose its place.
     */
    bool (*flush)(struct source *source, struct error *error);

    void (*close)(struct source *source);
};

/* Back ends embed this as their first member. */
struct source {
    const struct source_ops *ops;
    char name[256]; /* as in messages */
    bool recorded;  /* a file or a pipe: its frames need not follow what is written to the sensor */
    int64_t size;   /* bytes of a regular file; else -1 */
    bool unframed; /* from start(): a byte stream without codes, where a lost byte goes unnoticed */
    bool cut_short;       /* with CAUSE_END: the stream ended inside a frame */
    unsigned lost_at_end; /* with CAUSE_END: frames lost after the last whole one */
    /* From start(): the order that a bridge reads and turns into the granted one. Mostly NULL. */
    const struct pixel_format *reads_as;
    struct reminder reminder; /* the caller's to set; the simulator is never late, and ignores it */
};

/* A V4L2 node; a file, FIFO or other character device; or "-". NULL on failure. */
struct source *source_open(const char *path, struct error *error);

/* The same without V4L2. A file that cannot be opened is STATUS_USAGE. */
struct source *source_open_file(const char *path, struct error *error);

/*
 * Copies up to `most` of the first bytes from source_open_file(), before it is started, and leaves
 * them to be read as frames. A pipe then ends after those bytes, and has their length as its size.
 */
MUST_CHECK bool source_peek(struct source *source, uint8_t *bytes, size_t most, double timeout,
                            size_t *length, struct error *error);

/*
 * Fails with STATUS_USAGE, and the sizes that would fit, if a regular file without codes is empty
 * or not a whole number of frames.
 */
MUST_CHECK bool source_check_length(const struct source *source, const struct frame_mode *mode,
                                    struct error *error);

/*
 * Checks that what a source granted carries what the sensor sends: the same size, and the same
 * samples in a packing or order that we know. `mode` becomes the sensor's mode with the source's
 * format and stride. A disagreement is an error that shows both sides.
 */
MUST_CHECK bool source_agrees(const struct source *source, const struct frame_mode *sensor,
                              const struct frame_mode *granted, struct frame_mode *mode,
                              struct error *error);

#endif
