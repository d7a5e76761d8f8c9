/* What `set` does, for the commands that take --set too. */
#ifndef CLI_SET_H
#define CLI_SET_H

#include "cli/command.h"

/* Resolves every NAME=VALUE, and only then writes them. Adds what controls reached to `result`. */
MUST_CHECK bool set_values(struct sensor *sensor, const char *const *operands, size_t count,
                           const struct aim *aim, struct json_object *result, struct error *error);

#endif
