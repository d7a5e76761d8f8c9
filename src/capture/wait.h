/* Waiting for a source's bytes. Private to this layer. */
#ifndef CAPTURE_WAIT_H
#define CAPTURE_WAIT_H

#include "capture/source.h"

/*
 * Waits until there is data, an end or an error to read, and gives poll()'s events. Looks once even
 * after `deadline`, a clock_now() time. Fails with CAUSE_TIMEOUT or CAUSE_INTERRUPTED, in words
 * that the caller adds to. `reminder` may be NULL.
 */
MUST_CHECK bool wait_readable(int fd, double deadline, struct reminder *reminder, short *events,
                              struct error *error);

#endif
