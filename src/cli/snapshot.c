#include "board/shoot.h"
#include "board/sidecar.h"
#include "cli/clip.h"
#include "cli/program.h"
#include "cli/set.h"
#include "sensor/context.h"

struct setup {
    struct clip *clip;
    struct program program; /* of --run */
    struct json_object *result;
    struct text written; /* the registers that --run and --set have changed */
};

static bool run_program(const struct setup *setup, struct json_object *result, struct error *error)
{
    struct session *session = setup->clip->session;
    session->capturing = true;
    bool done =
        setup->program.kind->run(session, &setup->program, setup->clip->invocation, result, error);
    session->capturing = false;
    return done;
}

static void list_written(const struct rig *rig, size_t first, struct text *names)
{
    for (size_t i = first; i < rig->journal_length && !rig->dry_run; i++)
        if (rig->journal[i].kind == ACTION_WRITE)
            text_list(names, ", ", "%s", rig->journal[i].reg->name);
}

static bool configure(void *user, struct sensor *sensor, struct error *error)
{
    struct setup *setup = user;
    const struct invocation *invocation = setup->clip->invocation;
    const struct aim aim = {.context = CONTEXT_ACTIVE};
    AUTO_JSON struct json_object *unwanted = json_object_new_object();
    struct json_object *result = sensor->rig->rehearsing ? unwanted : setup->result;
    size_t first = sensor->rig->journal_length;
    if (setup->program.kind && !run_program(setup, result, error))
        return false;
    list_written(sensor->rig, first, &setup->written);
    first = sensor->rig->journal_length;
    if (!set_values(sensor, invocation->sets, invocation->set_count, &aim, result, error))
        return false;
    list_written(sensor->rig, first, &setup->written);
    return true;
}

static bool accept_mode(void *user, const struct frame_mode *mode, struct error *error)
{
    return clip_accepts(((const struct setup *)user)->clip, mode, error);
}

static bool next_frame(void *user, struct frame *frame, struct error *error)
{
    return shoot_next(user, frame, error);
}

static bool capture(struct shoot *shoot, struct clip *clip, struct error *error)
{
    const struct file_kind *kind = clip->destination.kind;
    clip_set_mode(clip, &shoot->mode);
    if (shoot->board->rig.dry_run)
        return true;
    if (shoot->frame_time > 0)
        json_put_number(clip->sidecar, "fps", 1 / shoot->frame_time);
    if (kind && !sidecar_put_sensor(clip->sidecar, shoot->board->sensor, !kind->encode, error))
        return false;
    const struct feed feed = {next_frame, shoot, shoot->source, .live = shoot->live};
    return shoot_roll(shoot, clip->count != 1, error) && clip_run(clip, &feed, error);
}

static bool take_snapshot(struct board *board, struct clip *clip, struct json_object *result,
                          struct error *error)
{
    bool to_file = clip->destination.path && !destination_is_stdout(&clip->destination);
    const char *script = clip->invocation->values[OPTION_RUN];
    struct setup setup = {.clip = clip, .result = result};
    const struct shoot_request request = {
        .context = clip->invocation->values[OPTION_CONTEXT],
        .configure = configure,
        .accept = accept_mode,
        .user = &setup,
        .skip = clip->skip,
        .timeout = clip->timeout,
        .live = clip->count == 0 || (clip->count > 1 && !to_file),
    };
    struct shoot shoot = {0};
    bool taken = (!script || program_load(script, &setup.program, error)) &&
                 program_check_preset(&setup.program, clip->invocation, error) &&
                 shoot_begin(&shoot, board, &request, error) && capture(&shoot, clip, error);
    program_free(&setup.program);
    if (clip->recording.mode.format && board->sensor->profile->contexts.reg)
        json_put_string(result, "context", context_name(shoot.context));
    taken = shoot_end(&shoot, taken, error);
    if (!taken && setup.written.length)
        error_add(error, "already written, and left so: %s", text_string(&setup.written));
    text_free(&setup.written);
    return taken;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct board *board = &session->board;
    struct clip clip;
    bool done = clip_parse(&clip, session, invocation, error) &&
                clip_open(&clip, board->bench.values[SETTING_CAPTURE], error) &&
                take_snapshot(board, &clip, result, error);
    return clip_finish(&clip, done, result, error);
}

const struct command snapshot_command = {
    .name = "snapshot",
    .operands = "-o FILE",
    .summary = "Capture a picture or a clip, in the size and format that the registers say.",
    .options = CLIP_OPTIONS | TAKES(OPTION_CONTEXT) | TAKES(OPTION_SET) | TAKES(OPTION_RUN) |
               TAKES(OPTION_PRESET),
    .help = {[OPTION_AS] = CLIP_KINDS_HELP,
             [OPTION_CONTEXT] = "the context to capture in, or current; else b",
             [OPTION_TIMEOUT] = "for each frame; else 2s and four frame times"},
    .captures = true,
    .points_to_doctor = true,
    .run = run,
    .show = show_clip,
};
