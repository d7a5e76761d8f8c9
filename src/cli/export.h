/* --as, for `dump` and for dry runs. While session->export is set, it is all that is printed. */
#ifndef CLI_EXPORT_H
#define CLI_EXPORT_H

#include "cli/session.h"

/* Ends in NULL. Beside these, --as takes json and text. */
extern const struct export_kind *const export_kinds[];

/* Before the command: checks --as, if the command exports. */
MUST_CHECK bool export_begin(struct session *session, const struct invocation *invocation,
                             struct error *error);

/* Keeps what a result says its controls were asked and reached, for the opening comment. */
void export_remember(struct session *session, const struct json_object *result);

/* After the command has succeeded: puts the text into `result`, as "export". */
MUST_CHECK bool export_end(struct session *session, const struct invocation *invocation,
                           struct json_object *result, struct error *error);

#endif
