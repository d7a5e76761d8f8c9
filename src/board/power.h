/* Reset and standby, by pin or by register. */
#ifndef BOARD_POWER_H
#define BOARD_POWER_H

#include "board/survey.h"

enum means {
    MEANS_ANY, /* by pin where one is wired, else by register */
    MEANS_SOFT,
    MEANS_HARD,
};

/*
 * `means` becomes the one used. By pin, both work on a sensor that does not answer yet, and fail
 * unless it answers afterwards; a dry run may then leave `board->sensor` NULL.
 */
MUST_CHECK bool power_reset(struct board *board, enum means *means, struct error *error);
MUST_CHECK bool power_standby(struct board *board, bool standby, enum means *means,
                              struct error *error);

/* What the registers and any pin whose level is known say: "on", "standby" or "reset". */
MUST_CHECK bool power_state(struct board *board, const char **state, struct error *error);
MUST_CHECK bool power_state_by_registers(struct sensor *sensor, const char **state,
                                         struct error *error);

/* For a sensor that does not answer: what all the sensors that it could be agree on. */
MUST_CHECK bool power_agree_on_pin(const struct lookout *lookout, enum pin pin,
                                   struct pin_facts *agreed, struct error *error);

#endif
