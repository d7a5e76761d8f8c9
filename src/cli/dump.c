#include "sensor/dump.h"

#include "cli/session.h"
#include "cli/watch.h"
#include "profile/reading.h"

#include <fnmatch.h>
#include <string.h>

enum {
    FIELD_COLUMN = 10,
    VALUE_COLUMN = 40,
};

struct picker {
    struct selection *selection;
    const struct page *page;
    const char *pattern;
};

static void pick_bits(void *user, struct bits bits)
{
    selection_add(((struct picker *)user)->selection, bits);
}

static void pick_matching(void *user, const char *text, const struct name *name)
{
    struct picker *picker = user;
    struct bits bits = name->target.in[CONTEXT_A];
    if (name->kind != NAME_BITS || name->target.selector || bits.reg->kind == REG_LOW_BYTE ||
        (picker->page && bits.reg->page != picker->page))
        return;
    if (fnmatch(picker->pattern, text, FNM_CASEFOLD) == 0 ||
        (bits.field && fnmatch(picker->pattern, bits.field->name, FNM_CASEFOLD) == 0))
        selection_add(picker->selection, bits);
}

static bool pick_range(const struct profile *profile, const char *operand, const struct aim *aim,
                       struct selection *selection, struct error *error)
{
    size_t before = selection->count;
    struct range range;
    if (!range_resolve(profile, operand, aim->page, &range, error))
        return false;
    selection_add_range(selection, profile, range);
    return selection->count > before ||
           fail(error, STATUS_USAGE,
                "the profile %s lists no register in %s\n"
                "an unlisted address is read only when it is named alone",
                profile->identity.name, operand);
}

/* A control or a value stands for the bits that it depends on. */
static bool pick(const struct profile *profile, const char *operand, const struct aim *aim,
                 struct selection *selection, struct error *error)
{
    struct picker picker = {selection, aim->page, operand};
    size_t before = selection->count;
    struct name name;
    if (strpbrk(operand, "*?")) {
        names_each(profile, pick_matching, &picker);
    } else if (!name_resolve(profile, operand, aim->page, &name, error)) {
        return false;
    } else if (name.kind == NAME_CONTROL) {
        control_each_bits(name.control, CONTEXT_ACTIVE, pick_bits, &picker);
    } else if (name.kind == NAME_FORMULA) {
        expr_each_bits(name.formula->expr, CONTEXT_ACTIVE, pick_bits, &picker);
    } else {
        selection_add(selection, name.target.in[CONTEXT_A]);
        selection_add(selection, name.target.in[CONTEXT_B]);
    }
    return selection->count > before ||
           fail(error, STATUS_USAGE,
                "no register or field of the %s matches '%s'\n"
                "'imagerctl describe WORD' searches names and descriptions",
                profile->identity.name, operand);
}

/* A wildcard takes what a saved dump has, but what is asked for by name must be there. */
static bool check_saved(struct sensor *sensor, const struct selection *selection, size_t first,
                        struct error *error)
{
    uint32_t word;
    for (size_t i = first; i < selection->count; i++)
        if (!sensor_has(sensor, selection->items[i].reg))
            return sensor_read(sensor, selection->items[i].reg, &word, error);
    return true;
}

static bool pick_operand(struct sensor *sensor, const char *operand, const struct aim *aim,
                         struct selection *selection, struct error *error)
{
    if (is_range(operand))
        return pick_range(sensor->profile, operand, aim, selection, error);
    size_t first = selection->count;
    return pick(sensor->profile, operand, aim, selection, error) &&
           (strpbrk(operand, "*?") || check_saved(sensor, selection, first, error));
}

static bool pick_all(const struct sensor *sensor, const struct aim *aim,
                     struct selection *selection, struct error *error)
{
    const struct identity *identity = &sensor->profile->identity;
    if (!profile_is_raw(sensor->profile))
        selection_add_all(selection, sensor->profile, aim->page);
    else if (sensor->rig->saved)
        selection_add_held(selection, sensor->rig->saved);
    else
        return fail(error, STATUS_USAGE,
                    "the profile %s lists no registers\ngive a range, as in 'dump %s'",
                    identity->name, identity->address_bytes == 1 ? "0x00-0xFF" : "0x3000-0x30FF");
    return true;
}

static bool keep_changed(struct sensor *sensor, struct json_object *result)
{
    struct json_object *changed = json_object_new_array();
    size_t unknown = 0;
    JSON_EACH (entry, json_get(result, "registers")) {
        if (json_flag(entry, "changed"))
            json_object_array_add(changed, json_object_get(entry));
        else
            unknown +=
                !json_get(entry, "default") && !same_name(json_string(entry, "access"), "ro");
    }
    json_put(result, "registers", changed);
    note(&sensor->rig->notes,
         "%zu other registers have bits with no known default, which cannot be judged", unknown);
    return true;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct sensor *sensor = board_sensor(&session->board, error);
    struct aim aim;
    if (!sensor || !aim_parse(sensor->profile, invocation, &aim, error))
        return false;
    AUTO_SELECTION struct selection selection = {0};
    for (size_t i = 0; i < invocation->operand_count; i++)
        if (!pick_operand(sensor, invocation->operands[i], &aim, &selection, error))
            return false;
    if (!invocation->operand_count && !pick_all(sensor, &aim, &selection, error))
        return false;
    if (invocation->values[OPTION_WATCH])
        return watch(session, invocation, &selection, error);
    if (invocation->values[OPTION_INTERVAL] || invocation->values[OPTION_ALL])
        return fail(error, STATUS_USAGE, "--interval and --all go with --watch");
    if (sensor->rig->rehearsing)
        return true;

    /* Put first, so that a saved dump starts with what it is. */
    json_put_string(result, "sensor", sensor->profile->identity.name);
    if (!dump_registers(sensor, &selection, result, error))
        return false;
    return !invocation->values[OPTION_CHANGED] || keep_changed(sensor, result);
}

static void show_page_heading(const struct json_object *result, unsigned number,
                              struct screen *screen)
{
    say(screen, "\n");
    JSON_EACH (page, json_get(result, "pages"))
        if (json_unsigned(page, "page") == number)
            say_styled(screen, STYLE_HEADING, "page %u, %s", number, json_string(page, "name"));
    say_at(screen, VALUE_COLUMN);
    say_styled(screen, STYLE_FAINT, "value   decimal  default");
    say(screen, "\n");
}

static void show_field(const struct json_object *field, struct screen *screen)
{
    bool changed = json_flag(field, "changed");
    if (json_flag(field, "reserved") && !changed)
        return;
    AUTO_TEXT struct text item = {0};
    text_add(&item, "%s%s=", changed ? "*" : "", json_string(field, "name"));
    text_add(&item, "%s", json_string(field, json_get(field, "meaning") ? "meaning" : "value"));
    say_gap(screen, item.length + 1, FIELD_COLUMN);
    if (screen->column > FIELD_COLUMN)
        say(screen, " ");
    /* Most fields are flags that are off; letting those recede shows the rest. */
    bool idle = !json_unsigned(field, "value") && !json_get(field, "meaning");
    say_styled(screen,
               changed ? STYLE_CHANGED
               : idle  ? STYLE_FAINT
                       : STYLE_PLAIN,
               "%s", text_string(&item));
}

static void show_register(const struct json_object *result, const struct json_object *entry,
                          struct screen *screen)
{
    bool changed = json_flag(entry, "changed");
    enum style style = changed ? STYLE_CHANGED : STYLE_PLAIN;
    int digits = (int)json_unsigned(result, "value_bits") / 4;
    unsigned value = json_unsigned(entry, "value");
    say_styled(screen, style, "%c 0x%0*X  %s", changed ? '*' : ' ',
               (int)json_unsigned(result, "address_bits") / 4, json_unsigned(entry, "address"),
               json_string(entry, "name"));
    say_at(screen, VALUE_COLUMN);
    say_styled(screen, style, "0x%0*X%*u  ", digits, value, 13 - digits, value);
    if (json_get(entry, "default"))
        say_styled(screen, changed ? STYLE_PLAIN : STYLE_FAINT, "0x%0*X", digits,
                   json_unsigned(entry, "default"));
    else
        say_styled(screen, STYLE_FAINT, "?");
    if (same_name(json_string(entry, "access"), "ro")) {
        say_at(screen, VALUE_COLUMN + 26);
        say_styled(screen, STYLE_FAINT, "read-only");
    }
    say(screen, "\n");
    JSON_EACH (field, json_get(entry, "fields"))
        show_field(field, screen);
    if (screen->column)
        say(screen, "\n");
}

static void show(const struct json_object *result, struct screen *screen)
{
    if (!json_get(result, "registers"))
        return;
    show_sensor(result, screen);
    say(screen, "\n");
    say_styled(screen, STYLE_FAINT, "* differs from its default   ? no default is known");
    say(screen, "\n");
    const struct json_object *last = NULL;
    JSON_EACH (entry, json_get(result, "registers")) {
        if (!last || json_unsigned(entry, "page") != json_unsigned(last, "page"))
            show_page_heading(result, json_unsigned(entry, "page"), screen);
        show_register(result, entry, screen);
        last = entry;
    }
}

const struct command dump_command = {
    .name = "dump",
    .operands = "[NAME...]",
    .summary = "Show registers with their fields and defaults. Takes *, ? and 0x00-0x1F.",
    .options = TAKES(OPTION_PAGE) | TAKES(OPTION_CHANGED) | TAKES(OPTION_WATCH) |
               TAKES(OPTION_INTERVAL) | TAKES(OPTION_ALL) | TAKES(OPTION_AS),
    .help = {[OPTION_ALL] = "with --watch, show counters and triggers too",
             [OPTION_PAGE] = "only this page, by number or name",
             [OPTION_AS] = "export as script, ini, c, i2ctransfer, csv, json or text"},
    .most_operands = SIZE_MAX,
    .exports = true,
    .run = run,
    .show = show,
};
