/* What a simulated board consists of, for its back ends. */
#ifndef SIM_PARTS_H
#define SIM_PARTS_H

#include "sim/chip.h"
#include "sim/sim.h"

enum {
    MOST_CHIPS = 8
};

struct sim {
    char name[256]; /* as in messages: "sim:" and the spec */
    struct simchip chips[MOST_CHIPS];
    size_t chip_count;

    struct home home;
    int bus_lock_fd;
    struct state *state;
    uint16_t *fresh;
    size_t word_count;
};

#endif
