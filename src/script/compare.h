/* What differs between two states of one kind of sensor: by control, register and field. */
#ifndef SCRIPT_COMPARE_H
#define SCRIPT_COMPARE_H

#include "sensor/dump.h"

struct comparison {
    const struct profile *profile;
    const struct overlay *from, *to;
    double clock;                 /* for the controls of both sides */
    const struct selection *only; /* the bits to compare; NULL for all */
    bool with_counters;           /* and triggers */
    bool with_loops;              /* what a loop moves that is known to run on either side */
    bool from_may_be_partial;     /* what it lacks is only counted, as "not_compared" */
};

/*
 * Adds to `result`, and gives whether any of the lists holds anything:
 *   "controls"              name, from, to; and "context" where that is not the active one
 *   "registers"             page, address, name, place, from, to, and their "fields" that differ
 *   "only_from", "only_to"  registers that the other side lacks
 *   "left_out"              how many registers have differences that are not listed
 */
bool compare(const struct comparison *comparison, struct json_object *result);

#endif
