/* What a profile says beyond its registers: steps, controls and rules. See imagerctl-profile(5). */
#ifndef PROFILE_BEHAVIOUR_H
#define PROFILE_BEHAVIOUR_H

#include "base/units.h"
#include "pins/pins.h"
#include "profile/registers.h"

struct expr;

/* Text with values in it. Each piece is its text and then, unless NULL, its expression's value. */
struct message {
    const struct message_piece {
        const char *text;
        const struct expr *expr;
        enum unit unit;
    } * pieces;
    size_t count;
};

struct steps {
    const struct step *items;
    size_t count;
};

enum step_kind {
    STEP_SET,     /* target = expr */
    STEP_CONTROL, /* control = text, as a user would type it */
    STEP_SLEEP,   /* for expr seconds */
    STEP_PIN,     /* pin, asserted */
    STEP_NOTE,    /* message */
    STEP_IF,      /* expr ? then : otherwise; `run NAME` is this with no expr */
};

struct step {
    enum step_kind kind;
    const char *text; /* as written; for STEP_CONTROL, the value alone */
    struct target target;
    const struct expr *expr;
    const struct control *control;
    enum pin pin;
    bool asserted;
    struct message message;
    struct steps then, otherwise;
};

/* A sequence or a preset. */
struct procedure {
    const char *name, *doc;
    enum origin origin;
    struct steps steps;
};

/* An entry of `values`: a named expression, or with parameters a function. */
struct formula {
    const char *name;
    const struct expr *expr;
    size_t parameter_count;
};

/* first..last by step. `step` may be NULL, for 1. */
struct span {
    const struct expr *first, *last, *step;
};

/* Bits that the solver may move, and over which values, rising. */
struct freedom {
    struct target target;
    const struct span *spans;
    size_t span_count;
};

/* One attempt of the solver. The result must rise or fall steadily with the last freedom. */
struct search {
    const struct freedom *freedoms;
    size_t count;
};

/* One number of a control: its only one, or for instance a size's width. */
struct part {
    const struct expr *get;
    const struct expr *aim;        /* what the solver brings near the request; `get` unless given */
    const struct search *searches; /* none for a read-only control */
    size_t search_count;
    const struct expr *otherwise; /* the request when the user leaves this number out, or NULL */
    struct steps with;            /* STEP_SET only: assignments that follow each candidate */
    const struct expr *full;      /* the request that the word "full" stands for */
};

struct choice {
    const char *name;
    double number;                   /* its value in expressions */
    bool numeric;                    /* the name is that number, like "50" or "0.45" */
    bool alias;                      /* can be set, but is never the answer to a read */
    const struct expr *const *cells; /* one for each of the control's columns; NULL for "any" */
    const struct expr *when;         /* unless NULL, tells this choice instead of the cells */
    const struct expr *test;         /* true while the registers match: `when`, or the cells */
    struct steps then;
};

/* A name for a whole value of a control with parts: qvga for 320x240. */
struct shorthand {
    const char *name, *value;
};

enum {
    MOST_PARTS = 4
};

/* Has either parts or choices. */
struct control {
    const char *name, *doc;
    enum origin origin;
    enum unit unit;
    bool read_only;
    bool exact; /* a request that cannot be met exactly is refused */

    const struct expr *expr; /* its value in expressions, and so all that a read depends on */

    const char *pattern; /* "#" for one part; "#x#" and the like for more */
    const struct part *parts;
    size_t part_count;
    size_t optional_count; /* how many of the last parts have a default */
    bool takes_full;       /* every part has `full` */
    const struct shorthand *shorthands;
    size_t shorthand_count;

    const struct target *columns;
    size_t column_count;
    const struct choice *choices;
    size_t choice_count;

    struct steps before, after;

    /* An automatic loop: unless its choice is "off", the sensor itself rewrites these. */
    const struct reg *const *owns;
    size_t own_count;
};

/* Holds unless `when` is false: `value` within its bounds, or else `must` true. Any may be NULL. */
struct rule {
    struct message says;
    enum origin origin;
    const struct expr *when, *must;
    const struct expr *value, *min, *max, *multiple_of;
    const char *value_text;
    enum unit unit;
    bool each_context; /* it uses switched names, and binds the idle context too */
    bool advice;       /* worth a warning, never a refusal */
};

/* When a parked field takes its saved value. */
enum comeback {
    BACK_BEFORE_CONTEXT,
    BACK_LAST,
    BACK_NEVER,
};

/* An entry of `restore`: a field that is kept at `value` while a dump is restored. */
struct parking {
    const struct field *field;
    uint32_t value;
    enum comeback comeback;
    double wait;                     /* seconds, after each change */
    const struct reg *const *guards; /* these, like its own register, call for it */
    size_t guard_count;
};

/* A reason that holds while `when` is true. */
struct reason {
    const struct expr *when;
    struct message says;
};

#endif
