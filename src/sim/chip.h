/* One simulated sensor's registers and pins. Whatever uses its state needs state_enter() first. */
#ifndef SIM_CHIP_H
#define SIM_CHIP_H

#include "profile/expr.h"
#include "sim/faults.h"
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

struct simchip {
    const struct profile *profile;
    unsigned strap; /* the address that the board gives it */
    double clock;
    const struct faults *faults; /* the board's */

    struct state *state;
    size_t first_word;
    const struct reg **switches; /* the registers that can reset pages or move the address */
    size_t switch_count;
    const double *frame_mean; /* NULL but during simchip_end_frame() */
};

size_t simchip_word_count(const struct simchip *chip);

/* Places the chip at `first_word`, and fills in its part of the zeroed power-on words. */
void simchip_lay_out(struct simchip *chip, size_t first_word, uint16_t *fresh);
void simchip_free(struct simchip *chip);

/* Adds to a hash all that gives the chip's words their meaning. */
uint64_t simchip_shape(const struct simchip *chip, uint64_t hash);

unsigned simchip_cell(const struct simchip *chip, enum cell cell);
void simchip_set_cell(struct simchip *chip, enum cell cell, unsigned value);

/* Where it answers, unless it is held in reset. */
unsigned simchip_address(const struct simchip *chip);

/* What a pulse on RESET# does. */
void simchip_reset(struct simchip *chip);

bool simchip_pin_asserted(const struct simchip *chip, enum pin pin);
void simchip_drive_pin(struct simchip *chip, enum pin pin, bool high);

/* A whole register of the selected page, as the bus sees it. */
uint32_t simchip_read(const struct simchip *chip, unsigned address);
MUST_CHECK bool simchip_write(struct simchip *chip, unsigned address, uint32_t value,
                              struct error *error);

/* For the profile's expressions. */
struct scope simchip_scope(struct simchip *chip);

/* Takes the profile's each_frame steps, for a frame of that mean brightness. */
MUST_CHECK bool simchip_end_frame(struct simchip *chip, double mean, struct error *error);

#endif
