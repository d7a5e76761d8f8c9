/* Linux's GPIO lines, through libgpiod. */
#ifndef PINS_GPIO_H
#define PINS_GPIO_H

#include "pins/pins.h"

/*
 * Finds a line by "CHIP:OFFSET" (the chip by name, number, path or label) or by its own name,
 * which must be unique. It is not requested, so nothing moves. NULL on failure.
 */
struct line *gpio_open(const char *which, struct error *error);

/* Each line of the chips that may be opened, as "CHIP:OFFSET" and its name or "". Requests none. */
void gpio_each_line(void (*visit)(void *user, const char *place, const char *name), void *user);

#endif
