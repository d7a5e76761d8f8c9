/* The sensor's automatic loops, such as auto exposure, and the registers that they rewrite. */
#ifndef SENSOR_LOOPS_H
#define SENSOR_LOOPS_H

#include "profile/reading.h"

/* Whether the loop rewrites the register, or one that a write to it sets. */
bool loop_owns(const struct control *loop, const struct reg *reg);

/* Whether the register has live bits, or any loop owns it. */
bool moves_by_itself(const struct profile *profile, const struct reg *reg);

MUST_CHECK bool loop_is_running(const struct control *loop, const struct scope *scope,
                                bool *running, struct error *error);

/* Lists in `names` the running loops that own the register, as "auto_exposure and flicker". */
MUST_CHECK bool loops_owning(const struct reg *reg, const struct scope *scope, struct text *names,
                             struct error *error);

#endif
