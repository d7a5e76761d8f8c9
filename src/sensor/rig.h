/* What surrounds a sensor: its bus, its pins, how the user wants them used, and what was done. */
#ifndef SENSOR_RIG_H
#define SENSOR_RIG_H

#include "base/notes.h"
#include "bus/bus.h"
#include "profile/profile.h"

enum action_kind {
    ACTION_WRITE,
    ACTION_SLEEP,
    ACTION_PIN,
};

/* One thing done to the hardware, or to be done. */
struct action {
    enum action_kind kind;

    const struct reg *reg;
    uint32_t mask, value;            /* the bits asked for, in place */
    uint32_t before, written, after; /* once done: the word found, sent and read back */
    bool unread;     /* a whole word, sent with no read before or after: only `written` is known */
    bool must_stick; /* the profile does not know these bits, but the user expects them to hold */

    double seconds;

    enum pin pin;
    bool asserted;
};

struct wiring {
    struct line *line; /* NULL where the pin is not wired */
    bool inverted;     /* between the line and the sensor */
    bool driven;       /* by this process, to `asserted` */
    bool asserted;
};

struct rig {
    struct bus *bus;
    const struct overlay *saved; /* where the bus is a saved dump, its registers; else NULL */
    struct wiring pins[PIN_COUNT];
    struct notes notes;
    struct notes trace; /* takes a line for each transfer and pin change */
    bool force;
    bool dry_run;    /* actions are only entered in the journal */
    bool rehearsing; /* in a dry run of which nothing is said or kept */
    bool locked;
    bool keeps_lock;  /* for a script, which has the bus from its first line to its last */
    unsigned changes; /* writes and pin moves that reached the hardware, or may have */
    unsigned retries; /* transfers that failed and then worked */

    struct action *journal;
    size_t journal_length;
};

/* "RESET#", and "reset" as in the option's name. */
const char *pin_title(enum pin pin);
const char *pin_word(enum pin pin);

/* How long to wait for another process. */
MUST_CHECK bool rig_patience(double *seconds, struct error *error);

/* Both do nothing when the bus is already that way. */
MUST_CHECK bool rig_lock(struct rig *rig, struct error *error);
void rig_unlock(struct rig *rig);

/* Fails on a saved dump, which cannot do `what`: "take writes". */
MUST_CHECK bool rig_check_live(const struct rig *rig, const char *what, struct error *error);

/* Fails unless the pin is wired and its line is free. Nothing moves. */
MUST_CHECK bool rig_check_pin(const struct rig *rig, enum pin pin, struct error *error);

/* False where the pin's level cannot be known without requesting its line. */
bool rig_pin_known(const struct rig *rig, enum pin pin, const struct pin_facts *facts,
                   bool *asserted);

/* Drives the pin, holds its line from then on, and waits as long as `facts` ask. */
MUST_CHECK bool rig_drive(struct rig *rig, enum pin pin, const struct pin_facts *facts,
                          bool asserted, struct error *error);

MUST_CHECK bool rig_sleep(struct rig *rig, double seconds, struct error *error);

void rig_record(struct rig *rig, const struct action *action);

/*
 * Adds to the error how far a file got. `last_effective` is a line, or 0; `doubtful` is the line
 * that failed if `changes` moved during it, or 0.
 */
void explain_progress(const char *file, unsigned last_effective, unsigned doubtful,
                      struct error *error);

/* Lets go of the lines and the bus. */
void rig_close(struct rig *rig);

#endif
