/* From bench settings to an open bus, pins, sensor and frame source, each opened when first needed.
 */
#ifndef BOARD_BOARD_H
#define BOARD_BOARD_H

#include "board/bench.h"
#include "capture/source.h"
#include "profile/catalog.h"
#include "sensor/sensor.h"
#include "sim/sim.h"

/* Starts as {0}; the rig's notes, trace, force and dry_run are the caller's to set. */
struct board {
    struct bench bench;
    struct rig rig;
    struct catalog *catalog;
    unsigned address; /* 0 when not given */
    double clock;     /* 0 when not given */
    bool read_only;   /* the command will write nothing, which can shorten identification */

    /* Sets the rig's bus and `sensor` from a file. The layer that reads dumps supplies it. */
    bool (*open_saved)(struct board *board, const char *path, struct error *error);
    const char *saved_page; /* for a dump that does not say its page, or NULL */

    struct sim *sim; /* NULL on a real bus */
    struct sensor *sensor;
};

/* Loads and checks the settings, and touches no hardware. */
MUST_CHECK bool board_init(struct board *board, const char *const flags[SETTING_COUNT],
                           struct error *error);

/* Restores the page, which can fail. Then board_free() cannot. */
MUST_CHECK bool board_finish(struct board *board, struct error *error);
void board_free(struct board *board);

/* Whether the bench's bus is a saved dump. Opening that gives the board its sensor too. */
bool board_is_saved(const struct board *board);

/* Opens the bench's bus, unless it is open. */
MUST_CHECK bool board_bus(struct board *board, struct error *error);

/* Closes the bus that is open, if any, and opens this one. Only while there is no sensor. */
MUST_CHECK bool board_use_bus(struct board *board, const char *which, struct error *error);

/* The profile that --sensor names, or NULL without that setting. */
MUST_CHECK bool board_wanted_profile(struct board *board, const struct profile **profile,
                                     struct error *error);

/* The same, or else the simulator's or saved dump's; or NULL. Sends nothing. */
MUST_CHECK bool board_named_profile(struct board *board, const struct profile **profile,
                                    struct error *error);

/* Finds the lines of the pins that the bench names, requesting none. After board_bus(). */
MUST_CHECK bool board_pins(struct board *board, struct error *error);

/* The bench's frame source, which the caller closes. `paced` asks a simulator for real time. */
struct source *board_source(struct board *board, bool paced, struct error *error);

/* Fails unless there is something for board_source() to open. After board_bus(). */
MUST_CHECK bool board_need_source(const struct board *board, struct error *error);

#endif
