/*
 * What a command will do, worked out in full before any of it is done. Building a plan only reads,
 * and each step sees the registers as the steps before it will leave them.
 */
#ifndef SENSOR_PLAN_H
#define SENSOR_PLAN_H

#include "sensor/sensor.h"

/* Starts as {.sensor = sensor}. */
struct plan {
    struct sensor *sensor;
    struct action *actions;
    size_t count;
    struct overlay overlay;
    char **remarks; /* to be said once the plan is carried out */
    size_t remark_count;
};

#define AUTO_PLAN CLEANUP(plan_free)
void plan_free(struct plan *plan);

/* Evaluates against the registers as the plan so far will leave them. */
struct scope plan_scope(struct plan *plan, enum context context);

/* Adds a write of these bits alone. */
void plan_write(struct plan *plan, struct bits bits, uint32_t value);

/* The same, but joins a write to that register from action `since` on, if there is one. */
void plan_merge(struct plan *plan, size_t since, struct bits bits, uint32_t value);

/* Rounds what an expression gave, and fails unless it fits the bits. */
MUST_CHECK bool fit_value(struct bits bits, double number, uint32_t *value, struct error *error);

/* Merges, as plan_merge() does, an expression's value into the bits that the scope selects. */
MUST_CHECK bool plan_assign(struct plan *plan, size_t since, const struct target *target,
                            const struct expr *expr, const struct scope *scope,
                            struct error *error);

void plan_remark(struct plan *plan, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds a profile's steps. `scope` is one from plan_scope(). */
MUST_CHECK bool plan_steps(struct plan *plan, const struct steps *steps, const struct scope *scope,
                           struct error *error);

/* Adds the sequence of that name, if the profile has one. */
MUST_CHECK bool plan_sequence(struct plan *plan, const char *name, struct error *error);

#endif
