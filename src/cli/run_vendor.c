/* Runs DevWare's .ini and ArduCAM's .cfg files. */
#include "cli/program.h"
#include "script/vendor_run.h"

static bool holds_work(const struct vendor_file *file)
{
    for (size_t i = 0; i < file->count; i++)
        if (file->steps[i].kind != VENDOR_SKIP)
            return true;
    return false;
}

static bool rehearse(struct session *session, const struct binding *binding, struct error *error)
{
    /* What runs the file, a script or a snapshot, may be rehearsing it or have done so. */
    if (session->board.rig.rehearsing || session->rehearsed)
        return true;
    struct rehearsal rehearsal = rehearsal_begin(session->board.sensor);
    bool done = vendor_send(&session->board, binding, error);
    rehearsal_end(&rehearsal);
    return done;
}

static bool run_file(struct session *session, const struct vendor_file *file,
                     const struct invocation *invocation, struct json_object *result,
                     struct error *error)
{
    struct board *board = &session->board;
    bool aimed = invocation->values[OPTION_PAGE] || invocation->values[OPTION_CONTEXT];
    if (aimed && invocation->command == &run_command)
        return fail(error, STATUS_USAGE,
                    "--page and --context are not for a vendor's file, which is sent as written");
    AUTO_BINDING struct binding binding = {.file = file};
    if (!board_sensor(board, error) || !vendor_bind(board, &binding, error))
        return false;
    if (!holds_work(file))
        return fail(error, STATUS_USAGE, "%s holds nothing for the sensor%s", file->name,
                    file->preset         ? " in that preset"
                    : file->preset_count ? " in its plain sections\nchoose another with --preset"
                                         : "");
    if (file->preset)
        json_put_string(result, "preset", file->preset);
    return rehearse(session, &binding, error) && vendor_send(board, &binding, error);
}

static bool run_devware(struct session *session, const struct program *program,
                        const struct invocation *invocation, struct json_object *result,
                        struct error *error)
{
    AUTO_VENDOR_FILE struct vendor_file file = {.name = program->name};
    const char *preset = invocation->values[OPTION_PRESET];
    if (!devware_parse(text_string(&program->text), preset, &file, error))
        return false;
    if (preset)
        return run_file(session, &file, invocation, result, error);
    /* There, a list in place of the writes would go unnoticed. */
    if (session->depth || session->capturing)
        return fail(error, STATUS_USAGE, "%s needs --preset here\n'imagerctl run %s' lists them",
                    file.name, file.name);
    for (size_t i = 0; i < file.preset_count; i++)
        json_append_string(json_array_at(result, "presets"), file.presets[i]);
    note(&session->board.rig.notes, "nothing was sent: %s",
         file.preset_count == 1 ? "the file has just this preset, and --preset NAME runs it"
                                : "--preset NAME runs one of these presets");
    return true;
}

static bool run_arducam(struct session *session, const struct program *program,
                        const struct invocation *invocation, struct json_object *result,
                        struct error *error)
{
    AUTO_VENDOR_FILE struct vendor_file file = {.name = program->name};
    if (!arducam_parse(text_string(&program->text), invocation->values[OPTION_PRESET], &file,
                       error))
        return false;
    AUTO_TEXT struct text others = {0};
    for (size_t i = 0; i < file.preset_count && !file.preset; i++)
        text_list(&others, ", ", "%s", file.presets[i]);
    if (others.length)
        note(&session->board.rig.notes, "%s has qualified sections; --preset adds one of: %s",
             file.name, text_string(&others));
    return run_file(session, &file, invocation, result, error);
}

const struct program_kind devware_program = {
    .recognise = devware_recognise, .run = run_devware, .has_presets = true};
const struct program_kind arducam_program = {
    .recognise = arducam_recognise, .run = run_arducam, .has_presets = true};
