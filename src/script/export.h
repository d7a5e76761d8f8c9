/* Writes, sleeps and pin changes, as text for `run`, for other programs, and for drivers. */
#ifndef SCRIPT_EXPORT_H
#define SCRIPT_EXPORT_H

#include "base/json.h"
#include "base/text.h"
#include "sensor/sensor.h"

enum {
    EXPORT_FORMAT = 1 /* of every kind but scripts, which have SCRIPT_FORMAT */
};

struct export_job {
    const struct sensor *sensor; /* gives the profile, and the bus and address to start from */

    /*
     * A write sends `written`. It moves the chip to its other address only where `before` differs
     * in that bit; otherwise the kinds that can do so leave the bit as they find it.
     */
    const struct action *actions;
    size_t count;

    const char *remarks; /* lines of any text, for the opening comment */
};

struct export_kind {
    const char *name;
    void (*write)(const struct export_job *job, struct text *out);
};

extern const struct export_kind script_export, ini_export, c_export, shell_export, csv_export;

/* The registers of a dump (see sensor/dump.h) as CSV, with their defaults. */
void export_dump_table(const struct json_object *dump, bool simulated, struct text *out);

#endif
