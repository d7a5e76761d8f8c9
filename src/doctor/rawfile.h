/* Examines a raw capture offline: its layout first, and then its frames. */
#ifndef DOCTOR_RAWFILE_H
#define DOCTOR_RAWFILE_H

#include "base/json.h"
#include "capture/source.h"

struct raw_file {
    const char *path;
    struct source *source;       /* open, but not started */
    struct json_object *sidecar; /* or NULL */
    struct frame_mode stated;    /* by the sidecar and the user; 0 where by neither */
    bool layout_given;           /* the user stated the size or the format */
    bool range_given;
    double timeout;
    long skip;
};

/*
 * Adds rungs to a diagnosis that was begun, and the keys "size", "format", "range", "cannot_tell"
 * and "decode". Findings are no failure; a file too short to judge is.
 */
MUST_CHECK bool raw_file_diagnose(const struct raw_file *file, struct json_object *diagnosis,
                                  struct error *error);

#endif
