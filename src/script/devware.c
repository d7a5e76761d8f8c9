/* DevWare's .ini: presets, which are ordered programs that may load each other. */
#include "base/units.h"
#include "script/devware_keys.h"
#include "script/export.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    DEEPEST_LOAD = 16,
    MOST_REPEATED_BYTES = 1024 * 1024, /* that presets loaded more than once may add to a file */
};

struct section {
    const char *name;
    unsigned line;
    const char *body, *end;
    bool loading;
};

struct parser {
    struct vendor_file *file;
    struct section *sections; /* by name */
    size_t count;
    size_t bytes_left;
    unsigned depth;
    unsigned reset_line; /* of a "Sensor Reset, 1" that awaits its 0 */
};

static void parser_free(struct parser *parser)
{
    free(parser->sections);
}

bool devware_recognise(const char *name, const char *text)
{
    AUTO_VENDOR_READER struct vendor_reader reader = {.rest = text};
    return has_suffix(name, ".ini") || (vendor_read(&reader) && vendor_heading(reader.line));
}

/* The first line of a file that we wrote: "; imagerctl ini FORMAT for SENSOR". */
static bool parse_signature(const char *text, struct vendor_file *file, struct error *error)
{
    AUTO_FREE char *line = xstrndup(text, strcspn(text, "\n"));
    char *position = NULL;
    const char *words[5];
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        words[i] = strtok_r(i ? NULL : line, "; \t", &position);
        if (!words[i])
            return true;
    }
    uint32_t format;
    struct error ignored;
    if (!same_name(words[0], "imagerctl") || !same_name(words[1], "ini") ||
        !parse_unsigned(words[2], &format, &ignored) || !same_name(words[3], "for"))
        return true;
    file->sensor = (struct vendor_claim){.line = 1, .text = arena_strdup(&file->arena, words[4])};
    return format <= EXPORT_FORMAT ||
           fail(error, STATUS_USAGE,
                "%s:1: this is format %u of ini files, and this imagerctl reads up to %d\n"
                "use a newer imagerctl",
                file->name, format, EXPORT_FORMAT);
}

static int compare_names(const void *a, const void *b)
{
    return strcasecmp(((const struct section *)a)->name, ((const struct section *)b)->name);
}

static bool index_sections(struct parser *parser, const char *text, struct error *error)
{
    struct vendor_file *file = parser->file;
    AUTO_VENDOR_READER struct vendor_reader reader = {.rest = text};
    while (vendor_read(&reader)) {
        const char *name = vendor_heading(reader.line);
        if (name && !parser->count)
            file->preface = arena_strndup(&file->arena, text, (size_t)(reader.rest - text));
        if (name) {
            name = *APPEND(file->presets, file->preset_count) = arena_strdup(&file->arena, name);
            *APPEND(parser->sections, parser->count) =
                (struct section){.name = name, .line = reader.number, .body = reader.rest};
        }
        if (parser->count)
            parser->sections[parser->count - 1].end = reader.rest;
    }
    if (!parser->count)
        return fail(error, STATUS_USAGE,
                    "%s holds no preset\nin an .ini file, each starts with a line like [Name]",
                    file->name);
    qsort(parser->sections, parser->count, sizeof *parser->sections, compare_names);
    return true;
}

static struct section *look_up(const struct parser *parser, const char *name)
{
    const struct section key = {.name = name};
    return bsearch(&key, parser->sections, parser->count, sizeof key, compare_names);
}

static struct section *find_section(const struct parser *parser, const char *name,
                                    struct error *error)
{
    /* DevWare keeps presets so marked out of its menu, and loads them by the bare name. */
    AUTO_FREE char *hidden = xasprintf("Hidden: %s", name);
    struct section *found = look_up(parser, name);
    found = found ? found : look_up(parser, hidden);
    if (!found) {
        vendor_no_preset(parser->file, name, error);
        return NULL;
    }
    const struct section *twin =
        found > parser->sections && !compare_names(found - 1, found) ? found - 1 : found + 1;
    if (twin == parser->sections + parser->count || compare_names(twin, found))
        return found;
    error_set(error, STATUS_USAGE,
              "the presets at lines %u and %u are both named '%.200s'\nrename one of them",
              twin < found ? twin->line : found->line, twin < found ? found->line : twin->line,
              name);
    return NULL;
}

static bool parse_state(struct parser *parser, struct statement *statement, struct error *error)
{
    uint32_t asserted;
    if (!after_prefix(statement->value, "Sensor Reset")) {
        vendor_skip(parser->file, statement->line, "STATE is a setting of the vendor's program");
        return true;
    }
    if (!statement_operands(statement, 2, 2, "Sensor Reset, 1 or 0", error) ||
        !parse_unsigned(statement->operands[1], &asserted, error))
        return false;
    /* One pulse at the release, so that no failure or signal can leave the pin asserted. */
    if (!asserted && parser->reset_line)
        vendor_add(parser->file, VENDOR_RESET, statement->line);
    parser->reset_line = asserted ? statement->line : 0;
    return true;
}

static struct section *find_loaded(const struct parser *parser, const char *name,
                                   struct error *error)
{
    struct section *section = find_section(parser, name, error);
    if (!section)
        return NULL;
    if (section->loading)
        error_set(error, STATUS_USAGE, "this LOAD makes a loop: '%.200s' is already being loaded",
                  name);
    else if (parser->depth > DEEPEST_LOAD)
        error_set(error, STATUS_USAGE, "presets load each other more than %d deep", DEEPEST_LOAD);
    else if ((size_t)(section->end - section->body) > parser->bytes_left)
        error_set(error, STATUS_USAGE,
                  "presets are loaded too often: their repeats come to more than %d KiB of text",
                  MOST_REPEATED_BYTES / 1024);
    else
        return section;
    return NULL;
}

/* For a LOAD, gives the section to go through next. */
static bool parse_line(struct parser *parser, const struct vendor_reader *reader,
                       struct section **loaded, struct error *error)
{
    AUTO_STATEMENT struct statement statement = {0};
    if (!statement_parse(reader, &statement, error))
        return false;
    if (same_name(statement.key, "STATE"))
        return parse_state(parser, &statement, error);
    if (!same_name(statement.key, "LOAD"))
        return devware_take(&statement, parser->file, error);
    *loaded = find_loaded(parser, statement.value, error);
    return *loaded != NULL;
}

static bool parse_section(struct parser *parser, struct section *section, struct error *error)
{
    AUTO_VENDOR_READER struct vendor_reader reader = {.rest = section->body,
                                                      .number = section->line};
    parser->bytes_left -= (size_t)(section->end - section->body);
    parser->depth++;
    section->loading = true;
    while (reader.rest < section->end && vendor_read(&reader)) {
        struct section *loaded = NULL;
        if (!parse_line(parser, &reader, &loaded, error))
            return fail_prefix(error, "%s:%u", parser->file->name, reader.number);
        if (loaded && !parse_section(parser, loaded, error))
            return false;
    }
    section->loading = false;
    parser->depth--;
    return true;
}

bool devware_parse(const char *text, const char *preset, struct vendor_file *file,
                   struct error *error)
{
    CLEANUP(parser_free)
    struct parser parser = {.file = file, .bytes_left = strlen(text) + MOST_REPEATED_BYTES};
    if (!parse_signature(text, file, error) || !index_sections(&parser, text, error))
        return false;
    if (!preset)
        return true;
    struct section *section = find_section(&parser, preset, error);
    if (!section)
        return fail_prefix(error, "%s", file->name);
    file->preset = section->name;
    if (!parse_section(&parser, section, error))
        return false;
    if (parser.reset_line)
        vendor_skip(file, parser.reset_line, "no 'Sensor Reset, 0' ends this reset");
    return true;
}
