#include "base/outfile.h"
#include "board/shoot.h"
#include "cli/actions.h"
#include "cli/session.h"
#include "cli/set.h"
#include "image/encode.h"
#include "sensor/context.h"

#include <limits.h>
#include <string.h>

static bool configure(void *user, struct sensor *sensor, struct error *error)
{
    const struct invocation *invocation = user;
    const struct aim aim = {.context = CONTEXT_ACTIVE};
    return set_values(sensor, invocation->sets, invocation->set_count, &aim, NULL, error);
}

static bool check_output(const char *path, struct error *error)
{
    if (!path)
        return fail(error, STATUS_USAGE, "snapshot needs a file to write\nadd -o FILE.jpg");
    if (has_suffix(path, ".jpg") || has_suffix(path, ".jpeg") || strcmp(path, "-") == 0)
        return true;
    return fail(error, STATUS_USAGE, "cannot tell what kind of file '%s' is\nend it in .jpg", path);
}

static void put_mode(struct json_object *result, const struct shoot *shoot)
{
    unsigned width = frame_picture_width(&shoot->mode);
    unsigned height = frame_picture_height(&shoot->mode);
    AUTO_FREE char *size = xasprintf("%ux%u", width, height);
    json_put_string(result, "size", size);
    json_put_number(result, "width", width);
    json_put_number(result, "height", height);
    json_put_string(result, "format", shoot->mode.format->name);
    if (shoot->board->sensor->profile->contexts.reg)
        json_put_string(result, "context", context_name(shoot->context));
}

static bool take_picture(struct shoot *shoot, struct outfile *file, struct error *error)
{
    struct frame frame;
    AUTO_TEXT struct text jpeg = {0};
    return shoot_next(shoot, &frame, error) &&
           jpeg_encode(&frame, &(struct encoding){0}, &jpeg, error) &&
           outfile_write(file, jpeg.bytes, jpeg.length, error);
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct invocation settings = *invocation;
    struct shoot_request request = {
        .context = invocation->values[OPTION_CONTEXT],
        .configure = configure,
        .user = &settings,
        .skip = -1,
    };
    const char *path = invocation->values[OPTION_OUTPUT];
    if (!check_output(path, error) ||
        !option_number(invocation, OPTION_SKIP, 0, INT_MAX, &request.skip, error) ||
        !option_seconds(invocation, OPTION_TIMEOUT, &request.timeout, error))
        return false;

    bool dry_run = session->board.rig.dry_run;
    if (strcmp(path, "-") == 0 && !dry_run)
        session_yield_stdout(session);
    AUTO_OUTFILE struct outfile file = {0};
    if (!dry_run && !outfile_open(&file, path, error))
        return false;
    struct shoot shoot = {0};
    bool taken = shoot_begin(&shoot, &session->board, &request, error) &&
                 (dry_run || take_picture(&shoot, &file, error));
    if (!shoot_end(&shoot, taken, error) || (!dry_run && !outfile_commit(&file, error)))
        return false;
    json_put_string(result, "output", path);
    put_mode(result, &shoot);
    return true;
}

static void show(const struct json_object *result, struct screen *screen)
{
    if (!json_get(result, "output"))
        return;
    bool dry_run = json_flag(result, "dry_run");
    if (dry_run)
        show_actions(result, screen);
    say(screen, "%s%s: %s %s from ", dry_run ? "would save " : "", json_string(result, "output"),
        json_string(result, "size"), json_string(result, "format"));
    show_sensor(result, screen);
    say(screen, "\n");
}

const struct command snapshot_command = {
    .name = "snapshot",
    .operands = "-o FILE",
    .summary = "Capture a picture, in the size and format that the registers say.",
    .options = TAKES(OPTION_OUTPUT) | TAKES(OPTION_CONTEXT) | TAKES(OPTION_SET) |
               TAKES(OPTION_SKIP) | TAKES(OPTION_TIMEOUT),
    .run = run,
    .show = show,
};
