/* A simulated board: one more back end of bus, pins and capture, which acts as its profiles say. */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "bus/bus.h"
#include "capture/source.h"
#include "profile/catalog.h"
#include "sim/faults.h"

struct sim;

/*
 * `spec` is what follows "sim:": NAME[@ADDRESS], or several between commas; NAME may be a
 * profile's path. Each spec is a board of its own, whose state lasts between processes and is
 * shared by those that run at once. `clock` is CLKIN in hertz, or 0 for each profile's nominal one.
 */
struct sim *sim_open(const char *spec, struct catalog *catalog, double clock, struct error *error);

/* Cuts one NAME[@ADDRESS] of a spec down to its name. Gives the address, or NULL. */
const char *sim_cut_address(char *item);

/* After its bus, lines and sources are closed. Takes NULL. */
void sim_close(struct sim *sim);

/* The profiles of the chips on the board, in the spec's order; NULL past the last. */
const struct profile *sim_profile(const struct sim *sim, size_t index);

/* Fails as opening a real adapter would, if a fault says so. The board can still be mended. */
MUST_CHECK bool sim_check_adapter(const struct sim *sim, struct error *error);

struct bus *sim_bus(struct sim *sim);

/*
 * The line that is wired to a pin, under whatever name the bench gives it. RESET# reaches every
 * chip; the others reach the chip strapped to `address`, or else the first. `inverted` puts an
 * inverter between line and pin. Levels last between processes.
 */
struct line *sim_line(struct sim *sim, enum pin pin, const char *name, unsigned address,
                      bool inverted);

/*
 * The frames of the chip that answers at `address` now, each by its registers at that moment.
 * They are stamped with the sensor's own timing, and come at once unless `paced`.
 */
struct source *sim_source(struct sim *sim, unsigned address, bool paced, struct error *error);

/* Switches the board off and on: registers, pages, addresses, pins and faults. The scene stays. */
MUST_CHECK bool sim_power_cycle(struct sim *sim, struct error *error);

/* Points the board at a copy of a PNG or JPEG; at the built-in scene again when `path` is NULL. */
MUST_CHECK bool sim_set_scene(struct sim *sim, const char *path, struct error *error);

struct fault_listing {
    struct faults faults;
    unsigned thermometer_writes; /* transfers that gave other-chip more than a register pointer */
};

/*
 * Adds all the faults in `text` (see faults_add()) to the board or, on failure, none. `listing`
 * gets those that act afterwards, which include this process's own from $IMAGERCTL_SIM_FAULT.
 */
MUST_CHECK bool sim_add_faults(struct sim *sim, const char *text, bool dry_run,
                               struct fault_listing *listing, struct error *error);

#endif
