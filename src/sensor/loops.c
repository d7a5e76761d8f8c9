#include "sensor/loops.h"

bool loop_owns(const struct control *loop, const struct reg *reg)
{
    for (size_t i = 0; i < loop->own_count; i++) {
        const struct reg *owned = loop->owns[i];
        if (owned == reg || owned == reg->view_of)
            return true;
        for (size_t j = 0; j < reg->also_write_count; j++)
            if (owned == reg->also_writes[j])
                return true;
    }
    return false;
}

bool moves_by_itself(const struct profile *profile, const struct reg *reg)
{
    for (size_t i = 0; i < profile->control_count; i++)
        if (loop_owns(&profile->controls[i], reg))
            return true;
    return reg->live != 0;
}

bool loop_is_running(const struct control *loop, const struct scope *scope, bool *running,
                     struct error *error)
{
    struct reading reading;
    if (!control_read(loop, scope, &reading, error))
        return false;
    *running = !reading.choice || !same_name(reading.choice->name, "off");
    return true;
}

bool loops_owning(const struct reg *reg, const struct scope *scope, struct text *names,
                  struct error *error)
{
    for (size_t i = 0; i < scope->profile->control_count; i++) {
        const struct control *loop = &scope->profile->controls[i];
        bool running = false;
        if (loop_owns(loop, reg) && !loop_is_running(loop, scope, &running, error))
            return false;
        if (running)
            text_list(names, " and ", "%s", loop->name);
    }
    return true;
}
