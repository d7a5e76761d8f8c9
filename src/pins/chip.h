/*
 * The little that differs between libgpiod 1.6 and 2.x. Private to this layer. Failures leave their
 * reason in errno.
 */
#ifndef PINS_CHIP_H
#define PINS_CHIP_H

#include "base/sysfs.h"

#define CHIP_CONSUMER "imagerctl"

struct chip;

struct chip_facts {
    struct fact name, label;
    unsigned lines;
};

struct line_facts {
    struct fact name, consumer;
    bool used;
};

/* NULL on failure. */
struct chip *chip_open(const char *path, struct chip_facts *facts);

/* Asks the kernel afresh, and leaves the line alone. */
MUST_CHECK bool chip_line_facts(struct chip *chip, unsigned offset, struct line_facts *facts);

/* The first call requests the line as an output with this level. One line for each open chip. */
MUST_CHECK bool chip_drive(struct chip *chip, unsigned offset, bool high);

/* Releases the line too. */
void chip_close(struct chip *chip);

#endif
