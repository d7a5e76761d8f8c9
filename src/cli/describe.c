#include "cli/entries.h"
#include "cli/session.h"

#include <fnmatch.h>
#include <string.h>

enum {
    FACT_COLUMN = 14,
    FIELD_COLUMN = 10,
    MATCH_COLUMN = 17,
};

struct search_for_word {
    const struct profile *profile;
    const char *word;
    struct json_object *matches;
};

static bool mentions(const char *name, const char *doc, const char *word)
{
    return strcasestr(name, word) || strcasestr(doc, word) ||
           fnmatch(word, name, FNM_CASEFOLD) == 0;
}

static void match_word(void *user, const char *text, const struct name *name)
{
    const struct search_for_word *search = user;
    if (name->kind == NAME_FORMULA || (name->kind == NAME_BITS && name->target.selector))
        return;
    /* A field is found by its own name, not by its register's. */
    const struct field *field = name->kind == NAME_BITS ? name->target.in[CONTEXT_A].field : NULL;
    const char *own = field ? field->name : text;
    if (mentions(own, name_doc(name), search->word))
        add_brief_entry(search->matches, search->profile, text, name);
}

/* Leaves in `error` why the word is not a name, in case the search finds nothing either. */
static void look_up(const struct profile *profile, const struct invocation *invocation,
                    struct json_object *result, struct error *error)
{
    struct json_object *entries = json_array_at(result, "entries");
    if (!invocation->operand_count) {
        add_sensor_entry(entries, profile);
        return;
    }
    const char *word = invocation->operands[0];
    struct aim aim;
    struct name name;
    if (!aim_parse(profile, invocation, &aim, error))
        return;
    if (name_resolve(profile, word, aim.page, &name, error)) {
        add_name_entries(entries, profile, &name);
        return;
    }
    if (profile_preset(profile, word)) {
        add_preset_entry(entries, profile, profile_preset(profile, word), false);
        return;
    }
    struct search_for_word search = {profile, word, json_array_at(result, "matches")};
    names_each(profile, match_word, &search);
    for (size_t i = 0; i < profile->preset_count; i++)
        if (mentions(profile->presets[i].name, profile->presets[i].doc, word))
            add_preset_entry(search.matches, profile, &profile->presets[i], true);
}

static bool look_up_everywhere(struct catalog *catalog, const struct invocation *invocation,
                               struct json_object *result, struct error *error)
{
    const struct identity *const *identities;
    size_t count;
    if (!catalog_identities(catalog, &identities, &count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        const struct profile *profile = catalog_profile(catalog, identities[i]->path, error);
        if (!profile)
            return false;
        look_up(profile, invocation, result, error);
    }
    return true;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    const struct profile *profile;
    if (!board_named_profile(&session->board, &profile, error))
        return false;
    if (profile)
        look_up(profile, invocation, result, error);
    else if (!look_up_everywhere(session->board.catalog, invocation, result, error))
        return false;
    return json_length(json_get(result, "entries")) || json_length(json_get(result, "matches"));
}

static const char *source_in_words(const char *source)
{
    if (same_name(source, "datasheet"))
        return "from the data sheet";
    return same_name(source, "driver") ? "from public drivers" : "inferred from a sibling chip";
}

static void show_fact(struct screen *screen, const char *title, const char *words)
{
    if (!words[0])
        return;
    say_styled(screen, STYLE_FAINT, "  %s", title);
    say_wrapped(screen, FACT_COLUMN, words);
}

static void show_list(struct screen *screen, const char *title, const struct json_object *list)
{
    AUTO_TEXT struct text words = {0};
    JSON_EACH (item, list)
        text_list(&words, ", ", "%s", json_object_get_string(item));
    show_fact(screen, title, text_string(&words));
}

static void add_values(struct text *words, const struct json_object *field)
{
    JSON_EACH (value, json_get(field, "values"))
        text_list(words, ", ", "%u=%s", json_unsigned(value, "value"), json_string(value, "name"));
}

static void show_field(const struct json_object *field, struct screen *screen)
{
    say(screen, "  %s", json_string(field, "bits"));
    say_at(screen, FIELD_COLUMN);
    say_styled(screen, STYLE_HEADING, "%s", json_string(field, "name"));
    say_styled(screen, STYLE_FAINT, "  %s, %s", json_string(field, "access"),
               json_string(field, "source"));
    if (json_get(field, "default"))
        say_styled(screen, STYLE_FAINT, "; default %s", json_string(field, "default"));
    if (json_get(field, "default") &&
        !same_name(json_string(field, "source"), json_string(field, "default_source")))
        say_styled(screen, STYLE_FAINT, " (%s)", json_string(field, "default_source"));
    say(screen, "\n");
    AUTO_TEXT struct text values = {0};
    add_values(&values, field);
    if (json_string(field, "doc")[0])
        say_wrapped(screen, FIELD_COLUMN, json_string(field, "doc"));
    if (values.length)
        say_wrapped(screen, FIELD_COLUMN, text_string(&values));
}

static void show_bits_facts(const struct json_object *entry, struct screen *screen)
{
    AUTO_TEXT struct text words = {0};
    unsigned value = json_unsigned(entry, "default");
    if (json_get(entry, "default"))
        text_add(&words, "0x%0*X (%u), %s", (int)json_unsigned(entry, "value_bits") / 4, value,
                 value, source_in_words(json_string(entry, "default_source")));
    show_fact(screen, "bits", json_string(entry, "bits"));
    show_fact(screen, "default", words.length ? text_string(&words) : "unknown");
    text_clear(&words);
    add_values(&words, entry);
    show_fact(screen, "values", text_string(&words));
    show_list(screen, "set by", json_get(entry, "rewritten_by"));
    JSON_EACH (field, json_get(entry, "fields"))
        show_field(field, screen);
}

static void show_sensor_facts(const struct json_object *entry, struct screen *screen)
{
    const struct json_object *counts = json_get(entry, "registers_by_source");
    AUTO_FREE char *registers =
        xasprintf("%u from the data sheet, %u from public drivers, %u inferred from siblings",
                  json_unsigned(counts, "datasheet"), json_unsigned(counts, "driver"),
                  json_unsigned(counts, "sibling"));
    if (json_number(entry, "clock") > 0)
        show_fact(screen, "clock", show_rounded(json_number(entry, "clock"), UNIT_HERTZ).text);
    show_list(screen, "pages", json_get(entry, "pages"));
    show_fact(screen, "registers", registers);
    show_list(screen, "controls", json_get(entry, "controls"));
    show_list(screen, "presets", json_get(entry, "presets"));
    show_fact(screen, "file", json_string(entry, "path"));
}

static void show_entry(const struct json_object *entry, struct screen *screen)
{
    const char *kind = json_string(entry, "kind");
    say_styled(screen, STYLE_HEADING, "%s", json_string(entry, "name"));
    if (same_name(kind, "sensor"))
        say(screen, " (%s)\n", json_string(entry, "sensor"));
    else
        say(screen, "  %s%s%s of the %s\n", kind, json_get(entry, "notation") ? " " : "",
            json_string(entry, "notation"), json_string(entry, "sensor"));
    if (json_string(entry, "doc")[0])
        say_wrapped(screen, 2, json_string(entry, "doc"));
    if (json_get(entry, "source"))
        show_fact(screen, "source", source_in_words(json_string(entry, "source")));
    show_fact(screen, "access", json_string(entry, "access"));
    show_fact(screen, "unit", json_string(entry, "unit"));
    show_list(screen, "choices", json_get(entry, "choices"));
    show_fact(screen, "form", json_string(entry, "pattern"));
    show_list(screen, "names", json_get(entry, "shorthands"));
    show_list(screen, "writes", json_get(entry, "writes"));
    show_list(screen, "rewrites", json_get(entry, "rewrites"));
    show_list(screen, "depends on", json_get(entry, "registers"));
    JSON_EACH (rule, json_get(entry, "rules"))
        show_fact(screen, "rule", json_object_get_string(rule));
    JSON_EACH (step, json_get(entry, "steps"))
        say(screen, "    %s\n", json_object_get_string(step));
    if (json_get(entry, "bits"))
        show_bits_facts(entry, screen);
    if (same_name(kind, "sensor"))
        show_sensor_facts(entry, screen);
}

static void show(const struct json_object *result, struct screen *screen)
{
    const char *gap = "";
    JSON_EACH (entry, json_get(result, "entries")) {
        say(screen, "%s", gap);
        show_entry(entry, screen);
        gap = "\n";
    }
    const char *sensor = "";
    JSON_EACH (match, json_get(result, "matches")) {
        if (!same_name(sensor, json_string(match, "sensor"))) {
            sensor = json_string(match, "sensor");
            say(screen, "%sIn the %s:\n", gap, sensor);
            gap = "\n";
        }
        say_styled(screen, STYLE_FAINT, "  %s",
                   json_string(match, json_get(match, "notation") ? "notation" : "kind"));
        say_at(screen, MATCH_COLUMN);
        say_styled(screen, STYLE_HEADING, "%s", json_string(match, "name"));
        say(screen, "%s", json_string(match, "doc")[0] ? ":" : "");
        say_wrapped(screen, MATCH_COLUMN + 2, json_string(match, "doc"));
    }
}

const struct command describe_command = {
    .name = "describe",
    .operands = "[NAME|WORD]",
    .summary = "Look a name up or search the profiles, with no hardware.",
    .options = TAKES(OPTION_PAGE),
    .most_operands = 1,
    .run = run,
    .show = show,
};
