#include "base/interrupt.h"
#include "base/units.h"
#include "board/sidecar.h"
#include "cli/clip.h"

#include <limits.h>
#include <string.h>

static const double default_timeout = 86400; /* a pipe's writer may take its time */
static const double glance_timeout = 0.05;

struct input {
    struct source *source;
    struct frame_mode mode;
    double timeout;
};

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

/* Options override what `mode` has from a sidecar. */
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
    if (!mode->format || (!mode->width && !mode->codes))
        return fail(error, STATUS_USAGE,
                    "%s has no sidecar to say what it holds\n"
                    "give --format, and --size or --codes: --size 640x480 --format uyvy",
                    invocation->operands[0]);

    /* A saved stride is for rows of the saved length. */
    if (saved.format && frame_row_bytes(mode) != frame_row_bytes(&saved))
        mode->stride = 0;
    long stride = (long)mode->stride;
    if (!option_number(invocation, OPTION_STRIDE, 1, INT_MAX, &stride, error))
        return false;
    mode->stride = (size_t)stride;
    return !mode->width || frame_mode_check(mode, error);
}

static bool open_input(struct input *input, struct clip *clip, struct error *error)
{
    const char *path = clip->invocation->operands[0];
    struct frame_mode wanted = {0};
    input->timeout = clip->timeout > 0 ? clip->timeout : default_timeout;
    input->source = source_open_file(path, error);
    return input->source && sidecar_load(path, &clip->sidecar, &wanted, error) &&
           parse_mode(clip->invocation, &wanted, error) &&
           input->source->ops->start(input->source, &wanted, &input->mode, error) &&
           source_check_length(input->source, &input->mode, error) &&
           clip_accepts(clip, &input->mode, error);
}

static bool next_frame(void *user, struct frame *frame, struct error *error)
{
    struct input *input = user;
    return input->source->ops->next(input->source, input->timeout, frame, error);
}

static bool skip_frames(struct input *input, long count, struct error *error)
{
    struct frame frame;
    for (long i = 0; i < count; i++)
        if (!interrupt_check(error) || !next_frame(input, &frame, error))
            return false;
    return true;
}

static void mention_the_rest(struct source *source, const struct notes *notes)
{
    struct frame frame;
    struct error end;
    if (source->ops->next(source, glance_timeout, &frame, &end))
        note(notes,
             "%s holds more frames; this is the first\n"
             "choose one with --skip N, or write all to frame-%%04d.jpg, .y4m or .mjpeg",
             source->name);
    else if (source->unframed && source->cut_short)
        note(notes, "%s goes on for part of a frame: check the size and the format", source->name);
}

static bool convert(struct input *input, struct clip *clip, struct error *error)
{
    bool counted = clip->invocation->values[OPTION_COUNT_FRAMES];
    if (!counted && clip->destination.path && destination_holds_many(&clip->destination))
        clip->count = 0;
    const struct feed feed = {next_frame, input, input->source,
                              .saved = json_get(clip->sidecar, "format") != NULL};
    clip_set_mode(clip, &input->mode);
    if (clip->session->board.rig.dry_run)
        return true;
    if (!clip_open(clip, clip->invocation->operands[0], error) ||
        !skip_frames(input, clip->skip, error) || !clip_run(clip, &feed, error))
        return false;
    if (!counted && clip->count == 1 && clip->skip < 0)
        mention_the_rest(input->source, &clip->session->board.rig.notes);
    return true;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct clip clip;
    struct input input = {0};
    bool done = clip_parse(&clip, session, invocation, error) && open_input(&input, &clip, error) &&
                convert(&input, &clip, error);
    if (input.source) {
        json_put_string(result, "input", input.source->name);
        input.source->ops->close(input.source);
    }
    if (json_flag(clip.sidecar, "simulated"))
        json_put_flag(result, "simulated", true);
    return clip_finish(&clip, done, result, error);
}

const struct command decode_command = {
    .name = "decode",
    .operands = "FILE -o FILE",
    .summary = "Turn raw frames into pictures or a clip, with no hardware.",
    .options = CLIP_OPTIONS | TAKES(OPTION_SIZE) | TAKES(OPTION_FORMAT) | TAKES(OPTION_STRIDE) |
               TAKES(OPTION_RANGE) | TAKES(OPTION_CODES),
    .least_operands = 1,
    .most_operands = 1,
    .unrehearsed = true,
    .run = run,
    .show = show_clip,
};
