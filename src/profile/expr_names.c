/* The names in an expression: where each ends, and what it stands for. */
#include "profile/expr_tree.h"
#include "profile/store.h"

#include <ctype.h>
#include <string.h>

static const struct keyword {
    const char *text;
    enum op op;
    unsigned index;
} keywords[] = {
    {"false", OP_NUMBER, 0},
    {"true", OP_NUMBER, 1},
    {"clock", OP_CLOCK, 0},
    {"wanted", OP_WANTED, 0},
    {"wanted2", OP_WANTED, 1},
    {"wanted3", OP_WANTED, 2},
    {"wanted4", OP_WANTED, 3},
    {"frame.mean", OP_VARIABLE, VARIABLE_FRAME_MEAN},
    {"frame.stddev", OP_VARIABLE, VARIABLE_FRAME_STDDEV},
    {"frame.red", OP_VARIABLE, VARIABLE_FRAME_RED},
    {"frame.green", OP_VARIABLE, VARIABLE_FRAME_GREEN},
    {"frame.blue", OP_VARIABLE, VARIABLE_FRAME_BLUE},
    {"frame.clipped", OP_VARIABLE, VARIABLE_FRAME_CLIPPED},
    {"frame.sharpness", OP_VARIABLE, VARIABLE_FRAME_SHARPNESS},
    {"frame.fps", OP_VARIABLE, VARIABLE_FRAME_FPS},
    {"frame.dropped", OP_VARIABLE, VARIABLE_FRAME_DROPPED},
    {"pin.reset", OP_VARIABLE, VARIABLE_PIN_RESET},
    {"pin.standby", OP_VARIABLE, VARIABLE_PIN_STANDBY},
    {"pin.oe", OP_VARIABLE, VARIABLE_PIN_OE},
};

static const struct keyword *find_keyword(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (same_name(keywords[i].text, text))
            return &keywords[i];
    return NULL;
}

bool expr_is_keyword(const char *name)
{
    return find_keyword(name) != NULL;
}

size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

/* In `c ? R0x105:1` the colon belongs to the ?, which would have none otherwise. */
static const char *skip_page(const char *start, const char *end, bool in_choice)
{
    if (*end != ':' || !word_length(end + 1))
        return end;
    AUTO_FREE char *word = xstrndup(start, (size_t)(end - start));
    if (!is_notation(word))
        return end;
    const char *after = end + 1 + word_length(end + 1);
    bool colon_follows = strchr(after, ':') != NULL;
    return in_choice && !colon_follows ? end : after;
}

static const char *end_of_name(const char *start, bool in_choice)
{
    const char *end = skip_page(start, start + word_length(start), in_choice);
    if (*end == '.' && word_length(end + 1))
        end += 1 + word_length(end + 1);
    const char *bracket = end + strspn(end, " ");
    if (*bracket != '[')
        return end;
    end = strchrnul(bracket, ']');
    return end + (*end == ']');
}

static bool resolve_built_in(const struct expr_source *source, struct expr *expr)
{
    for (size_t i = 0; i < source->parameter_count; i++) {
        if (same_name(source->parameters[i], expr->text)) {
            expr->op = OP_PARAMETER;
            expr->index = (unsigned)i;
            return true;
        }
    }
    const struct keyword *keyword = find_keyword(expr->text);
    if (!keyword)
        return false;
    expr->op = keyword->op;
    if (keyword->op == OP_NUMBER)
        expr->number = keyword->index;
    else
        expr->index = keyword->index;
    return true;
}

static void explain_variables(const char *text, struct error *error)
{
    if (!after_prefix(text, "frame."))
        return;
    AUTO_TEXT struct text all = {0};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (after_prefix(keywords[i].text, "frame."))
            text_list(&all, ", ", "%s", keywords[i].text);
    error_set(error, STATUS_USAGE, "unknown name '%.80s'\na frame has %s", text, text_string(&all));
}

struct expr *expr_scan_name(const struct expr_source *source, const char **cursor, bool in_choice)
{
    const char *start = *cursor;
    *cursor = end_of_name(start, in_choice);
    struct expr *expr = expr_new(source->arena, OP_BITS, 0);
    expr->text = arena_strndup(source->arena, start, (size_t)(*cursor - start));
    if (resolve_built_in(source, expr))
        return expr;

    expr->name = table_get(&source->profile->store->names, expr->text);
    if (!expr->name) {
        struct name *name = arena_alloc(source->arena, 1, sizeof *name);
        if (!name_resolve(source->profile, expr->text, source->page, name, source->error)) {
            explain_variables(expr->text, source->error);
            return NULL;
        }
        expr->name = name;
    }
    if (expr->name->kind != NAME_BITS)
        expr->op = expr->name->kind == NAME_FORMULA ? OP_FORMULA : OP_CONTROL;
    return expr;
}
