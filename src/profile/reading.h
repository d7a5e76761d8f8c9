/* The value of a control, as read from registers or as typed by a user. */
#ifndef PROFILE_READING_H
#define PROFILE_READING_H

#include "profile/expr.h"

struct reading {
    const struct control *control;
    double numbers[MOST_PARTS];
    size_t omitted;              /* how many of the last numbers were left to their defaults */
    bool full;                   /* the numbers are to come from the parts' `full` */
    const struct choice *choice; /* NULL when the registers match none, which shows as "custom" */
};

MUST_CHECK bool control_read(const struct control *control, const struct scope *scope,
                             struct reading *reading, struct error *error);

/*
 * A choice in any letter case (a numeric one by its value; yes, true and 1 for on, and the like),
 * a shorthand, or numbers by the pattern and unit. Fails with STATUS_USAGE, saying what it takes.
 */
MUST_CHECK bool control_parse(const struct control *control, const char *text,
                              struct reading *reading, struct error *error);

/* "10.00337ms", "320x240", "rgb565". control_parse() takes it. */
struct label reading_label(const struct reading *reading);

/* The USES_ flags of all that control_read() evaluates. */
unsigned control_uses(const struct control *control);

/* As expr_each_bits(), for all that control_read() may depend on. */
void control_each_bits(const struct control *control, enum context context,
                       void (*visit)(void *user, struct bits bits), void *user);

/*
 * What the port sends, by the profile's `format` control and its `output` section. Fails with
 * STATUS_CAPTURE when the registers select no known format or no sensible size.
 */
MUST_CHECK bool output_mode(const struct scope *scope, struct frame_mode *mode,
                            struct error *error);

/* Adds to `reasons`, a line each, why the registers say that no frames come. */
MUST_CHECK bool output_silences(const struct scope *scope, struct text *reasons,
                                struct error *error);

/* Seconds from frame to frame, by the `frame_time` control; 0 when the profile has none. */
MUST_CHECK bool output_frame_time(const struct scope *scope, double *seconds, struct error *error);

#endif
