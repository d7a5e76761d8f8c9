/* Output lines. Levels here are electrical: true is high. Failures are STATUS_DEVICE. */
#ifndef PINS_PINS_H
#define PINS_PINS_H

#include "base/error.h"

/* A sensor's control inputs. */
enum pin {
    PIN_RESET,
    PIN_STANDBY,
    PIN_OE,
    PIN_COUNT,
};

struct line;

struct line_ops {
    /* The first call requests the line, with this level, and keeps it until `close`. */
    bool (*drive)(struct line *line, bool high, struct error *error);
    /* The level, found without requesting the line. NULL where that cannot be done. */
    bool (*level)(struct line *line, bool *high);
    void (*close)(struct line *line);
};

/* Back ends embed this as their first member. */
struct line {
    const struct line_ops *ops;
    char name[96];  /* as in messages, and the same however it was found: "gpiochip0:17" */
    char user[64];  /* who had the line when it was opened; "" if it was free */
    bool transient; /* the level may not outlast the process */
};

#endif
