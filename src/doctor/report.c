#include "doctor/report.h"

#include "board/sidecar.h"
#include "doctor/anonymous.h"
#include "doctor/built.h"
#include "doctor/diagnosis.h"
#include "sensor/dump.h"

#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

enum {
    REPORT_VERSION = 1,
    LINE_BYTES = 3 * 1024, /* of the frame, in one line of base64 */
};

static void append_base64(struct json_object *lines, const uint8_t *bytes, size_t length)
{
    static const char digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    char line[LINE_BYTES / 3 * 4];
    int used = 0;
    for (size_t at = 0; at < length; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < length ? bytes[at + i] : 0);
        for (size_t i = 0; i < 4; i++)
            line[used++] = digits[at + i <= length ? group >> (18 - 6 * i) & 63 : 64];
    }
    json_object_array_add(lines, json_object_new_string_len(line, used));
}

void report_put_frame(struct json_object *object, const struct frame *frame)
{
    json_put_number(object, "schema", JSON_SCHEMA);
    sidecar_put_mode(object, &frame->mode);
    size_t size = frame_bytes(&frame->mode);
    for (size_t at = 0; at < size; at += LINE_BYTES)
        append_base64(json_array_at(object, "base64"), frame->bytes + at,
                      size - at < LINE_BYTES ? size - at : LINE_BYTES);
}

static void put_versions(struct json_object *versions)
{
    struct utsname system = {0};
    uname(&system);
    json_put_string(versions, "imagerctl", BUILT_VERSION);
    json_put_string(versions, "kernel", system.release);
    json_put_string(versions, "machine", system.machine);
    json_put_string(versions, "libraries", BUILT_WITH_LIBRARIES);
}

/* Only where there is no finding yet: a bus that has failed before would be blamed twice. */
static void find_bus_failure(struct json_object *diagnosis, const char *id, const char *detail,
                             const struct error *error)
{
    if (error->status != STATUS_DEVICE || json_length(json_get(diagnosis, "findings")))
        return;
    diagnosis_finding(diagnosis, "report", id,
                      "check the pull-ups and wiring of the bus, and make the report again", "%s",
                      error->message);
    diagnosis_rung(diagnosis, "report", OUTCOME_FAILED, "%s", detail);
}

/* A sensor that gives no dump is just what a report may be about, so that ends nothing. */
static void take_dump(struct sensor *sensor, struct json_object *dump, struct json_object *account,
                      struct json_object *diagnosis)
{
    AUTO_SELECTION struct selection selection = {0};
    struct error error;
    json_put_string(account, "sensor", sensor->profile->identity.name);
    json_put_number(account, "address", sensor->chip.address);
    selection_add_all(&selection, sensor->profile, NULL);
    if (!dump_registers(sensor, &selection, dump, &error)) {
        json_put_string(account, "no_registers", error.message);
        json_object_object_del(dump, "registers");
        find_bus_failure(diagnosis, "bus-failure", "it lacks the registers", &error);
    } else if (!sensor_step_aside(sensor, &error)) {
        find_bus_failure(diagnosis, "not-put-back", "the page may not be as it was found", &error);
    }
}

static const char *if_file(const char *setting)
{
    return setting && (strchr(setting, '/') || access(setting, F_OK) == 0) ? setting : NULL;
}

bool report_save(struct outfile *file, struct board *board, struct json_object *diagnosis,
                 struct json_object *frame, const char *input, struct error *error)
{
    AUTO_JSON struct json_object *account = json_new_document();
    json_put_number(account, "report", REPORT_VERSION);
    put_versions(json_object_at(account, "versions"));
    AUTO_JSON struct json_object *dump = json_object_new_object();
    if (board->sensor && !input)
        take_dump(board->sensor, dump, account, diagnosis);
    JSON_EACH_MEMBER (member, diagnosis)
        json_put(account, member.key, json_object_get(member.value));
    json_object_object_del(account, "rungs_shown");
    if (board->rig.bus && !input) {
        json_put_string(account, "bus", board->rig.bus->name);
        json_put_flag(account, "simulated", board->rig.bus->simulated);
    }

    const char *const *settings = board->bench.values;
    const char *const paths[] = {input, settings[SETTING_CAPTURE], settings[SETTING_BENCH],
                                 if_file(settings[SETTING_BUS]), if_file(settings[SETTING_SENSOR])};
    AUTO_JSON struct json_object *report = anonymous_copy(account, paths, COUNT_OF(paths));
    JSON_EACH_MEMBER (member, dump)
        json_put(report, member.key, json_object_get(member.value));
    json_put(report, "frame", json_get(frame, "base64") ? json_object_get(frame) : NULL);
    const char *text = json_text(report, false);
    return outfile_write(file, text, strlen(text), error) && outfile_write(file, "\n", 1, error) &&
           outfile_commit(file, error);
}
