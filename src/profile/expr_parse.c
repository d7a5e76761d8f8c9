/* Text to a tree, by precedence climbing. */
#include "base/text.h"
#include "profile/expr_tree.h"

#include <ctype.h>
#include <string.h>

enum {
    DEEPEST_NESTING = 48,
    MOST_OPERANDS = 64,
    LONGEST_LITERAL = 80,
};

struct parser {
    const struct expr_source *source;
    const char *text, *at;
    unsigned depth;
    unsigned open_choices; /* each ? that still waits for its : */
};

/* Longer tokens stand before those that they start with. */
static const struct infix {
    const char *token;
    enum op op;
    int precedence;
} infixes[] = {
    {"||", OP_OR, 1},
    {"&&", OP_AND, 2},
    {"|", OP_BIT_OR, 3},
    {"^", OP_BIT_XOR, 4},
    {"&", OP_BIT_AND, 5},
    {"==", OP_EQUAL, 6},
    {"!=", OP_UNEQUAL, 6},
    {"<<", OP_SHIFT_LEFT, 8},
    {">>", OP_SHIFT_RIGHT, 8},
    {"<=", OP_LESS_EQUAL, 7},
    {">=", OP_GREATER_EQUAL, 7},
    {"<", OP_LESS, 7},
    {">", OP_GREATER, 7},
    {"+", OP_ADD, 9},
    {"-", OP_SUBTRACT, 9},
    {"*", OP_MULTIPLY, 10},
    {"/", OP_DIVIDE, 10},
    {"%", OP_REMAINDER, 10},
};

static const struct function {
    const char *name;
    enum op op;
    unsigned fewest, most;
} functions[] = {
    {"min", OP_MIN, 2, MOST_OPERANDS},
    {"max", OP_MAX, 2, MOST_OPERANDS},
    {"abs", OP_ABS, 1, 1},
    {"floor", OP_FLOOR, 1, 1},
    {"ceil", OP_CEIL, 1, 1},
    {"round", OP_ROUND, 1, 1},
    {"sqrt", OP_SQRT, 1, 1},
    {"pow", OP_POW, 2, 2},
    {"log2", OP_LOG2, 1, 1},
    {"clamp", OP_CLAMP, 3, 3},
    {"pick", OP_PICK, 2, MOST_OPERANDS},
    {"in_a", OP_IN_A, 1, 1},
    {"in_b", OP_IN_B, 1, 1},
};

static const char spaces[] = " \t\n";

#define refuse(parser, ...) \
    (error_set((parser)->source->error, STATUS_USAGE, __VA_ARGS__), (struct expr *)NULL)

struct expr *expr_new(struct arena *arena, enum op op, size_t operand_count)
{
    struct expr *expr = arena_alloc(arena, 1, sizeof *expr);
    expr->op = op;
    expr->count = (unsigned)operand_count;
    expr->operands = arena_alloc(arena, operand_count, sizeof(struct expr *));
    return expr;
}

/* NULL if an operand is, so that failures pass through. */
static struct expr *combine(const struct parser *parser, enum op op, size_t count,
                            struct expr *const *operands)
{
    struct expr *expr = expr_new(parser->source->arena, op, count);
    expr->text = parser->text;
    for (size_t i = 0; i < count; i++) {
        if (!operands[i])
            return NULL;
        expr->operands[i] = operands[i];
    }
    return expr;
}

static struct expr *wrap(const struct parser *parser, enum op op, struct expr *operand)
{
    return combine(parser, op, 1, &operand);
}

static struct expr *constant(const struct parser *parser, double number)
{
    struct expr *expr = combine(parser, OP_NUMBER, 0, NULL);
    expr->number = number;
    return expr;
}

static char peek(struct parser *parser)
{
    parser->at += strspn(parser->at, spaces);
    return *parser->at;
}

static bool take(struct parser *parser, char token)
{
    if (peek(parser) != token)
        return false;
    parser->at++;
    return true;
}

static struct expr *expected(struct parser *parser, const char *what)
{
    if (!peek(parser))
        return refuse(parser, "expected %s at the end of '%.200s'", what, parser->text);
    return refuse(parser, "expected %s at '%.20s' in '%.200s'%s", what, parser->at, parser->text,
                  *parser->at == '=' ? "\nto compare, write ==" : "");
}

/* Whether nothing follows that binds more tightly than == does. */
static bool ends_comparison(const char *rest)
{
    rest += strspn(rest, spaces);
    return strchr(")&|^?:,}=", *rest) || after_prefix(rest, "!=");
}

static struct expr *parse_expression(struct parser *parser);

static struct expr *parse_number(struct parser *parser)
{
    const char *start = parser->at;
    struct quantity quantity;
    if (!scan_quantity(&parser->at, &quantity, parser->source->error))
        return NULL;
    if (word_length(parser->at))
        return refuse(parser, "'%.*s' is not a number",
                      (int)(parser->at + word_length(parser->at) - start), start);
    /* Rounded, it would equal its neighbours. With a point or an exponent, that is expected. */
    bool whole = after_prefix(start, "0x") || start + strcspn(start, ".eE") >= parser->at;
    if (whole && quantity.value >= 0x1p53)
        return refuse(parser, "'%.*s' is too large: whole numbers are below 2^53",
                      (int)(parser->at - start), start);
    /* With no operand after it, % is the unit. */
    if (*parser->at == '%') {
        const char *rest = parser->at + 1 + strspn(parser->at + 1, spaces);
        if (ends_comparison(rest) || strchr("<>*/", *rest))
            parser->at++;
    }
    return constant(parser, quantity.value);
}

static const struct function *find_function(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (after_prefix(name, functions[i].name) == name + length)
            return &functions[i];
    return NULL;
}

bool expr_is_function(const char *name)
{
    return find_function(name, strlen(name)) != NULL;
}

/* From after the opening bracket. The node's text is the call, from `start`. */
static struct expr *parse_call(struct parser *parser, const char *start,
                               const struct function *function)
{
    struct expr *operands[MOST_OPERANDS];
    unsigned count = 0;
    do {
        if (count == function->most)
            return refuse(parser, "%s() takes no more than %u argument%s", function->name, count,
                          plural(count));
        operands[count] = parse_expression(parser);
        if (!operands[count++])
            return NULL;
    } while (take(parser, ','));
    if (!take(parser, ')'))
        return expected(parser, "')'");
    if (count < function->fewest)
        return refuse(parser, "%s() needs %u arguments", function->name, function->fewest);
    struct expr *call = combine(parser, function->op, count, operands);
    call->text = arena_strndup(parser->source->arena, start, (size_t)(parser->at - start));
    return call;
}

static struct expr *parse_formula_call(struct parser *parser, const char *start,
                                       const struct name *name)
{
    unsigned count = (unsigned)name->formula->parameter_count;
    const struct function function = {name->formula->name, OP_FORMULA, count, count};
    if (!take(parser, '('))
        return refuse(parser, "%s is a function: write %s(...)", function.name, function.name);
    struct expr *call = parse_call(parser, start, &function);
    if (call)
        call->name = name;
    return call;
}

static struct expr *parse_name(struct parser *parser)
{
    const char *start = parser->at;
    size_t length = word_length(start);
    parser->at += length;
    const struct function *function = take(parser, '(') ? find_function(start, length) : NULL;
    if (function)
        return parse_call(parser, start, function);

    parser->at = start;
    struct expr *expr = expr_scan_name(parser->source, &parser->at, parser->open_choices > 0);
    if (expr && expr->op == OP_FORMULA && expr->name->formula->parameter_count)
        return parse_formula_call(parser, start, expr->name);
    if (expr && expr->op == OP_CONTROL && expr->name->control->part_count > 1) {
        const char *next = parser->at + strspn(parser->at, " \t\n)");
        if (!after_prefix(next, "==") && !after_prefix(next, "!="))
            return refuse(parser, "%s is several numbers: follow it with == or != and a value",
                          expr->text);
    }
    return expr;
}

/* Every way in which the parser calls itself without bound passes through here. */
static struct expr *nested(struct parser *parser, struct expr *(*parse)(struct parser *))
{
    /* The expression as a whole comes through here too, and is no nesting. */
    if (parser->depth > DEEPEST_NESTING)
        return refuse(parser, "the expression is nested more than %d deep", DEEPEST_NESTING);
    parser->depth++;
    struct expr *expr = parse(parser);
    parser->depth--;
    return expr;
}

static struct expr *parse_operand(struct parser *parser)
{
    if (take(parser, '-'))
        return wrap(parser, OP_NEGATE, nested(parser, parse_operand));
    if (take(parser, '!'))
        return wrap(parser, OP_NOT, nested(parser, parse_operand));
    if (take(parser, '~'))
        return wrap(parser, OP_INVERT, nested(parser, parse_operand));
    if (take(parser, '+'))
        return nested(parser, parse_operand);
    if (take(parser, '(')) {
        struct expr *inner = parse_expression(parser);
        return !inner || take(parser, ')') ? inner : expected(parser, "')'");
    }
    if (isdigit((unsigned char)parser->at[*parser->at == '.']))
        return parse_number(parser);
    return word_length(parser->at) ? parse_name(parser) : expected(parser, "a number or a name");
}

static const struct expr *without_context(const struct expr *expr)
{
    while (expr->op == OP_IN_A || expr->op == OP_IN_B)
        expr = expr->operands[0];
    return expr;
}

/* `left == word`, where the word is a value as users type it; else NULL. */
static struct expr *compare_with_word(const struct parser *parser, struct expr *left,
                                      const char *word, struct error *why_not)
{
    const struct expr *subject = without_context(left);
    if (subject->op == OP_BITS) {
        uint32_t value;
        if (!field_value_named(subject->name->target.in[CONTEXT_A].field, word, &value))
            return NULL;
        return combine(parser, OP_EQUAL, 2, (struct expr *[]){left, constant(parser, value)});
    }
    const struct control *control = subject->name->control;
    struct reading *reading = arena_alloc(parser->source->arena, 1, sizeof *reading);
    if (!control_parse(control, word, reading, why_not) &&
        !(control->choice_count && same_name(word, "custom")))
        return NULL;
    /* in_a(x) == word is in_a(x == word). */
    struct expr *whole = left;
    struct expr **link = &whole;
    for (; *link != subject; link = &(*link)->operands[0])
        *link = wrap(parser, (*link)->op, (*link)->operands[0]);
    *link = wrap(parser, OP_IS, *link);
    (*link)->reading = reading;
    return whole;
}

/* Such a value may hold operators, as grbg8+2 does, so the longest that fits is taken. */
static struct expr *parse_typed_value(struct parser *parser, struct expr *left,
                                      struct error *why_not)
{
    peek(parser);
    size_t length = strcspn(parser->at, " \t\n&|?=");
    for (length = length < LONGEST_LITERAL ? length : LONGEST_LITERAL; length > 0; length--) {
        if (!ends_comparison(parser->at + length))
            continue;
        AUTO_FREE char *word = xstrndup(parser->at, length);
        struct expr *expr = compare_with_word(parser, left, word, why_not);
        if (expr) {
            parser->at += length;
            return expr;
        }
    }
    return NULL;
}

static struct expr *parse_infixes(struct parser *parser, int precedence);

static struct expr *parse_right_side(struct parser *parser, struct expr *left,
                                     const struct infix *infix)
{
    struct expr *right = parse_infixes(parser, infix->precedence + 1);
    return combine(parser, infix->op, 2, (struct expr *[]){left, right});
}

static struct expr *parse_equality(struct parser *parser, struct expr *left,
                                   const struct infix *infix)
{
    const struct expr *subject = without_context(left);
    if (subject->op != OP_BITS && subject->op != OP_CONTROL)
        return parse_right_side(parser, left, infix);
    struct error why_not;
    why_not.status = STATUS_OK;
    struct expr *expr = parse_typed_value(parser, left, &why_not);
    if (expr)
        return infix->op == OP_EQUAL ? expr : wrap(parser, OP_NOT, expr);

    const struct control *control = subject->name->control;
    if (control && control->part_count > 1)
        expected(parser, "a value as users type it");
    else
        expr = parse_right_side(parser, left, infix);
    if (!expr && control && control->part_count != 1 && why_not.status != STATUS_OK)
        *parser->source->error = why_not;
    return expr;
}

static const struct infix *peek_infix(struct parser *parser)
{
    char first = peek(parser);
    for (size_t i = 0; i < COUNT_OF(infixes); i++) {
        const char *token = infixes[i].token;
        if (token[0] == first && (!token[1] || token[1] == parser->at[1]))
            return &infixes[i];
    }
    return NULL;
}

static struct expr *parse_infixes(struct parser *parser, int precedence)
{
    struct expr *left = parse_operand(parser);
    while (left) {
        const struct infix *infix = peek_infix(parser);
        if (!infix || infix->precedence < precedence)
            break;
        parser->at += strlen(infix->token);
        bool equality = infix->op == OP_EQUAL || infix->op == OP_UNEQUAL;
        left = (equality ? parse_equality : parse_right_side)(parser, left, infix);
    }
    return left;
}

static struct expr *parse_choice(struct parser *parser)
{
    struct expr *condition = parse_infixes(parser, 0);
    if (!condition || !take(parser, '?'))
        return condition;
    parser->open_choices++;
    struct expr *then = parse_expression(parser);
    parser->open_choices--;
    if (!then)
        return NULL;
    if (!take(parser, ':'))
        return expected(parser, "':'");
    return combine(parser, OP_IF, 3, (struct expr *[]){condition, then, parse_expression(parser)});
}

static struct expr *parse_expression(struct parser *parser)
{
    return nested(parser, parse_choice);
}

struct expr *expr_scan(const struct expr_source *source, const char **cursor)
{
    struct parser parser = {.source = source, .text = *cursor, .at = *cursor};
    struct expr *expr = parse_expression(&parser);
    *cursor = parser.at;
    return expr;
}

struct expr *expr_scan_all(const struct expr_source *source, const char *text)
{
    struct parser parser = {.source = source, .text = text, .at = text};
    struct expr *expr = parse_expression(&parser);
    return expr && peek(&parser) ? expected(&parser, "an operator") : expr;
}

const struct expr *expr_parse(const struct profile *profile, const char *text,
                              const struct page *page, struct arena *arena, struct error *error)
{
    const struct expr_source source = {
        .profile = profile, .page = page, .arena = arena, .error = error};
    struct expr *expr = expr_scan_all(&source, arena_strdup(arena, text));
    return expr && expr_measure(expr, USES_ORDINARY | USES_ANY_FRAME, error) ? expr : NULL;
}
