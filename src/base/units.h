/* Numbers as users type them and read them. Nothing here depends on the locale. */
#ifndef BASE_UNITS_H
#define BASE_UNITS_H

#include "base/error.h"

#include <stdint.h>

enum unit {
    UNIT_NONE,
    UNIT_SECONDS,
    UNIT_HERTZ,
    UNIT_FPS, /* hertz, shown as a plain number */
    UNIT_VOLTS,
    UNIT_PERCENT, /* kept as typed: 75% is 75 */
};

/* In base units. */
struct quantity {
    double value;
    enum unit unit;
};

/*
 * A whole string as decimal, 0x hexadecimal or 0b binary. A decimal number with a leading zero is
 * refused, since C tools read it as octal and people do not. Failures here are STATUS_USAGE.
 */
MUST_CHECK bool parse_unsigned(const char *string, uint32_t *value, struct error *error);

/*
 * A number with no sign and an optional unit ("10ms", "10 MS", "54MHz", "0x20", "1e-3") at the
 * start of `*cursor`, which moves past it.
 */
MUST_CHECK bool scan_quantity(const char **cursor, struct quantity *quantity, struct error *error);

/*
 * A whole string as a quantity in `unit`, with an optional sign; "1/100s" is a fraction. A time
 * or a voltage needs its unit, unless it is 0. Hertz and percent may go without.
 */
MUST_CHECK bool parse_quantity(const char *string, enum unit unit, double *value,
                               struct error *error);

/* "s", "Hz", "fps", "V", "%" or "". */
const char *unit_symbol(enum unit unit);

/* Returned by value, so that it can stand in an argument list: show_quantity(...).text */
struct shown {
    char text[48];
};

/* With a fitting prefix and eight digits at most ("62.074074us"). parse_quantity() reads it. */
struct shown show_quantity(double value, enum unit unit);

/* The same to five digits, for sentences. */
struct shown show_rounded(double value, enum unit unit);

#endif
