/* Takes out of a document what would tell whose machine it came from. */
#ifndef DOCTOR_ANONYMOUS_H
#define DOCTOR_ANONYMOUS_H

#include "base/json.h"

/*
 * A copy whose strings have no user or host name, and no path outside /dev and /sys. `paths` are
 * those known to occur, which may be relative or hold spaces; any of them may be NULL.
 */
struct json_object *anonymous_copy(struct json_object *value, const char *const *paths,
                                   size_t path_count);

#endif
