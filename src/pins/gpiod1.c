/* libgpiod 1.6. */
#include "pins/chip.h"

#include "base/memory.h"

#include <gpiod.h>
#include <stdlib.h>

struct gpiochip {
    struct gpiod_chip *handle;
};

struct gpiochip *gpiochip_open(const char *path, struct gpiochip_facts *facts)
{
    struct gpiod_chip *handle = gpiod_chip_open(path);
    if (!handle)
        return NULL;
    facts->name = fact_of(gpiod_chip_name(handle));
    facts->label = fact_of(gpiod_chip_label(handle));
    facts->lines = gpiod_chip_num_lines(handle);
    struct gpiochip *chip = xcalloc(1, sizeof *chip);
    chip->handle = handle;
    return chip;
}

bool gpiochip_line_facts(struct gpiochip *chip, unsigned offset, struct line_facts *facts)
{
    struct gpiod_line *line = gpiod_chip_get_line(chip->handle, offset);
    if (!line)
        return false;
    facts->name = fact_of(gpiod_line_name(line));
    facts->consumer = fact_of(gpiod_line_consumer(line));
    facts->used = gpiod_line_is_used(line);
    return true;
}

bool gpiochip_drive(struct gpiochip *chip, unsigned offset, bool high)
{
    struct gpiod_line *line = gpiod_chip_get_line(chip->handle, offset);
    if (!line)
        return false;
    if (gpiod_line_is_requested(line))
        return gpiod_line_set_value(line, high) == 0;
    return gpiod_line_request_output(line, CHIP_CONSUMER, high) == 0;
}

void gpiochip_close(struct gpiochip *chip)
{
    gpiod_chip_close(chip->handle);
    free(chip);
}
