/* An identified sensor, and reading it. Writes go through a plan: see plan.h and perform.h. */
#ifndef SENSOR_SENSOR_H
#define SENSOR_SENSOR_H

#include "profile/expr.h"
#include "sensor/chip.h"
#include "sensor/overlay.h"

struct sensor {
    struct rig *rig;
    const struct profile *profile;
    struct chip chip;
    double clock; /* CLKIN, in hertz */
    bool clock_assumed;

    struct overlay cache; /* each entry is stamped with the moment of its read */
    unsigned moment;
    struct overlay pretended; /* the writes of a dry run, which later reads show */
    bool pretended_reset;
    struct overlay holds; /* by register, the pages that our writes to it may be holding in reset */
};

/* Takes over an identified chip. `clock` is 0 for the profile's nominal one. */
struct sensor *sensor_new(const struct chip *chip, const struct profile *profile, double clock);

/* Does not restore the page: call sensor_release() first. Takes NULL. */
void sensor_free(struct sensor *sensor);

/* Restores the page, and assumes nothing of what was read: a kernel driver may be next to act. */
MUST_CHECK bool sensor_step_aside(struct sensor *sensor, struct error *error);

/* The same, and lets other processes use the bus until the next access takes it again. */
MUST_CHECK bool sensor_release(struct sensor *sensor, struct error *error);

/* Between these two, all is a dry run of which nothing is said or kept. They may nest. */
struct rehearsal {
    struct sensor *sensor;
    struct overlay pretended;
    struct notes notes;
    size_t journal_length;
    bool dry_run, rehearsing, pretended_reset;
};

struct rehearsal rehearsal_begin(struct sensor *sensor);
void rehearsal_end(struct rehearsal *rehearsal);

/* Time has passed: sensor_read() will ask the chip again. */
void sensor_refresh(struct sensor *sensor);

/* Anything may have changed, the page too, as after a reset. */
void sensor_forget(struct sensor *sensor);

/* False only for a register that a saved dump lacks. Reading one is CAUSE_NOT_SAVED. */
bool sensor_has(const struct sensor *sensor, const struct reg *reg);

/* A register as it is now. The page register reads as the page that the sensor was found on. */
MUST_CHECK bool sensor_read(struct sensor *sensor, const struct reg *reg, uint32_t *value,
                            struct error *error);

/* The same, but an earlier read will do for a register that only we change. */
MUST_CHECK bool sensor_recall(struct sensor *sensor, const struct reg *reg, uint32_t *value,
                              struct error *error);

/*
 * Reads these registers, given in the profile's order, in bursts, so that sensor_read() then has
 * them. A burst covers listed neighbours only, and never the page or low-byte register.
 */
MUST_CHECK bool sensor_fetch(struct sensor *sensor, const struct reg *const *regs, size_t count,
                             struct error *error);

/* Takes the bus, and fails while the profile says that the register's page is held in reset. */
MUST_CHECK bool sensor_reach(struct sensor *sensor, const struct reg *reg, struct error *error);

/* Evaluates against sensor_read(). */
struct scope sensor_scope(struct sensor *sensor, enum context context);

/* Says that the clock is assumed, if it is and `uses` has USES_CLOCK. */
void sensor_mention_clock(const struct sensor *sensor, unsigned uses);

#endif
