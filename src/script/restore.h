/* Brings a sensor to the state in a saved dump, in an order that is safe. See imagerctl(1). */
#ifndef SCRIPT_RESTORE_H
#define SCRIPT_RESTORE_H

#include "script/saved.h"
#include "sensor/dump.h"
#include "sensor/plan.h"

/* Adds the writes for the plan's sensor, which is of the dump's profile. Checks no rules. */
MUST_CHECK bool restore_plan(struct plan *plan, const struct saved_dump *saved,
                             struct error *error);

/*
 * The same with no sensor at hand: sleeps, and writes with a whole word in `written` (`mask` and
 * `value` say which bits matter). Only registers of the dump are written, so a loop whose switch
 * the dump lacks is not stopped. An address swap is 0 in `written`. The caller frees the list.
 */
MUST_CHECK bool restore_actions(const struct saved_dump *saved, struct action **actions,
                                size_t *count, struct error *error);

/* Reads the whole of each selected register, in bursts. */
MUST_CHECK bool saved_from_sensor(struct sensor *sensor, struct selection *selection,
                                  struct saved_dump *saved, struct error *error);

#endif
