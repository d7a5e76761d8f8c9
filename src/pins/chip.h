/*
 * The little that differs between libgpiod 1.6 and 2.x. Private to this layer. Failures leave their
 * reason in errno.
 */
#ifndef PINS_CHIP_H
#define PINS_CHIP_H

#include "base/sysfs.h"

#define CHIP_CONSUMER "imagerctl"

struct gpiochip;

struct gpiochip_facts {
    struct fact name, label;
    unsigned lines;
};

struct line_facts {
    struct fact name, consumer;
    bool used;
};

/* NULL on failure. */
struct gpiochip *gpiochip_open(const char *path, struct gpiochip_facts *facts);

/* Asks the kernel afresh, and leaves the line alone. */
MUST_CHECK bool gpiochip_line_facts(struct gpiochip *chip, unsigned offset,
                                    struct line_facts *facts);

/* The first call requests the line as an output with this level. One line for each open chip. */
MUST_CHECK bool gpiochip_drive(struct gpiochip *chip, unsigned offset, bool high);

/* Releases the line too. */
void gpiochip_close(struct gpiochip *chip);

#endif
