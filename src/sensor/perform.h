/* Carries a plan out: the only place where registers are written, but for doctor's walking bit. */
#ifndef SENSOR_PERFORM_H
#define SENSOR_PERFORM_H

#include "sensor/plan.h"

/*
 * Each write is read-modify-write and is read back; one that did not stick is STATUS_NO. Actions
 * go into the rig's journal as they are done, or in a dry run instead of that. It stops at the
 * first failure, and the error then says what was and was not written. A signal does not stop it,
 * but for one that comes during a long sleep.
 */
MUST_CHECK bool plan_perform(const struct plan *plan, struct error *error);

/* One write, likewise. `outcome` starts as WRITE_NOT_SENT, and tells how far a failed one got. */
MUST_CHECK bool perform_write(struct sensor *sensor, struct action write,
                              enum write_outcome *outcome, struct error *error);

/* These follow the sensor through a reset by its pin: ask for the address before, and tell after.
 */
MUST_CHECK bool sensor_address_after_reset(struct sensor *sensor, unsigned *address,
                                           struct error *error);
void sensor_was_reset(struct sensor *sensor, unsigned address);

/* Adds to the error of a command that stopped early what it leaves in reset or standby. */
void sensor_explain_leftovers(const struct sensor *sensor, struct error *error);

#endif
