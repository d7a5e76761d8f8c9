/* --tap and --junit: assertions as test cases for prove and for CI servers. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "cli/session.h"

/* Before anything else, so that any failure can be reported. Does nothing without those options. */
MUST_CHECK bool report_begin(struct session *session, const struct invocation *invocation,
                             struct error *error);

/* Whether standard output is TAP, where all other text must be comments. */
bool report_is_tap(const struct session *session);

/* `detail` gives the actual values. */
void report_case(struct session *session, const char *name, bool passed, const char *detail);

/*
 * Completes the reports. `failure` is how the command ended, or NULL; unless failed cases account
 * for it, it becomes a failed case itself.
 */
MUST_CHECK bool report_end(struct session *session, const struct error *failure,
                           struct error *error);

#endif
