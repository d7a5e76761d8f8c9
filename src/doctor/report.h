/* One file for a bug report: a diagnosis, versions, the registers and a frame. */
#ifndef DOCTOR_REPORT_H
#define DOCTOR_REPORT_H

#include "base/json.h"
#include "base/outfile.h"
#include "board/board.h"

/* Fills `object` with the frame's mode, as in a sidecar, and its bytes as lines of base64. */
void report_put_frame(struct json_object *object, const struct frame *frame);

/*
 * Writes and commits the report, with the registers if the board has a sensor that gives them.
 * A bus that fails only then becomes a finding.
 * `frame` is from report_put_frame(), or empty. `input` is the raw file examined, or NULL.
 */
MUST_CHECK bool report_save(struct outfile *file, struct board *board,
                            struct json_object *diagnosis, struct json_object *frame,
                            const char *input, struct error *error);

#endif
