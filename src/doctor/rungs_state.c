/* What the registers and pins say: reset, standby, output enable, and the data sheet's limits. */
#include "board/power.h"
#include "doctor/rungs.h"
#include "profile/reading.h"
#include "sensor/context.h"
#include "sensor/rules.h"

static bool find_by_registers(struct climb *climb, struct error *error)
{
    struct sensor *sensor = climb->board->sensor;
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    const struct control *outputs = profile_control(sensor->profile, "outputs");
    AUTO_TEXT struct text reasons = {0};
    struct reading reading = {0};
    const char *state;
    if (!power_state_by_registers(sensor, &state, error))
        return false;
    /* In reset the other registers mean nothing, and some must not be read. */
    if (same_name(state, "reset")) {
        find(climb, "held-in-reset", "release it with 'imagerctl reset', or add --reset",
             "a reset bit in the registers is still set");
        climb->stopped = "the sensor is in reset";
        return true;
    }
    if (!output_silences(&scope, &reasons, error) ||
        (outputs && !control_read(outputs, &scope, &reading, error)))
        return false;
    const char *evidence = reasons.length ? text_string(&reasons) : "the registers say so";
    if (same_name(state, "standby"))
        find(climb, "in-standby", "wake it with 'imagerctl standby off'", "%s", evidence);
    else if (reading.choice && same_name(reading.choice->name, "off"))
        find(climb, "outputs-off", "turn them on with 'imagerctl set outputs=on'", "%s", evidence);
    else if (reasons.length)
        find(climb, "not-sending", "undo that, or start afresh with 'imagerctl reset'", "%s",
             evidence);
    else
        return true;
    climb->no_frames = "the sensor is not sending";
    return true;
}

bool try_power(struct climb *climb, struct error *error)
{
    if (!find_by_registers(climb, error))
        return false;
    bool asserted;
    bool known = pin_known(climb, PIN_STANDBY, &asserted);
    if (known && asserted) {
        find(climb, "in-standby", "release it with 'imagerctl standby off'",
             "STANDBY is asserted on %s", climb->board->rig.pins[PIN_STANDBY].line->name);
        climb->no_frames = "the sensor is not sending";
    }
    if (climb->stopped || climb->no_frames)
        conclude(climb, OUTCOME_FAILED, "the sensor is not sending");
    else
        conclude(climb, OUTCOME_PASSED, "running, by the registers%s",
                 known ? " and STANDBY" : "; the pins are not seen");
    return true;
}

/* Registers that give no mode are met again, as a finding, when frames are tried. */
static bool learn_mode(struct climb *climb, struct error *error)
{
    struct sensor *sensor = climb->board->sensor;
    const char *name = climb->request->context;
    enum context context = CONTEXT_ACTIVE;
    if (name && !same_name(name, "current") &&
        !context_parse(sensor->profile, name, &context, error))
        return fail_prefix(error, "--context");
    const struct scope scope = sensor_scope(sensor, context);
    struct frame_mode mode;
    if (!output_mode(&scope, &mode, error))
        return error->status != STATUS_DEVICE;
    put_mode(climb, &mode);
    return true;
}

bool try_rules(struct climb *climb, struct error *error)
{
    AUTO_JSON struct json_object *verdicts = json_object_new_object();
    if (!learn_mode(climb, error) || !rules_judge(climb->board->sensor, verdicts, error))
        return false;
    const struct json_object *broken = json_get(verdicts, "broken_rules");
    JSON_EACH (rule, broken)
        find(climb, "broken-rule",
             "set a legal value; 'imagerctl dump --changed' shows what differs from reset", "%s",
             json_object_get_string(rule));
    AUTO_TEXT struct text advice = {0};
    JSON_EACH (warning, json_get(verdicts, "warnings"))
        text_add(&advice, "; advice: %s", json_object_get_string(warning));
    if (!broken || json_get(verdicts, "unjudged_rules"))
        conclude(climb, OUTCOME_CANNOT_TELL, "the dump lacks registers that they need");
    else
        conclude(climb, OUTCOME_PASSED, "%zu broken%s", json_length(broken), text_string(&advice));
    return true;
}
