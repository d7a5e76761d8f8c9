/* A sensor that is only its registers' values, for planning with no bus. */
#ifndef TESTS_UNIT_PAPER_SENSOR_H
#define TESTS_UNIT_PAPER_SENSOR_H

#include "sensor/assignment.h"

#include <string.h>

/* As after a reset. `clock` is 0 for the nominal one. */
static inline struct sensor *paper_sensor(const struct profile *profile, double clock)
{
    static struct rig rig;
    struct sensor *sensor = sensor_new(&(struct chip){.rig = &rig}, profile, clock);
    for (size_t i = 0; i < profile->register_count; i++) {
        const struct reg *reg = &profile->registers[i];
        if (!reg->view_of)
            overlay_put(&sensor->pretended, reg, UINT32_MAX, reg->assumed_value);
    }
    return sensor;
}

/* Plans what `set` would, for operands between spaces. */
static inline bool paper_plan(struct plan *plan, const char *operands, enum context context,
                              struct error *error)
{
    AUTO_FREE char *copy = xstrdup(operands);
    AUTO_FREE struct assignment *list = NULL;
    size_t count = 0;
    for (char *rest = copy, *word; (word = strsep(&rest, " "));)
        if (!assignment_parse(plan->sensor->profile, word, NULL, false, APPEND(list, count), error))
            return false;
    return plan_assignments(plan, list, count, context, error);
}

static inline void paper_perform(const struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        const struct action *action = &plan->actions[i];
        if (action->kind == ACTION_WRITE)
            overlay_write(&plan->sensor->pretended, plan->sensor->profile, action->reg,
                          action->mask, action->value);
    }
}

#endif
