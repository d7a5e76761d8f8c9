#include "base/interrupt.h"
#include "cli/clip.h"
#include "cli/input.h"

static const double glance_timeout = 0.05;

struct input {
    struct source *source;
    struct frame_mode mode;
    double timeout;
};

static bool open_input(struct input *input, struct clip *clip, struct error *error)
{
    struct frame_mode wanted;
    input->timeout = clip->timeout > 0 ? clip->timeout : INPUT_PATIENCE_SECONDS;
    input->source = input_open(clip->invocation, &clip->sidecar, &wanted, error);
    if (!input->source)
        return false;
    if (!frame_mode_is_described(&wanted))
        return fail(error, STATUS_USAGE,
                    "%s has no sidecar to say what it holds\n"
                    "give --format, and --size or --codes: --size 640x480 --format uyvy\n"
                    "'imagerctl doctor FILE' works them out from the bytes",
                    clip->invocation->operands[0]);
    return input->source->ops->start(input->source, &wanted, &input->mode, error) &&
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
    .options = CLIP_OPTIONS | INPUT_OPTIONS,
    .help = {[OPTION_AS] = CLIP_KINDS_HELP,
             [OPTION_TIMEOUT] = "for each frame from a pipe; else a day",
             [OPTION_COUNT_FRAMES] = "take N frames; else all that the output holds"},
    .least_operands = 1,
    .most_operands = 1,
    .unrehearsed = true,
    .run = run,
    .show = show_clip,
};
