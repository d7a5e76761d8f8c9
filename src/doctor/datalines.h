/*
 * Faults of the data lines, from one frame. A line is a bit of the bytes on the port, or a bit of
 * the sample where a bridge has stored more than 8 of them in words or packed them.
 */
#ifndef DOCTOR_DATALINES_H
#define DOCTOR_DATALINES_H

#include "base/json.h"
#include "image/format.h"

enum {
    MOST_LINES = 16
};

enum lines_fault {
    LINES_HEALTHY,
    LINES_CANNOT_TELL,
    LINES_STUCK,
    LINES_SHORTED,
    LINES_SWAPPED,
    LINES_REVERSED,
    LINES_SHIFTED,
};

struct lines_verdict {
    enum lines_fault fault;
    unsigned lines[MOST_LINES]; /* rising: all of a reversed bus, those that a shift left empty */
    unsigned count;
    bool high; /* what a stuck or empty line reads */
    int shift; /* above 0, each bit arrives on a higher line than its own */
    char evidence[200];
};

/* Names a fault only when it is clearly ahead of every other explanation. */
void datalines_examine(const struct frame *frame, struct lines_verdict *verdict);

/* Adds the verdict's finding, if it has one, and the rung "data bus". */
void datalines_report(const struct lines_verdict *verdict, struct json_object *diagnosis);

#endif
