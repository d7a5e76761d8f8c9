/* Expressions and messages wherever they stand in a profile, and the `values` section. */
#include "profile/loader.h"

#include <math.h>
#include <string.h>

struct signature {
    const char *name;
    const char *parameters[MOST_ARGUMENTS];
    size_t count;
};

struct expr_source source_of(const struct loader *loader)
{
    return (struct expr_source){
        .profile = loader->profile, .arena = loader->arena, .error = loader->error};
}

bool adopt_expr(struct loader *loader, const struct node *node, struct expr *parsed,
                unsigned allowed, const struct expr **expr)
{
    if (!parsed)
        return locate(loader, node);
    *APPEND(loader->pending, loader->pending_count) = (struct pending_expr){parsed, node, allowed};
    *expr = parsed;
    return true;
}

bool settle_expressions(struct loader *loader)
{
    for (size_t i = 0; i < loader->pending_count; i++) {
        const struct pending_expr *pending = &loader->pending[i];
        if (!expr_measure(pending->expr, pending->allowed, loader->error))
            return locate(loader, pending->node);
    }
    loader->pending_count = 0;
    return true;
}

bool load_expr(struct loader *loader, const struct node *node, unsigned allowed,
               const struct expr **expr)
{
    const struct expr_source source = source_of(loader);
    const char *text = NULL;
    return load_text(loader, node, &text) &&
           (!text || adopt_expr(loader, node, expr_scan_all(&source, text), allowed, expr));
}

bool check_fits(struct loader *loader, const struct node *node, const struct expr *expr,
                const struct target *target)
{
    bool negative = expr->op == OP_NEGATE;
    const struct expr *literal = negative ? expr->operands[0] : expr;
    if (literal->op != OP_NUMBER)
        return true;
    double value = round(negative ? -literal->number : literal->number);
    /* Where the copies differ in width, the context decides at run time. */
    uint32_t mask = 0;
    for (size_t i = 0; i < COUNT_OF(target->in); i++)
        mask |= target->in[i].mask >> target->in[i].shift;
    return (value >= 0 && value <= mask) ||
           reject(loader, node, "%.15g does not fit %s, which takes 0 to %u", value,
                  bits_label(target->in[CONTEXT_A]).text, mask);
}

bool load_value_for(struct loader *loader, const struct node *node, const char *text,
                    const struct target *target, unsigned allowed, const struct expr **expr)
{
    const struct expr_source source = source_of(loader);
    struct expr *parsed;
    uint32_t named;
    if (field_value_named(target->in[CONTEXT_A].field, text, &named)) {
        parsed = expr_new(loader->arena, OP_NUMBER, 0);
        parsed->number = named;
    } else {
        parsed = expr_scan_all(&source, text);
    }
    return adopt_expr(loader, node, parsed, allowed, expr) &&
           check_fits(loader, node, *expr, target);
}

/* From after the opening brace to after the closing one. */
static bool load_placeholder(struct loader *loader, const struct node *node, const char **cursor,
                             unsigned allowed, struct message_piece *piece)
{
    const struct expr_source source = source_of(loader);
    if (!adopt_expr(loader, node, expr_scan(&source, cursor), allowed, &piece->expr))
        return false;
    const char *end = strchr(*cursor, '}');
    const char *unit = after_prefix(*cursor, "in ");
    if (!end || (end != *cursor && !unit))
        return reject(loader, node, "expected '}' or 'in UNIT}' at '%.20s'", *cursor);
    *cursor = end + 1;
    if (!unit)
        return true;
    const struct node word = {.file = node->file,
                              .line = node->line,
                              .text =
                                  trim(arena_strndup(loader->arena, unit, (size_t)(end - unit)))};
    return load_unit(loader, &word, &piece->unit);
}

bool load_message(struct loader *loader, const struct node *node, const char *text,
                  unsigned allowed, struct message *message)
{
    if (!text && !load_text(loader, node, &text))
        return false;
    size_t most = 1;
    for (const char *at = text; *at; at++)
        most += *at == '{';
    struct message_piece *pieces = NEW(loader, pieces, most);
    *message = (struct message){.pieces = pieces};
    while (*text) {
        struct message_piece *piece = &pieces[message->count++];
        size_t length = strcspn(text, "{");
        piece->text = arena_strndup(loader->arena, text, length);
        text += length;
        if (!*text)
            break;
        text++;
        if (!load_placeholder(loader, node, &text, allowed, piece))
            return false;
    }
    return true;
}

static bool load_signature(struct loader *loader, const struct node *entry,
                           struct signature *signature)
{
    char *rest = arena_strdup(loader->arena, entry->key);
    *signature = (struct signature){.name = trim(strsep(&rest, "("))};
    if (!rest)
        return true;
    if (!has_suffix(rest, ")"))
        return reject(loader, entry, "expected NAME(PARAMETER, ...), not '%.80s'", entry->key);
    if (expr_is_function(signature->name))
        return reject(loader, entry, "%s() is built in", signature->name);
    rest[strlen(rest) - 1] = '\0';
    while (rest) {
        const char *parameter = trim(strsep(&rest, ","));
        if (!check_name(loader, entry, parameter))
            return false;
        if (parameter[0] <= '9')
            return reject(loader, entry, "the name '%s' would read as a number", parameter);
        if (signature->count == MOST_ARGUMENTS)
            return reject(loader, entry, "more than %d parameters", MOST_ARGUMENTS);
        for (size_t i = 0; i < signature->count; i++)
            if (same_name(signature->parameters[i], parameter))
                return reject(loader, entry, "the parameter '%s' is given twice", parameter);
        signature->parameters[signature->count++] = parameter;
    }
    return true;
}

bool declare_formulas(struct loader *loader, const struct node *section)
{
    struct formula *formulas = NEW(loader, formulas, section->count);
    loader->profile->formulas = formulas;
    EACH_ENTRY(entry, section)
    {
        struct signature signature;
        struct formula *formula = &formulas[loader->profile->formula_count];
        if (!load_signature(loader, entry, &signature) ||
            !define_name(loader, entry, signature.name,
                         (struct name){.kind = NAME_FORMULA, .formula = formula}))
            return false;
        *formula = (struct formula){.name = signature.name, .parameter_count = signature.count};
        loader->profile->formula_count++;
    }
    return true;
}

bool load_formulas(struct loader *loader, const struct node *section)
{
    struct formula *next = (struct formula *)loader->profile->formulas;
    EACH_ENTRY(entry, section)
    {
        struct signature signature;
        const char *text = "";
        if (!load_signature(loader, entry, &signature) || !load_text(loader, entry, &text))
            return false;
        struct expr_source source = source_of(loader);
        source.parameters = signature.parameters;
        source.parameter_count = signature.count;
        /* What it may use is up to the places that name it. */
        if (!adopt_expr(loader, entry, expr_scan_all(&source, text), ~0U, &next++->expr))
            return false;
    }
    return true;
}
