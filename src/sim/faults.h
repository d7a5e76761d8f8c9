/* What can be wrong with a simulated board, as users name it. Failures are STATUS_USAGE. */
#ifndef SIM_FAULTS_H
#define SIM_FAULTS_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum fault_kind {
    FAULT_STUCK_LOW,
    FAULT_STUCK_HIGH,
    FAULT_SHORTED,
    FAULT_SWAPPED,
    FAULT_REVERSED,
    FAULT_SHIFTED,

    FAULT_LUMA_CHROMA,
    FAULT_BYTE_SLIP,
    FAULT_LINE_LENGTH,
    FAULT_FROZEN,
    FAULT_BLACK,
    FAULT_SATURATED,
    FAULT_FLICKER,
    FAULT_DRIFTING,
    FAULT_NO_FRAMES,
    FAULT_DROPS,
    FAULT_NOISE,
    FAULT_CLOCK,

    FAULT_NO_CLOCK,
    FAULT_HELD_IN_RESET,
    FAULT_HELD_IN_STANDBY,
    FAULT_OUTPUTS_OFF,
    FAULT_OTHER_STRAP,
    FAULT_OTHER_CHIP,
    FAULT_SWAPPED_ID,
    FAULT_CHIP_ID,
    FAULT_DRIVER,
    FAULT_BUSY_LINE,
    FAULT_NO_ADAPTER,
    FAULT_NO_PERMISSION,
    FAULT_FLAKY_READS,
    FAULT_FLAKY_BUS,
    FAULT_STUCK_BIT,
    FAULT_FAIL_TRANSFER,
    FAULT_SIGNAL,
    FAULT_SLOW,
    FAULT_KINDS,
};

enum {
    MOST_FAULTS = 16,
    FAULT_TEXT_SIZE = 48,
    MOST_DATA_LINES = 16,
};

/* The options of `shorted` and `fail-transfer`. */
enum {
    SHORTED_OR = 1,
    FAIL_AFTER = 1,
    FAIL_ONWARDS = 2,
};

struct fault {
    enum fault_kind kind;
    int number;                 /* a whole-number argument; for busy-line, an `enum pin` */
    int second;                 /* the other data line, the signal, or a count */
    unsigned options;           /* SHORTED_ or FAIL_ flags */
    double amount;              /* an argument that need not be whole, in base units */
    char text[FAULT_TEXT_SIZE]; /* NAME[=ARGUMENT], which faults_add() takes again */
};

/* In the order in which they were added. Starts as {0}. */
struct faults {
    size_t count;
    struct fault items[MOST_FAULTS];
};

struct fault_name {
    const char *name;
    const char *argument; /* as in a usage line, with | between plain choices; "" for none */
    const char *help;
};

/* By `enum fault_kind`; NULL past the last. */
const struct fault_name *sim_fault_at(size_t index);

/*
 * Takes NAME[=ARGUMENT], or several between spaces; "none" empties the list. Faults of data lines
 * and busy lines add up; any other replaces the last of its name.
 */
MUST_CHECK bool faults_add(struct faults *faults, const char *text, struct error *error);

/* The first of that kind, or NULL. */
const struct fault *fault_find(const struct faults *faults, enum fault_kind kind);

/* What follows the '=', or "". */
const char *fault_argument(const struct fault *fault);

/* 64 well-mixed bits that depend on `seed` alone. */
uint64_t fault_random(uint64_t seed);

#endif
