/* `dump --watch`. */
#ifndef CLI_WATCH_H
#define CLI_WATCH_H

#include "cli/session.h"
#include "sensor/dump.h"

/* Prints changes in the board's sensor until a signal comes, which is success. */
MUST_CHECK bool watch(struct session *session, const struct invocation *invocation,
                      struct selection *selection, struct error *error);

#endif
