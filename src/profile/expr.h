/* The one expression language: derived values, rules, steps, `check` and `wait`. */
#ifndef PROFILE_EXPR_H
#define PROFILE_EXPR_H

#include "base/text.h"
#include "profile/names.h"

/* Names whose values come from outside the registers. */
enum variable {
    VARIABLE_FRAME_MEAN,
    VARIABLE_FRAME_STDDEV,
    VARIABLE_FRAME_RED,
    VARIABLE_FRAME_GREEN,
    VARIABLE_FRAME_BLUE,
    VARIABLE_FRAME_CLIPPED,
    VARIABLE_FRAME_SHARPNESS,
    VARIABLE_FRAME_FPS,
    VARIABLE_FRAME_DROPPED,
    VARIABLE_PIN_RESET, /* 1 while asserted; in the order of enum pin */
    VARIABLE_PIN_STANDBY,
    VARIABLE_PIN_OE,
    VARIABLE_COUNT,
};

/* What an expression is evaluated against. */
struct scope {
    const struct profile *profile;
    enum context context;
    double clock;              /* CLKIN, in hertz */
    double wanted[MOST_PARTS]; /* the request, while a control is being set */
    bool (*read)(void *user, const struct reg *reg, uint32_t *value, struct error *error);
    /* May be NULL; an expression with a variable then fails. */
    bool (*variable)(void *user, enum variable variable, double *value, struct error *error);
    void *user;
};

/* A user's expression, in `arena`. `page` is as for name_resolve(). Fails with STATUS_USAGE. */
const struct expr *expr_parse(const struct profile *profile, const char *text,
                              const struct page *page, struct arena *arena, struct error *error);

/*
 * Reads only the registers that it needs: &&, || and ?: skip the side not taken. Division by zero
 * and overflow fail with STATUS_USAGE; a failed read keeps its own error.
 */
MUST_CHECK bool expr_eval(const struct expr *expr, const struct scope *scope, double *value,
                          struct error *error);

/* The same, with `otherwise` as the value of a NULL expression. */
MUST_CHECK bool expr_eval_or(const struct expr *expr, double otherwise, const struct scope *scope,
                             double *value, struct error *error);

enum {
    USES_CLOCK = 1,
    USES_CONTEXT = 2, /* a switched name */
    USES_FRAME = 4,
    USES_FRAME_RATE = 8, /* frame.fps or frame.dropped, which take more than one frame */
    USES_PINS = 16,
    USES_WANTED = 32,
};

/* The USES_ flags, through all the values and controls that it names. 0 for NULL. */
unsigned expr_uses(const struct expr *expr);

/*
 * Calls `visit` for all bits that the value may depend on, through values and controls, perhaps
 * more than once. For CONTEXT_ACTIVE that is both copies of switched bits, and their selector.
 */
void expr_each_bits(const struct expr *expr, enum context context,
                    void (*visit)(void *user, struct bits bits), void *user);

/* One name as it stands in an expression's own text. `name` is NULL for a built-in one. */
struct mention {
    const char *text;
    const struct name *name;
    const struct expr *expr;
};

void expr_each_mention(const struct expr *expr,
                       void (*visit)(void *user, const struct mention *mention), void *user);

/* The copy that the scope's context selects. */
MUST_CHECK bool target_select(const struct target *target, const struct scope *scope,
                              struct bits *bits, struct error *error);

/* Appends a message with its values filled in. */
MUST_CHECK bool message_render(const struct message *message, const struct scope *scope,
                               struct text *text, struct error *error);

#endif
