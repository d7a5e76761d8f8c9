/* A board's faults. The state holds them as text, which is parsed again only when it changes. */
#include "sim/parts.h"

#include "base/text.h"

#include <signal.h>
#include <stdlib.h>

static const char variable[] = "IMAGERCTL_SIM_FAULT";

static bool load_stored(const struct sim *sim, struct faults *faults, struct error *error)
{
    char text[BOARD_WORDS - BOARD_FAULT_TEXT + 1] = "";
    for (size_t i = 0; i + 1 < sizeof text; i++) {
        text[i] = (char)state_get(sim->state, BOARD_FAULT_TEXT + i);
        if (!text[i])
            break;
    }
    faults->count = 0;
    return !*text || faults_add(faults, text, error);
}

static bool load(struct sim *sim, struct error *error)
{
    const char *own = getenv(variable);
    if (!load_stored(sim, &sim->faults, error))
        return false;
    if (own && !faults_add(&sim->faults, own, error))
        return fail_prefix(error, "%s", variable);
    sim->fault_edition = state_get(sim->state, BOARD_FAULT_EDITION);
    return true;
}

bool sim_enter(struct sim *sim, struct error *error)
{
    if (!state_enter(sim->state, error))
        return false;
    if (sim->fault_edition == state_get(sim->state, BOARD_FAULT_EDITION) || load(sim, error))
        return true;
    state_leave(sim->state);
    return false;
}

void sim_count_up(struct sim *sim, enum board_word word)
{
    state_put(sim->state, word, (uint16_t)(state_get(sim->state, word) + 1));
}

static void store(struct sim *sim, const struct faults *faults)
{
    AUTO_TEXT struct text text = {0};
    for (size_t i = 0; i < faults->count; i++)
        text_list(&text, " ", "%s", faults->items[i].text);
    for (size_t i = 0; i <= text.length; i++)
        state_put(sim->state, BOARD_FAULT_TEXT + i, (uint8_t)text_string(&text)[i]);
    sim_count_up(sim, BOARD_FAULT_EDITION);
    state_restore(sim->state, BOARD_DICE);
    if (!fault_find(faults, FAULT_OTHER_CHIP))
        for (size_t i = BOARD_THERMOMETER_WRITES; i <= BOARD_THERMOMETER_POINTER; i++)
            state_restore(sim->state, i);
    for (size_t i = 0; i < sim->chip_count && fault_find(faults, FAULT_HELD_IN_RESET); i++)
        simchip_reset(&sim->chips[i]);
}

bool sim_add_faults(struct sim *sim, const char *text, bool dry_run, struct fault_listing *listing,
                    struct error *error)
{
    if (!state_enter(sim->state, error))
        return false;
    bool done =
        load_stored(sim, &listing->faults, error) && faults_add(&listing->faults, text, error);
    if (done && *text && !dry_run)
        store(sim, &listing->faults);
    if (done && !dry_run) {
        done = load(sim, error);
        listing->faults = sim->faults;
    }
    listing->thermometer_writes = state_get(sim->state, BOARD_THERMOMETER_WRITES);
    state_leave(sim->state);
    return done;
}

bool sim_check_adapter(const struct sim *sim, struct error *error)
{
    if (fault_find(&sim->faults, FAULT_NO_ADAPTER))
        error_set(error, STATUS_DEVICE, "%s does not exist: there is no such I2C adapter",
                  sim->name);
    else if (fault_find(&sim->faults, FAULT_NO_PERMISSION))
        (void)fail_because(error, STATUS_DEVICE, CAUSE_DENIED, "no permission to use %s",
                           sim->name);
    else
        return true;
    return fail_add(error, "this is a simulated fault; 'imagerctl sim fault none' clears it");
}

void sim_count_event(struct sim *sim)
{
    const struct fault *fault = fault_find(&sim->faults, FAULT_SIGNAL);
    sim->events++;
    if (fault && sim->events == (uint64_t)fault->number)
        raise(fault->second);
}
