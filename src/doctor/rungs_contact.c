/* The rungs between the program and the sensor: adapter, driver and pins. */
#include "board/power.h"
#include "doctor/rungs.h"

/* On a marginal bus, one search can miss a sensor or take it for a stranger. */
enum {
    MOST_SURVEYS = 4
};

bool try_adapter(struct climb *climb, struct error *error)
{
    struct board *board = climb->board;
    bool opened = board_bus(board, error);
    /* Opening a video node may be what powers the sensor. A failure is met again with the frames.
     */
    if (opened && board->bench.values[SETTING_CAPTURE] && !board->sensor && !board->rig.dry_run)
        climb->shoot.source = board_source(board, false, error);
    if (opened && rig_lock(&board->rig, error)) {
        conclude(climb, OUTCOME_PASSED, "%s%s", board->rig.bus->name,
                 board->rig.bus->simulated ? " (simulated)" : "");
        return true;
    }
    if (!is_fault(error))
        return false;
    const char *id = error->cause == CAUSE_DENIED ? "no-permission" : "no-adapter";
    find_from_error(climb, opened ? "bus-busy" : id, error,
                    "'imagerctl probe' with no bus lists the adapters");
    conclude(climb, OUTCOME_FAILED, "the bus cannot be used");
    climb->stopped = "there is no bus";
    return true;
}

static bool search(struct climb *climb, struct error *error)
{
    struct board *board = climb->board;
    for (unsigned i = 0; i < MOST_SURVEYS && !board->sensor; i++) {
        survey_free(&climb->survey);
        climb->survey = (struct survey){0};
        climb->surveyed = board_try_sensor(board, &climb->survey, error);
        if (!climb->surveyed && !is_fault(error))
            return false;
        if (!climb->surveyed)
            climb->survey_failure = *error;
        climb->vain_surveys = board->sensor ? i : 0;
    }
    climb->surveyed |= board->sensor != NULL;
    return true;
}

/* A driver at one strap address is no fault when the sensor is at the other, so this searches. */
bool try_driver(struct climb *climb, struct error *error)
{
    if (!search(climb, error))
        return false;
    struct bus *bus = climb->board->rig.bus;
    const struct sensor *sensor = climb->board->sensor;
    struct bound_driver driver;
    if (!climb->surveyed) {
        conclude(climb, OUTCOME_CANNOT_TELL, "the search for the sensor failed");
    } else if (sensor && bus->ops->driver(bus, sensor->chip.address, &driver)) {
        conclude(climb, OUTCOME_CANNOT_TELL, "'%s' is bound and may interfere; --force goes on",
                 driver.name);
    } else if (!sensor && survey_first_with(&climb->survey, VERDICT_DRIVER)) {
        survey_explain(&climb->survey, error);
        find_from_error(climb, "driver-bound", error, "");
        conclude(climb, OUTCOME_FAILED, "the address is in use");
        climb->stopped = "a kernel driver has the chip";
    } else {
        conclude(climb, OUTCOME_PASSED, "none is in the way");
    }
    return true;
}

bool pin_known(const struct climb *climb, enum pin pin, bool *asserted)
{
    const struct board *board = climb->board;
    struct pin_facts facts;
    struct error disagreement;
    if (board->sensor)
        facts = board->sensor->profile->identity.pins[pin];
    else if (!power_agree_on_pin(&climb->survey.lookout, pin, &facts, &disagreement))
        return false;
    return rig_pin_known(&board->rig, pin, &facts, asserted);
}

bool try_pins(struct climb *climb, struct error *error)
{
    struct rig *rig = &climb->board->rig;
    AUTO_TEXT struct text lines = {0};
    if (!board_pins(climb->board, error)) {
        if (!is_fault(error))
            return false;
        find_from_error(climb, "no-line", error, "gpioinfo lists the lines");
        text_add(&lines, "a line cannot be used");
    }
    for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
        const struct line *line = rig->pins[pin].line;
        if (!line)
            continue;
        if (!rig_check_pin(rig, pin, error))
            find_from_error(climb, "line-busy", error, "");
        text_list(&lines, "; ", "%s is %s, %s", pin_title(pin), line->name,
                  line->user[0] ? "busy" : "free");
    }
    if (lines.length)
        conclude(climb, OUTCOME_PASSED, "%s", text_string(&lines));
    else
        conclude(climb, OUTCOME_NOT_TRIED, "none is named, as with --reset-gpio");
    return true;
}

bool try_reset(struct climb *climb, struct error *error)
{
    struct board *board = climb->board;
    enum means means = MEANS_ANY;
    if (board->rig.dry_run) {
        conclude(climb, OUTCOME_NOT_TRIED, "this is a dry run");
    } else if (!board->sensor && !board->bench.values[SETTING_RESET_GPIO]) {
        conclude(climb, OUTCOME_NOT_TRIED, "no known sensor answers, and there is no --reset-gpio");
    } else if (power_reset(board, &means, error)) {
        conclude(climb, OUTCOME_PASSED, "by %s", means == MEANS_HARD ? "pin" : "register");
    } else if (is_fault(error)) {
        find_from_error(climb, "reset-failed", error, "check the sensor's power, CLKIN and RESET#");
        conclude(climb, OUTCOME_FAILED, "the sensor was not seen to restart");
    } else {
        return false;
    }
    return search(climb, error);
}
