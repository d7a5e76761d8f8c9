#include "script/saved.h"

#include "base/document.h"
#include "base/json.h"
#include "base/textfile.h"
#include "profile/names.h"
#include "script/i2cdump.h"

#include <json-c/json_tokener.h>
#include <string.h>

enum {
    LAST_BUS_ADDRESS = 0x7F
};

static const char how_to_save[] = "'imagerctl dump --json > FILE' saves one";

void saved_free(struct saved_dump *saved)
{
    overlay_free(&saved->values);
}

bool saved_value(const struct saved_dump *saved, const struct reg *reg, uint32_t *value)
{
    struct overlay_entry entry = overlay_peek(&saved->values, reg);
    *value = entry.value;
    return entry.mask != 0;
}

static bool starts_as_json(const char *text)
{
    return text[strspn(text, " \t\n")] == '{';
}

bool saved_recognise(const char *name, const char *text)
{
    return has_suffix(name, ".json") || starts_as_json(text) || i2cdump_recognise(text);
}

/* The document's reader keeps lines, but takes all of YAML, so damage could pass for data there. */
static bool check_syntax(const char *name, const char *text, struct json_object **parsed,
                         struct error *error)
{
    struct json_tokener *tokener = json_tokener_new();
    json_tokener_set_flags(tokener, JSON_TOKENER_STRICT);
    *parsed = json_tokener_parse_ex(tokener, text, (int)strlen(text));
    enum json_tokener_error problem = json_tokener_get_error(tokener);
    size_t end = json_tokener_get_parse_end(tokener);
    json_tokener_free(tokener);
    if (problem == json_tokener_success)
        return true;
    struct node place = {.file = name, .line = 1};
    for (size_t i = 0; i < end && text[i] && text[i + 1]; i++)
        place.line += text[i] == '\n';
    if (problem == json_tokener_continue)
        return fail_at(error, &place, "the dump is truncated\nsave or copy it again");
    if (problem == json_tokener_error_depth)
        return fail_at(error, &place, "the dump is damaged: it is nested too deep, past %d levels",
                       JSON_TOKENER_DEFAULT_DEPTH);
    return fail_at(error, &place, "the dump is damaged: %s\nmend that line, or save it again",
                   json_tokener_error_desc(problem));
}

static const struct node *member(const struct node *map, const char *key)
{
    const struct node *node = node_get(map, key);
    return node && node->text && strcmp(node->text, "null") == 0 ? NULL : node;
}

static bool is_true(const struct node *map, const char *key)
{
    const struct node *node = member(map, key);
    return node && node->text && same_name(node->text, "true");
}

static const struct node *need_scalar(const struct node *map, const char *key, struct error *error)
{
    const struct node *node = member(map, key);
    if (node && node->text)
        return node;
    (void)fail_at(error, node ? node : map, "\"%s\" is %s", key,
                  node ? "not a single value" : "missing");
    return NULL;
}

static bool need_number(const struct node *map, const char *key, uint32_t most, uint32_t *value,
                        struct error *error)
{
    const struct node *node = need_scalar(map, key, error);
    if (!node)
        return false;
    if (!parse_unsigned(node->text, value, error))
        return fail_prefix(error, "%s:%u: \"%s\"", node->file, node->line, key);
    return *value <= most ||
           fail_at(error, node, "\"%s\" is %u, which does not fit; %u is the most", key, *value,
                   most);
}

static bool check_kind(const struct node *root, struct error *error)
{
    uint32_t schema;
    if (!need_number(root, "schema", UINT32_MAX, &schema, error))
        return fail_add(error, "is this a dump? %s", how_to_save);
    if (schema > JSON_SCHEMA)
        return fail_at(error, node_get(root, "schema"),
                       "its schema is %u, from a newer imagerctl; this one reads %d", schema,
                       JSON_SCHEMA);
    if (member(root, "error"))
        return fail_at(error, member(root, "error"),
                       "this holds the error of a command that failed\nsave the dump again");
    const struct node *registers = member(root, "registers");
    return (registers && registers->kind == NODE_LIST) ||
           fail_at(error, registers ? registers : root,
                   "this is no dump: it has no list of \"registers\"\n%s", how_to_save);
}

static bool read_sensor(const struct node *root, struct catalog *catalog, struct saved_dump *saved,
                        struct error *error)
{
    const struct node *sensor = need_scalar(root, "sensor", error);
    if (!sensor)
        return false;
    if (saved->profile && !same_name(sensor->text, saved->profile->identity.name))
        return fail_at(error, sensor, "this is a dump of an %.60s, not of an %s", sensor->text,
                       saved->profile->identity.name);
    /* The catalog would take a path too, and a dump must not choose which file is read. */
    if (!saved->profile && strpbrk(sensor->text, "/."))
        return fail_at(error, sensor, "'%.60s' is not the name of a sensor", sensor->text);
    if (!saved->profile)
        saved->profile = catalog_profile(catalog, sensor->text, error);
    if (!saved->profile)
        return fail_locate(error, sensor);
    saved->sensor = saved->profile->identity.name;
    return true;
}

static bool read_circumstances(const struct node *root, struct saved_dump *saved,
                               struct error *error)
{
    uint32_t address = 0;
    if (member(root, "address") && !need_number(root, "address", LAST_BUS_ADDRESS, &address, error))
        return false;
    saved->address = address;
    saved->simulated = is_true(root, "simulated");
    if (!member(root, "clock") || is_true(root, "clock_assumed"))
        return true;
    const struct node *clock = need_scalar(root, "clock", error);
    if (!clock)
        return false;
    if (!parse_quantity(clock->text, UNIT_HERTZ, &saved->clock, error))
        return fail_locate(error, clock);
    return saved->clock > 0 || fail_at(error, clock, "the clock must be above 0");
}

static bool read_register(const struct node *entry, struct saved_dump *saved, struct error *error)
{
    const struct identity *identity = &saved->profile->identity;
    uint32_t widest = mask_of_range(8 * identity->value_bytes - 1, 0);
    uint32_t number;
    uint32_t address;
    uint32_t value;
    if (!need_number(entry, "page", UINT32_MAX, &number, error) ||
        !need_number(entry, "address", mask_of_range(8 * identity->address_bytes - 1, 0), &address,
                     error) ||
        !need_number(entry, "value", widest, &value, error))
        return false;
    const struct page *page = identity_page(identity, number);
    if (!page)
        return fail_at(error, node_get(entry, "page"), "the %s has no page %u", identity->name,
                       number);
    const struct reg *reg = profile_register_at(saved->profile, page, address);
    if (reg->kind == REG_PAGE || reg->kind == REG_LOW_BYTE)
        return true;
    if (overlay_peek(&saved->values, reg).mask)
        return fail_at(error, entry, "%s (%s) is given twice", reg->name,
                       address_label(saved->profile, reg).text);
    overlay_put(&saved->values, reg, UINT32_MAX, value);
    return true;
}

static bool parse_json(const char *text, struct catalog *catalog, struct saved_dump *saved,
                       struct error *error)
{
    AUTO_JSON struct json_object *parsed = NULL;
    if (!json_check_size(saved->name, text, error) ||
        !check_syntax(saved->name, text, &parsed, error))
        return false;
    /* A report ends with a frame, which may be more than the document's reader takes. */
    if (json_get(parsed, "report") && json_get(parsed, "frame")) {
        json_object_object_del(parsed, "frame");
        text = json_text(parsed, false);
    }
    CLEANUP(arena_free) struct arena arena = {0};
    const struct node *root = document_parse(saved->name, text, &arena, error);
    if (!root || !check_kind(root, error) || !read_sensor(root, catalog, saved, error) ||
        !read_circumstances(root, saved, error))
        return false;
    for (const struct node *entry = node_get(root, "registers")->first; entry; entry = entry->next)
        if (!read_register(entry, saved, error))
            return false;
    return true;
}

bool saved_parse(const char *name, const char *text, struct catalog *catalog,
                 const struct profile *expected, const char *page, struct saved_dump *saved,
                 struct error *error)
{
    saved->name = name;
    saved->profile = expected;
    if (starts_as_json(text))
        return parse_json(text, catalog, saved, error);
    if (i2cdump_recognise(text))
        return i2cdump_parse(text, catalog, page, saved, error);
    return fail(error, STATUS_USAGE,
                "%s:1: this is no dump: neither a JSON object nor a table from i2cdump\n%s", name,
                how_to_save);
}

bool saved_load(const char *path, struct catalog *catalog, const struct profile *expected,
                const char *page, struct saved_dump *saved, struct error *error)
{
    AUTO_TEXT struct text text = {0};
    return textfile_read(path, &text, error) &&
           saved_parse(path, text_string(&text), catalog, expected, page, saved, error);
}

bool saved_read(void *words, const struct reg *reg, uint32_t *value, struct error *error)
{
    struct overlay_entry entry = overlay_peek(words, reg);
    *value = entry.value;
    return entry.mask || fail(error, STATUS_USAGE, "the dump lacks %s", reg->name);
}
