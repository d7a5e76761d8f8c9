/* What a profile says of a sensor, a register, a field or a control, as JSON. */
#ifndef CLI_ENTRIES_H
#define CLI_ENTRIES_H

#include "base/json.h"
#include "profile/names.h"

/* Each appends objects with "sensor", "kind", "name" and "doc", and whatever else is known. */
void add_sensor_entry(struct json_object *entries, const struct profile *profile);
void add_name_entries(struct json_object *entries, const struct profile *profile,
                      const struct name *name);

void add_preset_entry(struct json_object *entries, const struct profile *profile,
                      const struct procedure *preset, bool brief);

/* Those four keys alone, and "address", for a list of search results. */
void add_brief_entry(struct json_object *entries, const struct profile *profile, const char *text,
                     const struct name *name);

/* "" where there is none. */
const char *name_doc(const struct name *name);

#endif
