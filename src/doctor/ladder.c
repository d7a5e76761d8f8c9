#include "base/interrupt.h"
#include "doctor/rungs.h"

#include <string.h>

enum need {
    NEEDS_REGISTERS, /* a saved dump will do */
    NEEDS_BUS,
    NEEDS_FRAMES,
};

static const struct rung {
    const char *name;
    bool (*try)(struct climb *climb, struct error *error);
    enum need need;
} rungs[] = {
    {"adapter", try_adapter, NEEDS_BUS},     {"driver", try_driver, NEEDS_BUS},
    {"pins", try_pins, NEEDS_BUS},           {"reset", try_reset, NEEDS_BUS},
    {"answer", try_answer, NEEDS_BUS},       {"identity", try_identity, NEEDS_BUS},
    {"bus quality", try_bus, NEEDS_BUS},     {"power", try_power, NEEDS_REGISTERS},
    {"rules", try_rules, NEEDS_REGISTERS},   {"frames", try_frames, NEEDS_FRAMES},
    {"size", try_size, NEEDS_FRAMES},        {"rate", try_rate, NEEDS_FRAMES},
    {"data bus", try_picture, NEEDS_FRAMES}, {"picture", try_picture, NEEDS_FRAMES},
};

bool is_fault(const struct error *error)
{
    return error->cause != CAUSE_INTERRUPTED && error->status != STATUS_USAGE;
}

void find_from_error(struct climb *climb, const char *id, const struct error *error,
                     const char *remedy)
{
    size_t length = strcspn(error->message, "\n");
    find(climb, id, error->message[length] ? error->message + length + 1 : remedy, "%.*s",
         (int)length, error->message);
}

static void find_failure(struct climb *climb, const struct error *error)
{
    if (error->status == STATUS_CAPTURE)
        find_from_error(climb, "no-frames", error, "check the capture device, and try again");
    else
        find_from_error(
            climb, "bus-failure", error,
            "check the sensor's power and CLKIN, and the pull-ups and wiring of the bus");
    conclude(climb, OUTCOME_FAILED, "it could not be finished");
    climb->stopped = "an earlier rung could not be finished";
}

static const char *obstacle(const struct climb *climb, enum need need)
{
    if (climb->board->rig.saved && need != NEEDS_REGISTERS)
        return "this is a saved dump";
    const struct sensor *sensor = climb->board->sensor;
    if (sensor && profile_is_raw(sensor->profile) && need != NEEDS_BUS)
        return "the profile lists no registers";
    return climb->stopped ? climb->stopped : need == NEEDS_FRAMES ? climb->no_frames : NULL;
}

static bool take_rung(struct climb *climb, const struct rung *rung, struct error *error)
{
    climb->rung = rung->name;
    if (diagnosis_has_rung(climb->diagnosis, rung->name) ||
        (rung->try == try_reset && !climb->request->reset))
        return true;
    const char *reason = obstacle(climb, rung->need);
    if (reason) {
        conclude(climb, OUTCOME_NOT_TRIED, "%s", reason);
    } else if (!interrupt_check(error) || !rung->try(climb, error)) {
        if (error->cause == CAUSE_NOT_SAVED)
            conclude(climb, OUTCOME_NOT_TRIED, "the dump lacks the registers");
        else if (is_fault(error))
            find_failure(climb, error);
        else
            return false;
    }
    climb->request->progress(climb->request->user);
    return true;
}

static bool put_back(struct climb *climb, bool climbed, struct error *error)
{
    struct sensor *sensor = climb->board->sensor;
    if (capture_end(climb, climbed, error) && (!sensor || sensor_step_aside(sensor, error)))
        return true;
    if (!climbed)
        return false;
    climb->rung = "put back";
    find_from_error(climb, "not-put-back", error, "reset the sensor once the bus works");
    conclude(climb, OUTCOME_FAILED, "the sensor may not be as it was found");
    return true;
}

bool ladder_climb(struct board *board, const struct ladder_request *request,
                  struct json_object *diagnosis, struct error *error)
{
    struct climb climb = {.board = board, .request = request, .diagnosis = diagnosis};
    size_t journal_length = board->rig.journal_length;
    bool climbed = !board_is_saved(board) || board_bus(board, error);
    for (size_t i = 0; climbed && i < COUNT_OF(rungs); i++)
        climbed = take_rung(&climb, &rungs[i], error);
    climbed = put_back(&climb, climbed, error);
    if (climbed)
        judge_late_retries(&climb);
    /* What was put back is no action to report. */
    board->rig.journal_length = journal_length;
    survey_free(&climb.survey);
    return climbed && interrupt_check(error);
}
