/* The data bus and the picture of a live sensor, with its test pattern where the scene is no help.
 */
#include "doctor/picture.h"
#include "doctor/ramp.h"
#include "doctor/report.h"
#include "doctor/rungs.h"
#include "sensor/assignment.h"
#include "sensor/perform.h"

enum {
    EXAMINED_FRAMES = 8,
    PATTERN_FRAMES = 3, /* those before the last may have begun before the write */
};

static const char ramp[] = "test_pattern=column_ramp";

static bool gather(struct climb *climb, struct evidence *evidence, struct error *error)
{
    struct frame frame = climb->first;
    for (int i = 0; i < EXAMINED_FRAMES; i++) {
        if ((i || !frame.bytes) && !shoot_next(&climb->shoot, &frame, error))
            return i && error->cause == CAUSE_END;
        evidence_add(evidence, &frame);
    }
    return true;
}

static bool read_if_there(struct sensor *sensor, const char *name, struct reading *reading,
                          struct error *error)
{
    const struct control *control = profile_control(sensor->profile, name);
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    *reading = (struct reading){0};
    return !control || control_read(control, &scope, reading, error) ||
           error->status == STATUS_USAGE;
}

static bool learn_facts(struct climb *climb, struct picture_facts *facts, struct error *error)
{
    struct sensor *sensor = climb->board->sensor;
    struct reading row_time, exposure, pattern;
    if (climb->shoot.source->recorded)
        return true;
    if (!read_if_there(sensor, "row_time", &row_time, error) ||
        !read_if_there(sensor, "exposure", &exposure, error) ||
        !read_if_there(sensor, "test_pattern", &pattern, error))
        return false;
    double slowing = climb->clock > 0 ? sensor->clock / climb->clock : 1;
    facts->live = true;
    facts->row_time = row_time.numbers[0] * slowing;
    facts->exposure = exposure.numbers[0] * slowing;
    facts->pattern = pattern.control && !(pattern.choice && same_name(pattern.choice->name, "off"));
    return true;
}

/* From the registers as they are, since a write that fails may have been taken all the same. */
static bool plan_undoing(const struct plan *plan, struct plan *undo, struct error *error)
{
    for (size_t i = plan->count; i-- > 0;) {
        const struct action *write = &plan->actions[i];
        uint32_t found;
        if (write->kind != ACTION_WRITE)
            continue;
        if (!sensor_read(plan->sensor, write->reg, &found, error))
            return false;
        plan_write(undo, (struct bits){.reg = write->reg, .mask = write->mask},
                   found & write->mask);
    }
    return true;
}

static bool examine_pattern(struct shoot *shoot, struct lines_verdict *verdict, struct error *error)
{
    struct frame frame;
    if (!sensor_step_aside(shoot->board->sensor, error) ||
        !shoot->source->ops->flush(shoot->source, error))
        return false;
    for (int i = 0; i < PATTERN_FRAMES; i++)
        if (!shoot_next(shoot, &frame, error))
            return false;
    ramp_examine(&frame, verdict);
    return true;
}

/* Leaves `verdict` alone for a sensor that has no ramp. */
static bool try_pattern(struct climb *climb, struct lines_verdict *verdict, struct error *error)
{
    struct sensor *sensor = climb->board->sensor;
    struct assignment assignment;
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    AUTO_PLAN struct plan undo = {.sensor = sensor};
    if (!assignment_parse(sensor->profile, ramp, NULL, false, &assignment, error) ||
        !plan_assignments(&plan, &assignment, 1, CONTEXT_ACTIVE, error))
        return error->status == STATUS_USAGE;
    if (!plan_undoing(&plan, &undo, error))
        return false;
    bool done = plan_perform(&plan, error) && examine_pattern(&climb->shoot, verdict, error);
    struct error second;
    if (!plan_perform(&undo, &second))
        find(climb, "not-put-back", "once the bus works: imagerctl set test_pattern=off",
             "the test pattern may still be on: %s", second.message);
    return done;
}

static bool is_undecided(const struct json_object *diagnosis, const char *name)
{
    JSON_EACH (finding, json_get(diagnosis, "findings"))
        if (same_name(json_string(finding, "id"), "black"))
            return true;
    JSON_EACH (rung, json_get(diagnosis, "rungs"))
        if (same_name(json_string(rung, "name"), name))
            return same_name(json_string(rung, "outcome"), "cannot tell");
    return false;
}

/* Takes over the scene's rungs and findings, but for the rungs that the diagnosis has already. */
static void take_over(struct json_object *diagnosis, const struct json_object *scene)
{
    JSON_EACH (finding, json_get(scene, "findings"))
        json_object_array_add(json_get(diagnosis, "findings"), json_object_get(finding));
    JSON_EACH (rung, json_get(scene, "rungs"))
        if (!diagnosis_has_rung(diagnosis, json_string(rung, "name")))
            json_object_array_add(json_get(diagnosis, "rungs"), json_object_get(rung));
}

static bool judge(struct climb *climb, const struct evidence *evidence, struct error *error)
{
    struct picture_facts facts = {0};
    if (!learn_facts(climb, &facts, error))
        return false;
    AUTO_JSON struct json_object *scene = json_object_new_object();
    diagnosis_begin(scene);
    evidence_diagnose(evidence, &facts, scene);
    struct lines_verdict verdict = {.fault = LINES_CANNOT_TELL};
    if (facts.live && !climb->forced && ramp_suits(&climb->shoot.mode) &&
        is_undecided(scene, climb->rung) && !try_pattern(climb, &verdict, error))
        return false;
    if (verdict.fault != LINES_CANNOT_TELL) {
        note(&climb->board->rig.notes,
             "the scene says too little, so the data bus was judged by the sensor's test ramp");
        json_put_flag(climb->diagnosis, "used_test_pattern", true);
        datalines_report(&verdict, climb->diagnosis);
    }
    take_over(climb->diagnosis, scene);
    return true;
}

bool try_picture(struct climb *climb, struct error *error)
{
    AUTO_EVIDENCE struct evidence *evidence = evidence_new();
    if (!gather(climb, evidence, error))
        return false;
    if (climb->request->frame)
        report_put_frame(climb->request->frame, evidence_last(evidence));
    return judge(climb, evidence, error);
}
