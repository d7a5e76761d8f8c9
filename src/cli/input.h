/* A raw file named on the command line, and what the options and its sidecar say that it holds. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "base/json.h"
#include "capture/source.h"
#include "cli/options.h"

#define INPUT_OPTIONS                                                                         \
    (TAKES(OPTION_SIZE) | TAKES(OPTION_FORMAT) | TAKES(OPTION_STRIDE) | TAKES(OPTION_RANGE) | \
     TAKES(OPTION_CODES))

enum {
    INPUT_PATIENCE_SECONDS = 86400 /* a pipe's writer may take its time */
};

/*
 * Opens the first operand, without starting it; NULL on failure. Options override the sidecar, and
 * what neither states is 0 in `stated`. The caller releases `sidecar`, whatever the result.
 */
struct source *input_open(const struct invocation *invocation, struct json_object **sidecar,
                          struct frame_mode *stated, struct error *error);

#endif
