/* The inside of an expression. Private to this directory. */
#ifndef PROFILE_EXPR_TREE_H
#define PROFILE_EXPR_TREE_H

#include "profile/reading.h"

enum {
    MOST_ARGUMENTS = 8, /* of a function that a profile defines */
};

enum op {
    OP_NUMBER,
    OP_BITS,
    OP_CLOCK,
    OP_WANTED,
    OP_VARIABLE,
    OP_PARAMETER,
    OP_FORMULA, /* the operands are its arguments */
    OP_CONTROL, /* a control, named in an expression */
    OP_READING, /* a control's own node, whose operands are all that a read evaluates */
    OP_IS,      /* the operand, a control, has the value `reading` */
    OP_ROW,     /* operands in pairs: bits, and the value that they must have */
    OP_IN_A,
    OP_IN_B,
    OP_IF,
    OP_AND,
    OP_OR,
    OP_PICK,

    /* From here on, the first operand is combined with each of the others in turn. */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POW,
    OP_MIN,
    OP_MAX,
    OP_CLAMP,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_GREATER,
    OP_GREATER_EQUAL,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_REMAINDER,
    OP_BIT_AND,
    OP_BIT_OR,
    OP_BIT_XOR,
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,

    /* These have one operand. */
    OP_NEGATE,
    OP_NOT,
    OP_INVERT,
    OP_ABS,
    OP_FLOOR,
    OP_CEIL,
    OP_ROUND,
    OP_SQRT,
    OP_LOG2,
};

struct expr {
    enum op op;
    unsigned count;
    struct expr **operands;
    const char *text; /* of a name, the name; else all of the expression that it is a part of */
    union {
        double number;
        unsigned index; /* of a request, a variable or a parameter */
        const struct name *name;
        const struct reading *reading;
    };

    /* Set by expr_measure(), through all definitions. */
    unsigned weight; /* nodes; 0 until measured */
    unsigned short height;
    unsigned char uses;
    bool measuring;
};

/* What it takes to read expressions. */
struct expr_source {
    const struct profile *profile;
    const struct page *page;
    const char *const *parameters;
    size_t parameter_count;
    struct arena *arena;
    struct error *error;
};

struct expr *expr_new(struct arena *arena, enum op op, size_t operand_count);

/* Reads as much of the text, which must outlast the result, as is an expression. */
struct expr *expr_scan(const struct expr_source *source, const char **cursor);

/* The same, for a text that holds nothing else. */
struct expr *expr_scan_all(const struct expr_source *source, const char *text);

/* Reads the name at the cursor: any that is not a call of a built-in function. */
struct expr *expr_scan_name(const struct expr_source *source, const char **cursor, bool in_choice);

/* Whether the language itself gives the name a meaning. */
bool expr_is_keyword(const char *name);
bool expr_is_function(const char *name);

/* The length of the run of letters, digits and underscores that starts `text`. */
size_t word_length(const char *text);

/*
 * Must follow parsing, once all definitions exist. Refuses those that depend on themselves, what
 * is too large to evaluate, and USES_ flags that are not `allowed`.
 */
MUST_CHECK bool expr_measure(struct expr *expr, unsigned allowed, struct error *error);

enum {
    USES_ORDINARY = USES_CLOCK | USES_CONTEXT,
    USES_ANY_FRAME = USES_FRAME | USES_FRAME_RATE,
};

#endif
