/* What a simulated board consists of, for its back ends. */
#ifndef SIM_PARTS_H
#define SIM_PARTS_H

#include "sim/chip.h"
#include "sim/sim.h"

enum {
    MOST_CHIPS = 8
};

/* The state's first words, which come before those of the chips. */
enum board_word {
    BOARD_FAULT_EDITION, /* changes whenever the faults do */
    BOARD_DICE,          /* how many draws the flaky faults have made */
    BOARD_THERMOMETER_WRITES,
    BOARD_THERMOMETER_POINTER,
    BOARD_FAULT_TEXT, /* a character a word, and then a 0 */
    BOARD_WORDS = BOARD_FAULT_TEXT + MOST_FAULTS * FAULT_TEXT_SIZE,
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

    struct faults faults; /* the board's and this process's, as of the last sim_enter() */
    int fault_edition;    /* -1 until they are loaded */
    uint64_t transfers, events;
};

/* state_enter(), which also brings `faults` up to date. */
MUST_CHECK bool sim_enter(struct sim *sim, struct error *error);

/* Adds 1 to a word, between sim_enter() and state_leave(). */
void sim_count_up(struct sim *sim, enum board_word word);

/* Counts a transfer or a frame, and raises the signal if a fault asks for one now. */
void sim_count_event(struct sim *sim);

#endif
