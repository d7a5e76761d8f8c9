/* A better error for a name that is no slip of the finger, but another sensor's control. */
#ifndef CLI_LACKING_H
#define CLI_LACKING_H

#include "cli/command.h"

/* Rewrites a CAUSE_UNKNOWN_NAME failure where that is so. It loads all profiles, which is slow. */
void explain_lacking_control(struct board *board, const struct invocation *invocation,
                             struct error *error);

#endif
