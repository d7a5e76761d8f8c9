/* What frames show of a fault: the rungs "data bus" and "picture". */
#ifndef DOCTOR_PICTURE_H
#define DOCTOR_PICTURE_H

#include "doctor/diagnosis.h"
#include "image/format.h"

struct picture_facts {
    double row_time, exposure; /* in seconds; 0 where unknown */
    bool pattern;              /* a test pattern is on, so frames may repeat */
    bool live;                 /* from a sensor now, not from a file */
    bool skip_lines;           /* the caller sees to the rung "data bus" itself */
};

/* Frames in the order of their taking. It holds a copy of the last, and summaries of a few. */
struct evidence;

#define AUTO_EVIDENCE CLEANUP(evidence_release)

struct evidence *evidence_new(void) ALLOCATES;
void evidence_release(struct evidence **evidence);

/* The frame has passed frame_mode_check(). One of another size or format starts afresh. */
void evidence_add(struct evidence *evidence, const struct frame *frame);

/* NULL before the first frame. Valid until the next. */
const struct frame *evidence_last(const struct evidence *evidence);

/* Adds the rungs "data bus" and "picture", with their findings. */
void evidence_diagnose(const struct evidence *evidence, const struct picture_facts *facts,
                       struct json_object *diagnosis);

#endif
