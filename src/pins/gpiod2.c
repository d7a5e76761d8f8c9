/* libgpiod 2.x. */
#include "pins/chip.h"

#include "base/memory.h"

#include <errno.h>
#include <gpiod.h>
#include <stdlib.h>

struct gpiochip {
    struct gpiod_chip *handle;
    struct gpiod_line_request *request;
};

struct gpiochip *gpiochip_open(const char *path, struct gpiochip_facts *facts)
{
    struct gpiod_chip *handle = gpiod_chip_open(path);
    if (!handle)
        return NULL;
    struct gpiod_chip_info *info = gpiod_chip_get_info(handle);
    if (!info) {
        int reason = errno;
        gpiod_chip_close(handle);
        errno = reason;
        return NULL;
    }
    facts->name = fact_of(gpiod_chip_info_get_name(info));
    facts->label = fact_of(gpiod_chip_info_get_label(info));
    facts->lines = (unsigned)gpiod_chip_info_get_num_lines(info);
    gpiod_chip_info_free(info);
    struct gpiochip *chip = xcalloc(1, sizeof *chip);
    chip->handle = handle;
    return chip;
}

bool gpiochip_line_facts(struct gpiochip *chip, unsigned offset, struct line_facts *facts)
{
    struct gpiod_line_info *info = gpiod_chip_get_line_info(chip->handle, offset);
    if (!info)
        return false;
    facts->name = fact_of(gpiod_line_info_get_name(info));
    facts->consumer = fact_of(gpiod_line_info_get_consumer(info));
    facts->used = gpiod_line_info_is_used(info);
    gpiod_line_info_free(info);
    return true;
}

static bool request_output(struct gpiochip *chip, unsigned offset, enum gpiod_line_value level)
{
    struct gpiod_line_settings *settings = gpiod_line_settings_new();
    struct gpiod_line_config *lines = gpiod_line_config_new();
    struct gpiod_request_config *request = gpiod_request_config_new();
    if (settings && lines && request &&
        gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT) == 0 &&
        gpiod_line_settings_set_output_value(settings, level) == 0 &&
        gpiod_line_config_add_line_settings(lines, &offset, 1, settings) == 0) {
        gpiod_request_config_set_consumer(request, CHIP_CONSUMER);
        chip->request = gpiod_chip_request_lines(chip->handle, request, lines);
    }
    int reason = errno;
    gpiod_request_config_free(request);
    gpiod_line_config_free(lines);
    gpiod_line_settings_free(settings);
    errno = reason;
    return chip->request != NULL;
}

bool gpiochip_drive(struct gpiochip *chip, unsigned offset, bool high)
{
    enum gpiod_line_value level = high ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
    if (chip->request)
        return gpiod_line_request_set_value(chip->request, offset, level) == 0;
    return request_output(chip, offset, level);
}

void gpiochip_close(struct gpiochip *chip)
{
    if (chip->request)
        gpiod_line_request_release(chip->request);
    gpiod_chip_close(chip->handle);
    free(chip);
}
