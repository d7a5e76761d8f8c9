#include "cli/export.h"

#include "script/export.h"
#include "script/restore.h"

const struct export_kind *const export_kinds[] = {
    &script_export, &ini_export, &c_export, &shell_export, &csv_export, NULL,
};

static bool choose_kind(struct session *session, const char *name, struct error *error)
{
    session->json |= same_name(name, "json");
    if (same_name(name, "json") || same_name(name, "text"))
        return true;
    AUTO_TEXT struct text names = {0};
    for (size_t i = 0; export_kinds[i]; i++) {
        text_list(&names, ", ", "%s", export_kinds[i]->name);
        if (same_name(name, export_kinds[i]->name))
            session->export = export_kinds[i];
    }
    return session->export ||
           fail(error, STATUS_USAGE, "--as knows no kind '%s'\nit takes %s, json or text", name,
                text_string(&names));
}

bool export_begin(struct session *session, const struct invocation *invocation, struct error *error)
{
    const char *const *values = invocation->values;
    const char *name = values[OPTION_AS];
    if (!name || !invocation->command->exports)
        return true;
    if (!choose_kind(session, name, error))
        return false;
    if (invocation->command != &dump_command && !values[OPTION_DRY_RUN])
        return fail(error, STATUS_USAGE,
                    "--as prints what %s would do, in place of doing it\nadd --dry-run",
                    invocation->command->name);
    if (values[OPTION_TAP] || (values[OPTION_JSON] && !same_name(name, "json")))
        return fail(error, STATUS_USAGE, "--as %s and --%s both want standard output\nchoose one",
                    name, values[OPTION_TAP] ? "tap" : "json");
    if (values[OPTION_CHANGED])
        text_add(&session->export_remarks, "Only registers that differ from a known default.\n");
    session->keeps_journal = session->export != NULL;
    return true;
}

void export_remember(struct session *session, const struct json_object *result)
{
    if (!session->export || session->board.rig.rehearsing)
        return;
    JSON_EACH_MEMBER (member, json_get(result, "controls"))
        if (json_get(member.value, "asked_text"))
            text_add(&session->export_remarks, "%s: asked %s, reached %s\n", member.key,
                     json_string(member.value, "asked_text"),
                     json_string(member.value, "reached_text"));
}

static bool export_dump(const struct session *session, const struct json_object *dump,
                        struct text *out, struct error *error)
{
    struct sensor *sensor = session->board.sensor;
    if (session->export == &csv_export) {
        export_dump_table(dump, sensor->rig->bus->simulated, out);
        return true;
    }
    const struct profile *profile = sensor->profile;
    AUTO_SELECTION struct selection selection = {0};
    JSON_EACH (entry, json_get(dump, "registers")) {
        const struct page *page = identity_page(&profile->identity, json_unsigned(entry, "page"));
        const struct reg *reg = profile_register_at(profile, page, json_unsigned(entry, "address"));
        selection_add(&selection, bits_of_register(reg));
    }
    AUTO_SAVED struct saved_dump saved = {0};
    AUTO_FREE struct action *actions = NULL;
    size_t count = 0;
    if (!saved_from_sensor(sensor, &selection, &saved, error) ||
        !restore_actions(&saved, &actions, &count, error))
        return false;
    /* Restoring never moves the chip. */
    for (size_t i = 0; i < count; i++)
        actions[i].before = actions[i].written;
    session->export->write(
        &(struct export_job){sensor, actions, count, text_string(&session->export_remarks)}, out);
    return true;
}

static bool export_journal(struct session *session, struct text *out, struct error *error)
{
    const struct sensor *sensor = board_sensor(&session->board, error);
    if (!sensor)
        return fail_prefix(error, "an export needs the sensor");
    const struct rig *rig = sensor->rig;
    struct text *remarks = &session->export_remarks;
    if (remarks->length)
        text_add(remarks, "CLKIN: %s%s\n", show_rounded(sensor->clock, UNIT_HERTZ).text,
                 sensor->clock_assumed ? ", assumed" : "");
    if (sensor->pretended_reset)
        text_add(remarks, "After the reset, bits with no known default are guesses.\n");
    for (size_t i = 0; i < rig->journal_length; i++)
        if (rig->journal[i].kind == ACTION_PIN)
            note(&rig->notes, "the export has pin changes, which it may only mention: read it");
    session->export->write(
        &(struct export_job){sensor, rig->journal, rig->journal_length, text_string(remarks)}, out);
    return true;
}

bool export_end(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    if (!session->export)
        return true;
    AUTO_TEXT struct text text = {0};
    if (!(invocation->command == &dump_command ? export_dump(session, result, &text, error)
                                               : export_journal(session, &text, error)))
        return false;
    json_put_string(result, "export", text_string(&text));
    session->answered = session->hold = false;
    return true;
}
