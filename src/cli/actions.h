/* The rig's journal as part of a result. */
#ifndef CLI_ACTIONS_H
#define CLI_ACTIONS_H

#include "base/json.h"
#include "board/board.h"
#include "cli/screen.h"

/* Adds the journal from entry `first` on as "actions", if there are any. */
void put_actions(struct json_object *result, const struct board *board, size_t first);

/* A line for each action, and one for each field that a write changed. */
void show_actions(const struct json_object *result, struct screen *screen);

/* The same, but only in a dry run. */
void show_dry_actions(const struct json_object *result, struct screen *screen);

#endif
