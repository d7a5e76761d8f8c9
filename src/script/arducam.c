/* ArduCAM's .cfg: sections for the camera, their USB bridge and the registers. */
#include "base/units.h"
#include "script/vendor_syntax.h"

#include <ctype.h>
#include <string.h>

enum {
    MOST_ALTERNATIVES = 64
};

enum section {
    SECTION_NONE,
    SECTION_CAMERA,
    SECTION_BOARD,
    SECTION_REGISTER,
    SECTION_CONTROL,
    SECTION_COUNT,
};

static const char *const section_names[SECTION_COUNT] = {
    [SECTION_CAMERA] = "camera parameter",
    [SECTION_BOARD] = "board parameter",
    [SECTION_REGISTER] = "register parameter",
    [SECTION_CONTROL] = "control parameter",
};

struct parser {
    struct vendor_file *file;
    const char *wanted;
    enum section section;
    bool chosen;
    bool other_address, other_mode; /* than those declared, so the lines are for another chip */
    unsigned code_line;             /* where an open code block began */
};

/* Cuts the heading after its first name. */
static enum section section_named(char *heading)
{
    heading[strcspn(heading, "]")] = '\0';
    const char *name = trim(heading);
    for (int section = SECTION_CAMERA; section < SECTION_COUNT; section++)
        if (same_name(name, section_names[section]))
            return (enum section)section;
    return SECTION_NONE;
}

bool arducam_recognise(const char *name, const char *text)
{
    AUTO_VENDOR_READER struct vendor_reader reader = {.rest = text};
    char *heading = vendor_read(&reader) ? vendor_heading(reader.line) : NULL;
    return (heading && section_named(heading) != SECTION_NONE) || has_suffix(name, ".cfg");
}

/* "[dev3][inf2]", "dev3,inf2" and the like all become "dev3/inf2". */
static const char *qualifier_name(struct vendor_file *file, const char *text)
{
    char *name = arena_alloc(&file->arena, strlen(text) + 1, 1);
    size_t length = 0;
    for (const char *at = text; *at; at++) {
        if (!isalnum((unsigned char)*at))
            continue;
        if (length && !isalnum((unsigned char)at[-1]))
            name[length++] = '/';
        name[length++] = *at;
    }
    return name;
}

static bool list_alternative(struct vendor_file *file, const char *name, struct error *error)
{
    for (size_t i = 0; i < file->preset_count; i++)
        if (same_name(file->presets[i], name))
            return true;
    *APPEND(file->presets, file->preset_count) = name;
    return file->preset_count <= MOST_ALTERNATIVES ||
           fail(error, STATUS_USAGE, "sections have over %d different qualifiers",
                MOST_ALTERNATIVES);
}

static bool enter_section(struct parser *parser, char *heading, struct error *error)
{
    const char *qualifier = qualifier_name(parser->file, heading + strcspn(heading, "]"));
    parser->section = section_named(heading);
    if (parser->section == SECTION_NONE)
        return fail(error, STATUS_USAGE,
                    "unknown section [%.60s]\nan ArduCAM file's registers are in [%s]", heading,
                    section_names[SECTION_REGISTER]);
    parser->chosen = !qualifier[0] || (parser->wanted && same_name(qualifier, parser->wanted));
    if (!qualifier[0])
        return true;
    if (parser->chosen)
        parser->file->preset = qualifier;
    return list_alternative(parser->file, qualifier, error);
}

/* The camera section's first word on a setting declares it; later ones switch between chips. */
static bool parse_bus_setting(const struct parser *parser, const struct statement *statement,
                              struct vendor_claim *declared, bool *differs, struct error *error)
{
    uint32_t number;
    if (!parse_unsigned(statement->value, &number, error))
        return false;
    if (!declared->line && parser->section == SECTION_CAMERA)
        *declared = (struct vendor_claim){.line = statement->line, .number = number};
    *differs = !declared->line || number != declared->number;
    return true;
}

static bool parse_statement(struct parser *parser, struct statement *statement, struct error *error)
{
    static const struct vendor_key keys[] = {{"VRCMD", NULL, "VRCMD is for ArduCAM's USB bridge"}};
    struct vendor_file *file = parser->file;
    if (same_name(statement->key, "I2C_ADDR"))
        return parse_bus_setting(parser, statement, &file->i2c_address, &parser->other_address,
                                 error);
    if (same_name(statement->key, "I2C_MODE"))
        return parse_bus_setting(parser, statement, &file->i2c_mode, &parser->other_mode, error);

    bool writes = same_name(statement->key, "REG");
    if (parser->section == SECTION_NONE || (writes && parser->section != SECTION_REGISTER))
        return fail(error, STATUS_USAGE, "%.60s stands outside its section\nREG lines follow [%s]",
                    statement->key, section_names[SECTION_REGISTER]);
    if (parser->section == SECTION_CAMERA) {
        /* Its other keys describe the picture to ArduCAM's viewer, and come in many kinds. */
        if (same_name(statement->key, "TYPE") && statement->value[0] && !file->sensor.line)
            file->sensor = (struct vendor_claim){
                .line = statement->line, .text = arena_strdup(&file->arena, statement->value)};
        return true;
    }
    if (writes && (parser->other_address || parser->other_mode)) {
        vendor_skip(file, statement->line,
                    "after a change of I2C_ADDR or I2C_MODE, REG is for another chip");
        return true;
    }
    return vendor_take(keys, COUNT_OF(keys), statement, file, error);
}

static bool parse_line(struct parser *parser, const struct vendor_reader *reader,
                       struct error *error)
{
    const char *marker = reader->line + strspn(reader->line, "= ");
    if (parser->code_line || after_prefix(marker, "CODE_BLOCK_START")) {
        unsigned start = parser->code_line ? parser->code_line : reader->number;
        parser->code_line = after_prefix(marker, "CODE_BLOCK_END") ? 0 : start;
        return true;
    }
    char *heading = vendor_heading(reader->line);
    if (heading)
        return enter_section(parser, heading, error);
    /* A broken heading would hide the next section along with this one. */
    if ((!parser->chosen || parser->section == SECTION_CONTROL) && reader->line[0] != '[')
        return true;
    AUTO_STATEMENT struct statement statement = {0};
    return statement_parse(reader, &statement, error) && parse_statement(parser, &statement, error);
}

bool arducam_parse(const char *text, const char *preset, struct vendor_file *file,
                   struct error *error)
{
    struct parser parser = {
        .file = file, .wanted = preset ? qualifier_name(file, preset) : NULL, .chosen = true};
    AUTO_VENDOR_READER struct vendor_reader reader = {.rest = text};
    while (vendor_read(&reader))
        if (!parse_line(&parser, &reader, error))
            return fail_prefix(error, "%s:%u", file->name, reader.number);
    if (parser.code_line)
        return fail(error, STATUS_USAGE, "%s:%u: this code block has no CODE_BLOCK_END", file->name,
                    parser.code_line);
    if (!preset || file->preset)
        return true;
    vendor_no_preset(file, preset, error);
    return fail_prefix(error, "%s", file->name);
}
