/* What can be told of an expression without evaluating it. */
#include "profile/expr_tree.h"

enum {
    TALLEST_EXPRESSION = 256,
    MOST_EXPRESSION_NODES = 100000,
};

/* The expression that a node stands for, beside its operands; or NULL. */
static const struct expr *definition_of(const struct expr *expr)
{
    if (expr->op == OP_FORMULA)
        return expr->name->formula->expr;
    if (expr->op == OP_CONTROL)
        return expr->name->control->expr;
    if (expr->op == OP_IS && expr->reading->choice && expr->reading->choice->alias)
        return expr->reading->choice->test;
    return NULL;
}

static unsigned own_uses(const struct expr *expr)
{
    switch (expr->op) {
    case OP_BITS:
        return expr->name->target.selector ? USES_CONTEXT : 0;
    case OP_CLOCK:
        return USES_CLOCK;
    case OP_WANTED:
        return USES_WANTED;
    case OP_VARIABLE:
        if (expr->index >= VARIABLE_PIN_RESET)
            return USES_PINS;
        return expr->index >= VARIABLE_FRAME_FPS ? USES_ANY_FRAME : USES_FRAME;
    default:
        return 0;
    }
}

static bool measure(struct expr *expr, unsigned depth, const char *name, struct error *error)
{
    if (expr->measuring)
        return fail(error, STATUS_USAGE, "%s depends on itself", name);
    if (depth + expr->height > TALLEST_EXPRESSION)
        return fail(error, STATUS_USAGE,
                    "the expression is more than %d operations deep, with the values that it names",
                    TALLEST_EXPRESSION);
    if (expr->weight)
        return true;
    if (expr->op == OP_FORMULA || expr->op == OP_CONTROL)
        name = expr->text;
    expr->measuring = true;
    unsigned weight = 1;
    unsigned uses = own_uses(expr);
    for (unsigned i = 0; i <= expr->count; i++) {
        struct expr *part =
            i < expr->count ? expr->operands[i] : (struct expr *)definition_of(expr);
        if (!part)
            continue;
        if (!measure(part, depth + 1, name, error))
            return false;
        weight += part->weight;
        uses |= part->uses;
        expr->height = part->height < expr->height ? expr->height : part->height + 1;
        if (weight > MOST_EXPRESSION_NODES)
            return fail(error, STATUS_USAGE,
                        "the expression has more than %d operations, with the values that it names",
                        MOST_EXPRESSION_NODES);
    }
    expr->measuring = false;
    expr->weight = weight;
    expr->uses = expr->op == OP_IN_A || expr->op == OP_IN_B ? uses & ~USES_CONTEXT : uses;
    return true;
}

bool expr_measure(struct expr *expr, unsigned allowed, struct error *error)
{
    if (!measure(expr, 0, "the expression", error))
        return false;
    unsigned stray = expr->uses & ~allowed;
    if (stray & USES_WANTED)
        return fail(error, STATUS_USAGE, "'wanted' has a value only while a control is being set");
    if (stray & USES_PINS)
        return fail(error, STATUS_USAGE, "only a profile's simulator section can read the pins");
    if (stray)
        return fail(error, STATUS_USAGE, "there is no frame here; only each_frame has one");
    return true;
}

unsigned expr_uses(const struct expr *expr)
{
    return expr ? expr->uses : 0;
}

void expr_each_bits(const struct expr *expr, enum context context,
                    void (*visit)(void *user, struct bits bits), void *user)
{
    if (!expr)
        return;
    if (expr->op == OP_BITS) {
        const struct target *target = &expr->name->target;
        if (target->selector && context == CONTEXT_ACTIVE) {
            visit(user, bits_of_field(target->selector));
            visit(user, target->in[CONTEXT_B]);
        }
        visit(user, target->in[context == CONTEXT_B]);
        return;
    }
    if (expr->op == OP_IN_A || expr->op == OP_IN_B)
        context = expr->op == OP_IN_A ? CONTEXT_A : CONTEXT_B;
    for (unsigned i = 0; i < expr->count; i++)
        expr_each_bits(expr->operands[i], context, visit, user);
    expr_each_bits(definition_of(expr), context, visit, user);
}

void expr_each_mention(const struct expr *expr,
                       void (*visit)(void *user, const struct mention *mention), void *user)
{
    if (!expr)
        return;
    switch (expr->op) {
    case OP_BITS:
    case OP_FORMULA:
    case OP_CONTROL:
        visit(user, &(struct mention){expr->text, expr->name, expr});
        break;
    case OP_CLOCK:
    case OP_WANTED:
    case OP_VARIABLE:
    case OP_IN_A:
    case OP_IN_B:
        /* What stands inside in_a() has its value only there, so the call is the mention. */
        visit(user, &(struct mention){expr->text, NULL, expr});
        return;
    default:
        break;
    }
    for (unsigned i = 0; i < expr->count; i++)
        expr_each_mention(expr->operands[i], visit, user);
}
