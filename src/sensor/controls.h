/* From requests in the user's units to writes in a plan. */
#ifndef SENSOR_CONTROLS_H
#define SENSOR_CONTROLS_H

#include "profile/reading.h"
#include "sensor/plan.h"

struct request {
    const char *text; /* the operand, for messages */
    struct reading asked, reached;
};

/* Needs no hardware. Fails with STATUS_USAGE, saying what the control takes. */
MUST_CHECK bool request_parse(const struct control *control, const char *value,
                              struct reading *asked, struct error *error);

/*
 * Solves the requests together: the result does not depend on their order. Turns off the loops that
 * would undo them. Fills in what each reaches, or fails with STATUS_USAGE and the reachable range.
 */
MUST_CHECK bool plan_controls(struct plan *plan, struct request *requests, size_t count,
                              enum context context, struct error *error);

/* Puts in `marks` the bits that a choice sets, and those that parts `first` to before `end` move.
 */
void control_mark_moves(struct overlay *marks, const struct control *control, size_t first,
                        size_t end, const struct scope *scope);

#endif
