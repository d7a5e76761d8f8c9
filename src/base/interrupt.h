/*
 * Signals only set a flag. Work stops at the next check, and unwinds as it does for any error, so
 * that the page, the context, the pins and half-written files are put right on one path.
 */
#ifndef BASE_INTERRUPT_H
#define BASE_INTERRUPT_H

#include "base/error.h"

#include <signal.h>

/* Catches SIGINT, SIGTERM, SIGHUP, SIGQUIT and SIGPIPE. Blocking calls then fail with EINTR. */
void interrupt_catch(void);

/* The first signal caught, or 0. */
int interrupt_signal(void);

/* Fails with CAUSE_INTERRUPTED once a signal was caught. */
MUST_CHECK bool interrupt_check(struct error *error);

/*
 * Holds signals back around a call that may use an I2C adapter. On a signal, USB adapters abandon a
 * transfer half done, or start it over.
 */
void interrupt_defer(sigset_t *before);
void interrupt_resume(const sigset_t *before);

/* For a command whose normal end is a signal, or for clean-up that then raises it again. */
void interrupt_forget(void);

#endif
