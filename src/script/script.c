#include "script/script.h"

#include "base/text.h"
#include "base/units.h"

#include <stdlib.h>
#include <string.h>

void script_free(struct script *script)
{
    free(script->lines);
    arena_free(&script->arena);
}

static bool is_blank(char character)
{
    return character == ' ' || character == '\t' || character == '\n';
}

/* Copies the word at `*from` to `*to`, which never gets ahead of it, and moves both past it. */
static bool take_word(const char **from, const char *end, char **to, struct error *error)
{
    char quote = 0;
    for (; *from < end && (quote || !is_blank(**from)); ++*from) {
        char character = **from;
        bool escapes = character == '\\' && *from + 1 < end &&
                       (!quote || (quote == '"' && strchr("\"\\", (*from)[1])));
        if (escapes)
            *(*to)++ = *++*from;
        else if (quote ? character == quote : character == '\'' || character == '"')
            quote = quote ? 0 : character;
        else
            *(*to)++ = character;
    }
    *(*to)++ = '\0';
    return !quote || fail(error, STATUS_USAGE, "the quote %c is not closed on its line", quote);
}

bool script_split(const char *text, size_t length, struct arena *arena, struct script_line *line,
                  struct error *error)
{
    const char *end = text + length;
    AUTO_FREE char **words = NULL;
    size_t count = 0;
    char *to = NULL;
    for (const char *from = text; from < end && *from != '#';) {
        if (is_blank(*from)) {
            from++;
            continue;
        }
        to = to ? to : arena_alloc(arena, length + 1, 1);
        *APPEND(words, count) = to;
        if (!take_word(&from, end, &to, error))
            return false;
    }
    size_t first = count > 1 && same_name(words[0], "imagerctl");
    line->count = count - first;
    line->words = count ? arena_alloc(arena, line->count, sizeof *words) : NULL;
    for (size_t i = 0; i < line->count; i++)
        line->words[i] = words[first + i];
    return true;
}

static bool parse_heading(const char *text, struct script *script, struct error *error)
{
    const char *rest = after_prefix(text, SCRIPT_HEADING);
    struct script_line line;
    struct error ignored;
    uint32_t format;
    /* Anything else is a comment that happens to start alike. */
    if (!rest || !script_split(rest, strcspn(rest, "\n"), &script->arena, &line, &ignored) ||
        line.count != 3 || !parse_unsigned(line.words[0], &format, &ignored) ||
        !same_name(line.words[1], "for"))
        return true;
    script->sensor = line.words[2];
    return format <= SCRIPT_FORMAT ||
           fail(error, STATUS_USAGE,
                "%s:1: this is format %u of scripts, and this imagerctl reads up to %d\n"
                "use a newer imagerctl",
                script->name, format, SCRIPT_FORMAT);
}

bool script_parse(const char *name, const char *text, struct script *script, struct error *error)
{
    script->name = arena_strdup(&script->arena, name);
    if (!parse_heading(text, script, error))
        return false;
    for (unsigned number = 1; *text; number++) {
        size_t length = strcspn(text, "\n");
        struct script_line line = {.number = number};
        if (!script_split(text, length, &script->arena, &line, error))
            return fail_prefix(error, "%s:%u", name, number);
        if (line.count)
            *APPEND(script->lines, script->count) = line;
        text += length + (text[length] == '\n');
    }
    return true;
}
