/* The value behind any name, as text and as JSON. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include "base/json.h"
#include "profile/reading.h"
#include "sensor/sensor.h"

struct value {
    struct label label; /* a register in hexadecimal, a field in decimal, a control with its unit */
    struct json_object *json; /* a number in base units where it is one; the caller owns it */
};

struct value value_of_reading(const struct reading *reading);

struct value value_of_number(double number);

MUST_CHECK bool value_read(struct sensor *sensor, const struct name *name, enum context context,
                           struct value *value, struct error *error);

#endif
