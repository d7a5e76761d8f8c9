/* Time, in seconds. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include "base/error.h"

/* CLOCK_MONOTONIC, which V4L2 stamps its buffers with too. */
double clock_now(void);

/* Waits the whole time whatever signals come: for delays that the hardware needs. */
void clock_delay(double seconds);

/* Waits, but fails with CAUSE_INTERRUPTED as soon as a signal asks the program to stop. */
MUST_CHECK bool clock_sleep(double seconds, struct error *error);

#endif
