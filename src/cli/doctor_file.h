/* doctor on a raw capture, offline. */
#ifndef CLI_DOCTOR_FILE_H
#define CLI_DOCTOR_FILE_H

#include "cli/command.h"

/* Adds to a diagnosis that was begun. Findings are no failure; a file too short to judge is. */
MUST_CHECK bool doctor_file(struct session *session, const struct invocation *invocation,
                            struct json_object *result, struct error *error);

/* What the data cannot tell, and the decode command to use. Shows nothing without a file. */
void show_layout(const struct json_object *result, struct screen *screen);

#endif
