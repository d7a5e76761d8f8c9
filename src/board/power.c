#include "board/power.h"

#include "board/survey.h"
#include "profile/reading.h"
#include "sensor/perform.h"

#include <math.h>

static bool choose_means(struct board *board, enum pin pin, enum means *means, struct error *error)
{
    if (*means == MEANS_ANY)
        *means = board->bench.values[SETTING_RESET_GPIO + pin] ? MEANS_HARD : MEANS_SOFT;
    return *means == MEANS_SOFT || (board_bus(board, error) && board_pins(board, error) &&
                                    rig_check_pin(&board->rig, pin, error));
}

static bool run_sequences(struct sensor *sensor, const char *first, const char *second,
                          struct error *error)
{
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    return plan_sequence(&plan, first, error) && (!second || plan_sequence(&plan, second, error)) &&
           plan_perform(&plan, error);
}

static bool require_sequence(const struct sensor *sensor, const char *name, enum pin pin,
                             struct error *error)
{
    if (profile_sequence(sensor->profile, name))
        return true;
    return profile_check_not_raw(sensor->profile, "reset the chip or put it in standby", error) &&
           fail(error, STATUS_USAGE,
                "the %s has no %s by register\nwire its %s pin and name the line with --%s-gpio",
                sensor->profile->identity.name, pin_word(pin), pin_title(pin), pin_word(pin));
}

bool power_agree_on_pin(const struct lookout *lookout, enum pin pin, struct pin_facts *agreed,
                        struct error *error)
{
    *agreed = (struct pin_facts){0};
    for (size_t i = 0; i < lookout->known_count; i++) {
        const struct pin_facts *facts = &lookout->known[i]->pins[pin];
        if (!facts->present || (lookout->wanted && lookout->known[i] != lookout->wanted))
            continue;
        if (agreed->present && agreed->active_high != facts->active_high)
            return fail(error, STATUS_USAGE,
                        "no sensor answers yet, and the profiles differ on the polarity of %s\n"
                        "name the sensor with --sensor",
                        pin_title(pin));
        *agreed = (struct pin_facts){true, facts->active_high,
                                     fmax(agreed->after_assert, facts->after_assert),
                                     fmax(agreed->after_release, facts->after_release)};
    }
    return true;
}

/* Looks for the sensor, which need not answer, and finds out how its pins work. */
static bool learn_pins(struct board *board, enum pin needed, struct pin_facts facts[PIN_COUNT],
                       struct error *error)
{
    /* It may be the sensor that holds the bus, and its pins are then the cure. */
    AUTO_SURVEY struct survey survey = {.despite_faults = true};
    if (!board_try_sensor(board, &survey, error))
        return false;
    for (size_t i = 0; i < survey.count && !board->sensor; i++) {
        if (survey.sightings[i].verdict == VERDICT_DRIVER) {
            survey_explain(&survey, error);
            return false;
        }
    }
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        if (board->sensor)
            facts[pin] = board->sensor->profile->identity.pins[pin];
        else if (!power_agree_on_pin(&survey.lookout, (enum pin)pin, &facts[pin], error))
            return false;
    }
    return facts[needed].present ||
           fail(error, STATUS_USAGE,
                "the profile lists no %s pin\nuse --soft, or list it under identity.pins",
                pin_title(needed));
}

static bool expect_answer(struct board *board, const char *after, struct error *error)
{
    if (board->rig.dry_run)
        return true;
    bool was_silent = !board->sensor;
    struct sensor *sensor = board_sensor(board, error);
    if (sensor && was_silent)
        note(&board->rig.notes, "the sensor answered only after %s", after);
    uint32_t version;
    if (sensor) {
        const struct identity *identity = &sensor->profile->identity;
        const struct reg *reg =
            profile_register_at(sensor->profile, identity->version_page, identity->version.address);
        sensor_refresh(sensor);
        if (sensor_read(sensor, reg, &version, error))
            return true;
    }
    return fail_prefix(error, "after %s", after);
}

static bool reset_by_pin(struct board *board, struct error *error)
{
    struct rig *rig = &board->rig;
    struct pin_facts facts[PIN_COUNT];
    if (!learn_pins(board, PIN_RESET, facts, error))
        return false;
    /* STANDBY stops the clocks that a reset needs, so it goes first. */
    bool wakes = rig->pins[PIN_STANDBY].line && facts[PIN_STANDBY].present;
    unsigned address = 0;
    if ((board->sensor && !sensor_address_after_reset(board->sensor, &address, error)) ||
        (wakes && !rig_drive(rig, PIN_STANDBY, &facts[PIN_STANDBY], false, error)) ||
        !rig_drive(rig, PIN_RESET, &facts[PIN_RESET], true, error))
        return false;
    if (board->sensor)
        sensor_was_reset(board->sensor, address);
    return rig_drive(rig, PIN_RESET, &facts[PIN_RESET], false, error) &&
           expect_answer(board, "the reset", error);
}

bool power_reset(struct board *board, enum means *means, struct error *error)
{
    if (!choose_means(board, PIN_RESET, means, error))
        return false;
    if (*means == MEANS_HARD)
        return reset_by_pin(board, error);
    struct sensor *sensor = board_sensor(board, error);
    return sensor && require_sequence(sensor, "soft_reset", PIN_RESET, error) &&
           run_sequences(sensor, "soft_reset", NULL, error);
}

static bool standby_by_pin(struct board *board, bool standby, struct error *error)
{
    struct pin_facts facts[PIN_COUNT];
    if (standby) {
        struct sensor *sensor = board_sensor(board, error);
        /* The page goes back first: some boards stop the clock along with STANDBY. */
        return sensor && learn_pins(board, PIN_STANDBY, facts, error) &&
               run_sequences(sensor, "before_standby", NULL, error) &&
               sensor_step_aside(sensor, error) &&
               rig_drive(&board->rig, PIN_STANDBY, &facts[PIN_STANDBY], true, error);
    }
    return learn_pins(board, PIN_STANDBY, facts, error) &&
           rig_drive(&board->rig, PIN_STANDBY, &facts[PIN_STANDBY], false, error) &&
           expect_answer(board, "standby", error) &&
           (!board->sensor || run_sequences(board->sensor, "after_wake", NULL, error));
}

bool power_state_by_registers(struct sensor *sensor, const char **state, struct error *error)
{
    const struct control *power = profile_control(sensor->profile, "power");
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    struct reading reading = {0};
    if (power && !control_read(power, &scope, &reading, error))
        return false;
    *state = reading.choice ? reading.choice->name : "on";
    return true;
}

static bool standby_by_register(struct board *board, bool standby, struct error *error)
{
    struct sensor *sensor = board_sensor(board, error);
    if (!sensor ||
        !require_sequence(sensor, standby ? "soft_standby" : "soft_wake", PIN_STANDBY, error))
        return false;
    return standby ? run_sequences(sensor, "before_standby", "soft_standby", error)
                   : run_sequences(sensor, "soft_wake", "after_wake", error);
}

/* A sensor leaves standby only the way that it went in, so waking it by any means tries both. */
static bool wake_both_ways(struct board *board, struct error *error)
{
    const char *state = "on";
    if (!standby_by_pin(board, false, error) ||
        (board->sensor && !power_state_by_registers(board->sensor, &state, error)))
        return false;
    return !same_name(state, "standby") || standby_by_register(board, false, error);
}

bool power_standby(struct board *board, bool standby, enum means *means, struct error *error)
{
    bool any = *means == MEANS_ANY;
    if (!choose_means(board, PIN_STANDBY, means, error))
        return false;
    if (*means == MEANS_SOFT)
        return standby_by_register(board, standby, error);
    return any && !standby ? wake_both_ways(board, error) : standby_by_pin(board, standby, error);
}

bool power_state(struct board *board, const char **state, struct error *error)
{
    struct sensor *sensor = board_sensor(board, error);
    if (!sensor || !board_pins(board, error) || !power_state_by_registers(sensor, state, error))
        return false;
    const struct wiring *standby = &board->rig.pins[PIN_STANDBY];
    bool asserted;
    if (rig_pin_known(&board->rig, PIN_STANDBY, &sensor->profile->identity.pins[PIN_STANDBY],
                      &asserted) &&
        asserted)
        *state = "standby";
    else if (standby->line && !standby->driven && !standby->line->ops->level)
        note(&board->rig.notes, "that is by the registers; reading %s could change its level",
             pin_title(PIN_STANDBY));
    return true;
}
