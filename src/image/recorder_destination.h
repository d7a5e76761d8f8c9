/* Where frames are to go, and as what kind of file. Failures are STATUS_USAGE. */
#ifndef IMAGE_RECORDER_DESTINATION_H
#define IMAGE_RECORDER_DESTINATION_H

#include "image/encode.h"

struct file_kind {
    const char *name;
    const char *suffixes[2];
    bool holds_many; /* frames follow each other in one file */
    bool takes_quality;
    unsigned bytes_a_pixel; /* that encoding takes, roughly; 0 for little */
    /* NULL for the frame's bytes as they are. */
    bool (*encode)(const struct frame *frame, const struct encoding *encoding, struct text *out,
                   struct error *error);
    /* Each may be NULL: whether the kind can hold a mode, and what goes before the first frame. */
    bool (*check)(const struct frame_mode *mode, struct error *error);
    void (*header)(const struct frame_mode *mode, double fps, struct text *out);
};

/* Every kind in turn; NULL past the last. */
const struct file_kind *file_kind_at(size_t index);

struct destination {
    const char *path; /* "-" is standard output */
    const struct file_kind *kind;
    /* In a numbered name: where its %d or %04d stands, how long that is, and the least digits. */
    size_t number_at, number_length;
    int digits;
};

/* `kind_name` may be NULL, to go by the path's ending. */
MUST_CHECK bool destination_parse(struct destination *destination, const char *path,
                                  const char *kind_name, struct error *error);

bool destination_is_stdout(const struct destination *destination);
bool destination_holds_many(const struct destination *destination);

/* The file for a frame, counted from 1. The caller frees it. */
char *destination_name(const struct destination *destination, unsigned long number);

/* The name of the sidecar that describes a file of raw frames. The caller frees it. */
char *sidecar_name(const char *path);

#endif
