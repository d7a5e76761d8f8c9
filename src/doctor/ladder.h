/* Examines a bench from the adapter up to the picture, and puts back whatever that changes. */
#ifndef DOCTOR_LADDER_H
#define DOCTOR_LADDER_H

#include "board/board.h"
#include "doctor/diagnosis.h"

struct ladder_request {
    const char *context; /* "a", "b" or "current"; NULL for the active one, else the snapshot's */
    long skip;           /* these two as in struct shoot_request */
    double timeout;
    bool reset;
    void (*progress)(void *user); /* called after each rung */
    void *user;
    struct json_object *frame; /* unless NULL, gets one frame as a report holds it */
};

/*
 * Adds every rung to the diagnosis, and "size" and "format" once they are known. A fault of the
 * bench is a finding and no failure: this fails only on bad usage or a signal.
 */
MUST_CHECK bool ladder_climb(struct board *board, const struct ladder_request *request,
                             struct json_object *diagnosis, struct error *error);

#endif
