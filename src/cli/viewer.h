/* --stats and --preview: what someone without a screen sees of each frame. */
#ifndef CLI_VIEWER_H
#define CLI_VIEWER_H

#include "cli/figures.h"
#include "cli/session.h"

/* Every function takes NULL for it, and then does nothing. */
struct viewer;

/*
 * NULL when neither option is given. Call it after any session_yield_stdout(). While it keeps
 * updating on a terminal, the cursor rests on an empty line above the view, which is free for a
 * progress line.
 */
struct viewer *viewer_new(struct session *session, const struct invocation *invocation,
                          bool keeps_updating);

/* Fails with STATUS_OUTPUT. */
MUST_CHECK bool viewer_show(struct viewer *viewer, const struct frame *frame, struct error *error);

/* Ends the updates, leaves the last picture, and puts the last frame's "stats" for show_stats(). */
void viewer_finish(struct viewer *viewer, struct json_object *result);

/* Also clears a view that was never finished. */
void viewer_free(struct viewer *viewer);

#endif
