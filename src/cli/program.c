#include "cli/program.h"

#include "base/suggest.h"
#include "base/textfile.h"
#include "sensor/perform.h"
#include "sensor/rules.h"

#include <string.h>
#include <sys/stat.h>

/* Tried in this order; a file that none recognises is a script. */
static const struct program_kind *const kinds[] = {
    &dump_program,
    &arducam_program,
    &devware_program,
    NULL,
};

void program_free(struct program *program)
{
    text_free(&program->text);
}

static bool fail_no_preset(const struct profile *profile, const char *name, struct error *error)
{
    struct suggestions suggestions = {.typed = name};
    for (size_t i = 0; i < profile->preset_count; i++)
        suggest(&suggestions, profile->presets[i].name);
    error_set(error, STATUS_USAGE, "'%s' is neither a file nor a preset of the %s", name,
              profile->identity.name);
    if (!suggestions_add_to(&suggestions, error))
        error_add(error, "'imagerctl -s %s describe' lists the presets", profile->identity.name);
    return false;
}

static bool run_preset(struct session *session, const struct program *program,
                       const struct invocation *invocation, struct json_object *result,
                       struct error *error)
{
    struct sensor *sensor = board_sensor(&session->board, error);
    struct aim aim = {.context = CONTEXT_ACTIVE};
    if (!sensor || (!session->capturing && !aim_parse(sensor->profile, invocation, &aim, error)) ||
        !board_pins(&session->board, error))
        return false;
    const struct procedure *preset = profile_preset(sensor->profile, program->name);
    if (!preset)
        return fail_no_preset(sensor->profile, program->name, error);
    json_put_string(result, "preset", preset->name);
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    const struct scope scope = plan_scope(&plan, aim.context);
    if (!plan_steps(&plan, &preset->steps, &scope, error) ||
        !plan_check_rules(&plan, sensor->rig->force, error))
        return fail_prefix(error, "%s", preset->name);
    return plan_perform(&plan, error);
}

bool program_load(const char *name, struct program *program, struct error *error)
{
    static const struct program_kind preset_program = {.run = run_preset};
    program->name = name;
    struct stat file;
    if ((stat(name, &file) != 0 || S_ISDIR(file.st_mode)) && !strpbrk(name, "./")) {
        program->kind = &preset_program;
        return true;
    }
    /* A script can write files, so what passes for mere data must never be taken for one. */
    if (has_suffix(name, ".yaml") || has_suffix(name, ".yml"))
        return fail(error, STATUS_USAGE,
                    "%s is named as a profile or a bench file, which cannot be run\n"
                    "give it to --sensor or --bench; if it is a script, rename it",
                    name);
    if (!textfile_read(name, &program->text, error))
        return false;
    program->kind = &script_program;
    for (size_t i = 0; kinds[i] && program->kind == &script_program; i++)
        if (kinds[i]->recognise(name, text_string(&program->text)))
            program->kind = kinds[i];
    return true;
}

bool program_check_preset(const struct program *program, const struct invocation *invocation,
                          struct error *error)
{
    return !invocation->values[OPTION_PRESET] || (program->kind && program->kind->has_presets) ||
           fail(error, STATUS_USAGE,
                "--preset is for a vendor's .ini or .cfg file\n"
                "a profile's preset is named in place of the file");
}
