#include "cli/input.h"

#include "base/units.h"
#include "board/sidecar.h"

#include <limits.h>
#include <string.h>

static bool parse_size(const char *text, struct frame_mode *mode, struct error *error)
{
    size_t digits = strcspn(text, "xX");
    AUTO_FREE char *first = xstrndup(text, digits);
    uint32_t width;
    uint32_t height;
    if (!text[digits] || !parse_unsigned(first, &width, error) ||
        !parse_unsigned(text + digits + 1, &height, error))
        return fail(error, STATUS_USAGE, "--size takes WIDTHxHEIGHT, such as 640x480, not '%s'",
                    text);
    mode->width = width;
    mode->height = height;
    return frame_size_check(width, height, error) || fail_prefix(error, "--size");
}

static bool parse_mode(const struct invocation *invocation, struct frame_mode *mode,
                       struct error *error)
{
    const char *const *values = invocation->values;
    const struct frame_mode saved = *mode;
    if (values[OPTION_FORMAT]) {
        mode->format = pixel_format_find(values[OPTION_FORMAT], error);
        if (!mode->format)
            return fail_prefix(error, "--format");
    }
    if (values[OPTION_CODES]) {
        mode->codes = CODES_BT656;
        mode->width = mode->height = 0;
    }
    if (values[OPTION_SIZE] && !parse_size(values[OPTION_SIZE], mode, error))
        return false;
    if (values[OPTION_RANGE] && !range_parse(values[OPTION_RANGE], &mode->full_range, error))
        return fail_prefix(error, "--range");

    /* A saved stride is for rows of the saved length. */
    if (saved.format && frame_row_bytes(mode) != frame_row_bytes(&saved))
        mode->stride = 0;
    long stride = (long)mode->stride;
    if (!option_number(invocation, OPTION_STRIDE, 1, INT_MAX, &stride, error))
        return false;
    mode->stride = (size_t)stride;
    return !mode->format || !mode->width || frame_mode_check(mode, error);
}

struct source *input_open(const struct invocation *invocation, struct json_object **sidecar,
                          struct frame_mode *stated, struct error *error)
{
    const char *path = invocation->operands[0];
    struct source *source = source_open_file(path, error);
    *stated = (struct frame_mode){0};
    if (!source ||
        (sidecar_load(path, sidecar, stated, error) && parse_mode(invocation, stated, error)))
        return source;
    source->ops->close(source);
    return NULL;
}
