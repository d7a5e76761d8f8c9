/* Evaluation. It allocates nothing, since it is the inner loop of the solver. */
#include "profile/expr_tree.h"

#include <math.h>

/* Past this, a double no longer holds every whole number. */
static const double largest_whole = 9007199254740992.0;

/* A number typed as it was shown, to eight digits, is that number. */
static const double shown_precision = 1e-7;

struct evaluation {
    const struct scope *scope;
    const double *arguments;
    struct error *error;
};

static bool eval(const struct expr *expr, const struct evaluation *run, double *value);

static bool fail_in(const struct expr *expr, const char *problem, struct error *error)
{
    return fail(error, STATUS_USAGE, "%s in '%.200s'", problem, expr->text);
}

bool target_select(const struct target *target, const struct scope *scope, struct bits *bits,
                   struct error *error)
{
    bool use_b = scope->context == CONTEXT_B;
    if (target->selector && scope->context == CONTEXT_ACTIVE) {
        uint32_t word;
        if (!scope->read(scope->user, target->selector->reg, &word, error))
            return false;
        use_b = word & target->selector->mask;
    }
    *bits = target->in[use_b];
    return true;
}

static bool eval_bits(const struct target *target, const struct evaluation *run, double *value)
{
    struct bits bits;
    uint32_t word;
    if (!target_select(target, run->scope, &bits, run->error) ||
        !run->scope->read(run->scope->user, bits.reg, &word, run->error))
        return false;
    *value = bits_get(bits, word);
    return true;
}

static bool is_whole(double value)
{
    return fabs(value) < largest_whole && value == (double)(int64_t)value;
}

static bool apply_whole(const struct expr *expr, double *value, double right, struct error *error)
{
    if (!is_whole(*value) || !is_whole(right))
        return fail_in(expr, "a bit operator or % needs whole numbers below 2^53", error);
    int64_t a = (int64_t)*value;
    int64_t b = (int64_t)right;
    switch (expr->op) {
    case OP_REMAINDER:
        if (b == 0)
            return fail_in(expr, "division by zero", error);
        *value = (double)(a % b);
        return true;
    case OP_BIT_AND:
        *value = (double)(a & b);
        return true;
    case OP_BIT_OR:
        *value = (double)(a | b);
        return true;
    case OP_BIT_XOR:
        *value = (double)(a ^ b);
        return true;
    default:
        if (b < 0 || b > 63)
            return fail_in(expr, "a shift outside 0 to 63", error);
        *value = expr->op == OP_SHIFT_RIGHT ? (double)(a >> b) : ldexp(*value, (int)b);
        return is_whole(*value) || fail_in(expr, "overflow", error);
    }
}

static double apply_real(enum op op, unsigned position, double a, double b)
{
    switch (op) {
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POW:
        return pow(a, b);
    case OP_MIN:
        return a < b ? a : b;
    case OP_MAX:
        return a > b ? a : b;
    case OP_CLAMP:
        return position == 1 ? fmax(a, b) : fmin(a, b);
    case OP_LESS:
        return a < b;
    case OP_LESS_EQUAL:
        return a <= b;
    case OP_GREATER:
        return a > b;
    case OP_GREATER_EQUAL:
        return a >= b;
    case OP_EQUAL:
        return a == b;
    default:
        return a != b;
    }
}

static double apply_unary(enum op op, double a)
{
    switch (op) {
    case OP_NEGATE:
        return 0 - a;
    case OP_NOT:
        return a == 0;
    case OP_INVERT:
        return is_whole(a) ? -a - 1 : NAN;
    case OP_ABS:
        return fabs(a);
    case OP_FLOOR:
        return floor(a);
    case OP_CEIL:
        return ceil(a);
    case OP_ROUND:
        return round(a);
    case OP_SQRT:
        return sqrt(a);
    default:
        return a > 0 ? log2(a) : NAN;
    }
}

static bool eval_arithmetic(const struct expr *expr, const struct evaluation *run, double *value)
{
    if (!eval(expr->operands[0], run, value))
        return false;
    if (expr->op >= OP_NEGATE)
        *value = apply_unary(expr->op, *value);
    for (unsigned i = 1; i < expr->count; i++) {
        double right;
        if (!eval(expr->operands[i], run, &right))
            return false;
        if (expr->op >= OP_REMAINDER)
            return apply_whole(expr, value, right, run->error);
        if (expr->op == OP_DIVIDE && right == 0)
            return fail_in(expr, "division by zero", run->error);
        *value = apply_real(expr->op, i, *value, right);
    }
    return isfinite(*value) ||
           fail_in(expr, isnan(*value) ? "an operation with no result" : "overflow", run->error);
}

static bool eval_logic(const struct expr *expr, const struct evaluation *run, double *value)
{
    if (!eval(expr->operands[0], run, value))
        return false;
    if (expr->op == OP_IF)
        return eval(expr->operands[*value != 0 ? 1 : 2], run, value);
    if (expr->op == OP_PICK) {
        if (!is_whole(*value) || *value < 0 || *value >= expr->count - 1)
            return fail(run->error, STATUS_USAGE, "there is no entry %g in '%.200s'", *value,
                        expr->text);
        return eval(expr->operands[1 + (unsigned)*value], run, value);
    }
    bool decided = (*value != 0) == (expr->op == OP_OR);
    if (!decided && !eval(expr->operands[1], run, value))
        return false;
    *value = *value != 0;
    return true;
}

static bool eval_formula(const struct expr *expr, const struct evaluation *run, double *value)
{
    double arguments[MOST_ARGUMENTS];
    for (unsigned i = 0; i < expr->count; i++)
        if (!eval(expr->operands[i], run, &arguments[i]))
            return false;
    const struct evaluation inner = {run->scope, arguments, run->error};
    return eval(expr->name->formula->expr, &inner, value);
}

static bool eval_in_context(const struct expr *expr, const struct evaluation *run, double *value)
{
    struct scope scope = *run->scope;
    scope.context = expr->op == OP_IN_A ? CONTEXT_A : CONTEXT_B;
    const struct evaluation inner = {&scope, run->arguments, run->error};
    return eval(expr->operands[0], &inner, value);
}

static bool eval_control(const struct control *control, const struct evaluation *run, double *value)
{
    if (control->part_count > 1)
        return fail(run->error, STATUS_USAGE, "%s is several numbers, not one", control->name);
    struct reading reading;
    if (!control_read(control, run->scope, &reading, run->error))
        return false;
    *value = reading.numbers[0];
    return true;
}

static bool eval_is(const struct reading *wanted, const struct evaluation *run, double *value)
{
    /* An alias is never the answer to a read, but its row can hold. */
    if (wanted->choice && wanted->choice->alias) {
        if (!eval(wanted->choice->test, run, value))
            return false;
        *value = *value != 0;
        return true;
    }
    struct reading found;
    if (!control_read(wanted->control, run->scope, &found, run->error))
        return false;
    bool same = found.choice == wanted->choice;
    for (size_t i = 0; i < wanted->control->part_count - wanted->omitted; i++) {
        double slack = is_whole(found.numbers[i]) ? 0 : shown_precision * fabs(found.numbers[i]);
        same = same && fabs(found.numbers[i] - wanted->numbers[i]) <= slack;
    }
    *value = same;
    return true;
}

static bool eval_row(const struct expr *expr, const struct evaluation *run, double *value)
{
    *value = 1;
    for (unsigned i = 0; i < expr->count && *value != 0; i += 2) {
        double found;
        double cell;
        if (!eval(expr->operands[i], run, &found) || !eval(expr->operands[i + 1], run, &cell))
            return false;
        *value = found == round(cell);
    }
    return true;
}

/* Kept apart, so that the common cases in eval() need no large frame. */
__attribute__((noinline)) static bool eval_compound(const struct expr *expr,
                                                    const struct evaluation *run, double *value)
{
    const struct scope *scope = run->scope;
    switch (expr->op) {
    case OP_VARIABLE:
        if (!scope->variable)
            return fail(run->error, STATUS_USAGE, "%s has no value here", expr->text);
        return scope->variable(scope->user, (enum variable)expr->index, value, run->error);
    case OP_FORMULA:
        return eval_formula(expr, run, value);
    case OP_CONTROL:
    case OP_READING:
        return eval_control(expr->name->control, run, value);
    case OP_IS:
        return eval_is(expr->reading, run, value);
    case OP_ROW:
        return eval_row(expr, run, value);
    case OP_IN_A:
    case OP_IN_B:
        return eval_in_context(expr, run, value);
    default:
        return eval_logic(expr, run, value);
    }
}

static bool eval(const struct expr *expr, const struct evaluation *run, double *value)
{
    switch (expr->op) {
    case OP_NUMBER:
        *value = expr->number;
        return true;
    case OP_BITS:
        return eval_bits(&expr->name->target, run, value);
    case OP_CLOCK:
        *value = run->scope->clock;
        return true;
    case OP_WANTED:
        *value = run->scope->wanted[expr->index];
        return true;
    case OP_PARAMETER:
        if (!run->arguments)
            return fail(run->error, STATUS_USAGE, "%s has a value only in a call", expr->text);
        *value = run->arguments[expr->index];
        return true;
    default:
        return (expr->op >= OP_ADD ? eval_arithmetic : eval_compound)(expr, run, value);
    }
}

bool expr_eval(const struct expr *expr, const struct scope *scope, double *value,
               struct error *error)
{
    const struct evaluation run = {scope, NULL, error};
    return eval(expr, &run, value);
}

bool expr_eval_or(const struct expr *expr, double otherwise, const struct scope *scope,
                  double *value, struct error *error)
{
    *value = otherwise;
    return !expr || expr_eval(expr, scope, value, error);
}

bool message_render(const struct message *message, const struct scope *scope, struct text *text,
                    struct error *error)
{
    for (size_t i = 0; i < message->count; i++) {
        const struct message_piece *piece = &message->pieces[i];
        double value;
        if (!expr_eval_or(piece->expr, 0, scope, &value, error))
            return false;
        text_add(text, "%s%s", piece->text,
                 piece->expr ? show_rounded(value, piece->unit).text : "");
    }
    return true;
}
