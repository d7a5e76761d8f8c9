/* A comparison in words, for `diff` and `dump --watch`. */
#ifndef CLI_DIFFERENCES_H
#define CLI_DIFFERENCES_H

#include "base/json.h"
#include "cli/screen.h"

/* Shows what compare() put into `result`, with `margin` at the start of each line. */
void show_differences(const struct json_object *result, const char *margin, struct screen *screen);

#endif
