/* One simulated sensor's registers and pins. Whatever uses its state needs state_enter() first. */
#ifndef SIM_CHIP_H
#define SIM_CHIP_H

#include "profile/expr.h"
#include "sim/state.h"

/* What a chip remembers beside its registers. A reset leaves those before CELL_PAGE alone. */
enum cell {
    CELL_PINS, /* bit i: pin i is asserted */
    CELL_FRAME_NUMBER,
    CELL_PAGE,
    CELL_POINTER,
    CELL_HALF_WRITTEN, /* true while CELL_HIGH_BYTE waits for the rest of CELL_HALF_ADDRESS */
    CELL_HALF_ADDRESS,
    CELL_HIGH_BYTE,
    CELL_LOW_BYTE, /* of the word that was last read */
    CELL_COUNT,
};

struct chip {
    const struct profile *profile;
    unsigned strap; /* the address that the board gives it */
    double clock;

    struct state *state;
    size_t first_word;
    const struct reg **switches; /* the registers that can reset pages or move the address */
    size_t switch_count;
    const double *frame_mean; /* NULL but during chip_end_frame() */
};

size_t chip_word_count(const struct chip *chip);

/* Places the chip at `first_word`, and fills in its part of the zeroed power-on words. */
void chip_lay_out(struct chip *chip, size_t first_word, uint16_t *fresh);
void chip_free(struct chip *chip);

/* Adds to a hash all that gives the chip's words their meaning. */
uint64_t chip_shape(const struct chip *chip, uint64_t hash);

unsigned chip_cell(const struct chip *chip, enum cell cell);
void chip_set_cell(struct chip *chip, enum cell cell, unsigned value);

/* Where it answers, unless it is held in reset. */
unsigned chip_address(const struct chip *chip);

bool chip_pin_asserted(const struct chip *chip, enum pin pin);
void chip_drive_pin(struct chip *chip, enum pin pin, bool high);

/* A whole register of the selected page, as the bus sees it. */
uint32_t chip_read(const struct chip *chip, unsigned address);
MUST_CHECK bool chip_write(struct chip *chip, unsigned address, uint32_t value,
                           struct error *error);

/* For the profile's expressions. */
struct scope chip_scope(struct chip *chip);

/* Takes the profile's each_frame steps, for a frame of that mean brightness. */
MUST_CHECK bool chip_end_frame(struct chip *chip, double mean, struct error *error);

#endif
