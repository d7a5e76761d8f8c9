#include "script/vendor_syntax.h"

#include "base/suggest.h"
#include "base/units.h"

#include <stdlib.h>
#include <string.h>

void vendor_file_free(struct vendor_file *file)
{
    free(file->presets);
    free(file->steps);
    arena_free(&file->arena);
}

void vendor_reader_free(struct vendor_reader *reader)
{
    text_free(&reader->copy);
}

static char *without_comment(char *line)
{
    /* Between a heading's brackets, all is its name. */
    char *closing = line[0] == '[' ? strchr(line, ']') : NULL;
    char *at = closing ? closing : line;
    while (*at && *at != ';' && !(at[0] == '/' && at[1] == '/'))
        at++;
    *at = '\0';
    return trim(line);
}

bool vendor_read(struct vendor_reader *reader)
{
    while (*reader->rest) {
        size_t length = strcspn(reader->rest, "\n");
        text_clear(&reader->copy);
        char *copy = text_extend(&reader->copy, length + 1);
        memcpy(copy, reader->rest, length);
        copy[length] = '\0';
        for (char *tab = strchr(copy, '\t'); tab; tab = strchr(tab, '\t'))
            *tab = ' ';
        reader->rest += length + (reader->rest[length] == '\n');
        reader->number++;
        reader->line = without_comment(trim(copy));
        if (reader->line[0] && reader->line[0] != '#')
            return true;
    }
    return false;
}

char *vendor_heading(char *line)
{
    if (line[0] != '[' || !has_suffix(line, "]"))
        return NULL;
    line[strlen(line) - 1] = '\0';
    return trim(line + 1);
}

void statement_free(struct statement *statement)
{
    free(statement->operands);
}

bool statement_parse(const struct vendor_reader *reader, struct statement *statement,
                     struct error *error)
{
    char *equals = strchr(reader->line, '=');
    if (!equals)
        return fail(error, STATUS_USAGE,
                    "'%.60s' is neither KEY = VALUE nor a [section]\ncomments start with ; or //",
                    reader->line);
    *equals = '\0';
    statement->line = reader->number;
    statement->key = trim(reader->line);
    statement->value = statement->uncut = trim(equals + 1);
    return true;
}

bool statement_operands(struct statement *statement, size_t least, size_t most, const char *form,
                        struct error *error)
{
    for (char *rest = statement->uncut[0] ? statement->uncut : NULL; rest;) {
        char *operand = trim(strsep(&rest, ","));
        if (!operand[0])
            return fail(error, STATUS_USAGE, "a comma has nothing beside it\nthe form is %s = %s",
                        statement->key, form);
        *APPEND(statement->operands, statement->count) = operand;
    }
    if (statement->count >= least && statement->count <= most)
        return true;
    return fail(error, STATUS_USAGE, "%s has too %s operands\nthe form is %s = %s%s",
                statement->key, statement->count < least ? "few" : "many", statement->key, form,
                statement->count < least ? "" : "; a number cannot have a decimal comma");
}

bool statement_place(const struct statement *statement, size_t others, struct vendor_step *step,
                     struct error *error)
{
    step->has_page = statement->count > others + 1;
    return (!step->has_page || parse_unsigned(statement->operands[0], &step->page, error)) &&
           parse_unsigned(statement->operands[step->has_page], &step->address, error);
}

bool parse_milliseconds(const char *text, double *seconds, struct error *error)
{
    uint32_t milliseconds;
    if (!parse_unsigned(text, &milliseconds, error))
        return false;
    *seconds = milliseconds / 1000.0;
    return *seconds <= LONGEST_VENDOR_WAIT_SECONDS ||
           fail(error, STATUS_USAGE, "a delay of %u ms is over the limit of %d s", milliseconds,
                LONGEST_VENDOR_WAIT_SECONDS);
}

struct vendor_step *vendor_add(struct vendor_file *file, enum vendor_step_kind kind, unsigned line)
{
    struct vendor_step *step = APPEND(file->steps, file->count);
    *step = (struct vendor_step){.kind = kind, .line = line};
    return step;
}

void vendor_skip(struct vendor_file *file, unsigned line, const char *why)
{
    if (!file->count || file->steps[file->count - 1].why != why)
        vendor_add(file, VENDOR_SKIP, line)->why = why;
    file->steps[file->count - 1].skipped++;
}

static bool parse_reg(struct statement *statement, struct vendor_file *file, struct error *error)
{
    if (!statement->value[0]) {
        vendor_skip(file, statement->line, "REG has no numbers");
        return true;
    }
    struct vendor_step *step = vendor_add(file, VENDOR_WRITE, statement->line);
    return statement_operands(statement, 2, 3, "[PAGE,] ADDRESS, VALUE", error) &&
           statement_place(statement, 1, step, error) &&
           parse_unsigned(statement->operands[statement->count - 1], &step->value, error);
}

static bool parse_delay(struct statement *statement, struct vendor_file *file, struct error *error)
{
    struct vendor_step *step = vendor_add(file, VENDOR_DELAY, statement->line);
    return statement_operands(statement, 1, 1, "MILLISECONDS", error) &&
           parse_milliseconds(statement->operands[0], &step->seconds, error);
}

static const struct vendor_key common_keys[] = {
    {"REG", parse_reg, NULL},
    {"DELAY", parse_delay, NULL},
};

bool vendor_take(const struct vendor_key *keys, size_t count, struct statement *statement,
                 struct vendor_file *file, struct error *error)
{
    AUTO_TEXT struct text known = {0};
    for (size_t i = 0; i < COUNT_OF(common_keys) + count; i++) {
        const struct vendor_key *key =
            i < COUNT_OF(common_keys) ? &common_keys[i] : &keys[i - COUNT_OF(common_keys)];
        if (!same_name(key->name, statement->key)) {
            text_list(&known, ", ", "%s", key->name);
        } else if (key->parse) {
            return key->parse(statement, file, error);
        } else {
            vendor_skip(file, statement->line, key->why_skipped);
            return true;
        }
    }
    return fail(error, STATUS_USAGE,
                "unknown key '%.60s'\ncorrect the line, or put ; before it; the keys include %s",
                statement->key, text_string(&known));
}

void vendor_no_preset(const struct vendor_file *file, const char *name, struct error *error)
{
    struct suggestions suggestions = {.typed = name};
    for (size_t i = 0; i < file->preset_count; i++)
        suggest(&suggestions, file->presets[i]);
    error_set(error, STATUS_USAGE, "there is no preset '%.200s'", name);
    if (!suggestions_add_to(&suggestions, error))
        error_add(error, "%s",
                  file->preset_count ? "'imagerctl --dry-run run FILE' names those that there are"
                                     : "this file has none: leave --preset out");
}
