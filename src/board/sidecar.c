#include "board/sidecar.h"

#include "base/textfile.h"
#include "image/recorder_destination.h"
#include "profile/reading.h"
#include "sensor/dump.h"

#include <json-c/json_tokener.h>
#include <json-c/json_util.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_SENSOR_NAME = 1024
};

/* A value that the registers do not give is left out; only a failing bus is a failure. */
static bool put_control(struct json_object *sidecar, struct sensor *sensor, const char *name,
                        struct error *error)
{
    const struct control *control = profile_control(sensor->profile, name);
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    struct reading reading;
    if (!control)
        return true;
    if (!control_read(control, &scope, &reading, error))
        return error->status != STATUS_DEVICE;
    json_put_number(sidecar, name, reading.numbers[0]);
    return true;
}

bool sidecar_put_sensor(struct json_object *sidecar, struct sensor *sensor, bool with_registers,
                        struct error *error)
{
    json_put_string(sidecar, "sensor", sensor->profile->identity.name);
    json_put_flag(sidecar, "simulated", sensor->rig->bus->simulated);
    if (!put_control(sidecar, sensor, "exposure", error) ||
        !put_control(sidecar, sensor, "gain", error))
        return false;
    if (!with_registers)
        return true;
    AUTO_SELECTION struct selection selection = {0};
    selection_add_all(&selection, sensor->profile, NULL);
    return dump_registers(sensor, &selection, sidecar, error);
}

void sidecar_put_mode(struct json_object *sidecar, const struct frame_mode *mode)
{
    json_put_string(sidecar, "format", mode->format->name);
    json_put_number(sidecar, "width", mode->width);
    json_put_number(sidecar, "height", mode->height);
    json_put_number(sidecar, "stride", (double)frame_stride(mode));
    json_put_string(sidecar, "range", mode->full_range ? "full" : "limited");
    json_put_flag(sidecar, "processed", mode->processed);
    json_put_number(sidecar, "black_level", mode->black_level);
    json_put_number(sidecar, "top", mode->top);
    json_put_number(sidecar, "left", mode->left);
    json_put_number(sidecar, "repeat", frame_step(mode));
}

bool range_parse(const char *text, bool *full_range, struct error *error)
{
    *full_range = same_name(text, "full");
    return *full_range || same_name(text, "limited") ||
           fail(error, STATUS_USAGE, "a range is full or limited, not '%s'", text);
}

static bool check_member(const struct json_object *sidecar, const char *key, enum json_type type,
                         bool required, struct error *error)
{
    const struct json_object *member = json_get(sidecar, key);
    if (!member)
        return !required || fail(error, STATUS_USAGE, "\"%s\" is missing", key);
    bool numeric = type == json_type_int || type == json_type_double;
    if (!json_object_is_type(member, type) &&
        !(numeric && json_object_is_type(member, json_type_int)))
        return fail(error, STATUS_USAGE, "\"%s\" is not of type %s", key, json_type_to_name(type));
    double number = numeric ? json_object_get_double(member) : 0;
    return (number >= 0 && number <= INT_MAX) ||
           fail(error, STATUS_USAGE, "\"%s\" cannot be %g", key, number);
}

static bool check_members(const struct json_object *sidecar, struct error *error)
{
    static const struct {
        const char *key;
        enum json_type type;
        bool required;
    } members[] = {
        {"schema", json_type_int, true},         {"format", json_type_string, true},
        {"width", json_type_int, true},          {"height", json_type_int, true},
        {"stride", json_type_int, false},        {"range", json_type_string, false},
        {"processed", json_type_boolean, false}, {"black_level", json_type_double, false},
        {"top", json_type_int, false},           {"left", json_type_int, false},
        {"repeat", json_type_int, false},        {"fps", json_type_double, false},
        {"exposure", json_type_double, false},   {"gain", json_type_double, false},
        {"sensor", json_type_string, false},     {"simulated", json_type_boolean, false},
    };
    if (json_number(sidecar, "schema") > JSON_SCHEMA)
        return fail(error, STATUS_USAGE, "its schema is %g, from a newer imagerctl; this reads %d",
                    json_number(sidecar, "schema"), JSON_SCHEMA);
    for (size_t i = 0; i < COUNT_OF(members); i++)
        if (!check_member(sidecar, members[i].key, members[i].type, members[i].required, error))
            return false;
    /* It goes into the tags of pictures. */
    return strlen(json_string(sidecar, "sensor")) <= LONGEST_SENSOR_NAME ||
           fail(error, STATUS_USAGE, "its \"sensor\" is longer than %d bytes", LONGEST_SENSOR_NAME);
}

static bool read_mode(const struct json_object *sidecar, struct frame_mode *mode,
                      struct error *error)
{
    if (!check_members(sidecar, error))
        return false;
    *mode = (struct frame_mode){
        .format = pixel_format_find(json_string(sidecar, "format"), error),
        .width = json_unsigned(sidecar, "width"),
        .height = json_unsigned(sidecar, "height"),
        .stride = json_unsigned(sidecar, "stride"),
        .processed = json_flag(sidecar, "processed"),
        .black_level = json_number(sidecar, "black_level"),
        .top = json_unsigned(sidecar, "top"),
        .left = json_unsigned(sidecar, "left"),
        .repeat = json_unsigned(sidecar, "repeat"),
    };
    return mode->format && frame_mode_check(mode, error) &&
           (!json_get(sidecar, "range") ||
            range_parse(json_string(sidecar, "range"), &mode->full_range, error));
}

static bool fail_unusable(struct error *error)
{
    return fail_add(error, "mend that sidecar, or move it away and give --size and --format");
}

/* With `may_be_other`, sound JSON that names no format is some other file, and passed over. */
static bool load(const char *path, bool may_be_other, struct json_object **sidecar,
                 struct frame_mode *mode, struct error *error)
{
    AUTO_TEXT struct text text = {0};
    if (!textfile_read(path, &text, error) || !json_check_size(path, text_string(&text), error))
        return fail_unusable(error);
    enum json_tokener_error problem;
    AUTO_JSON struct json_object *document =
        json_tokener_parse_verbose(text_string(&text), &problem);
    if (!json_object_is_type(document, json_type_object)) {
        error_set(error, STATUS_USAGE, "%s is not a JSON object%s%s", path, problem ? ": " : "",
                  problem ? json_tokener_error_desc(problem) : "");
        return fail_unusable(error);
    }
    if (may_be_other && !json_get(document, "format"))
        return true;
    if (!read_mode(document, mode, error)) {
        error_prefix(error, "%s", path);
        return fail_unusable(error);
    }
    json_release(sidecar);
    *sidecar = json_object_get(document);
    return true;
}

bool sidecar_load(const char *raw_path, struct json_object **sidecar, struct frame_mode *mode,
                  struct error *error)
{
    if (strcmp(raw_path, "-") == 0)
        return true;
    AUTO_FREE char *usual = sidecar_name(raw_path);
    if (access(usual, F_OK) == 0)
        return load(usual, false, sidecar, mode, error);

    const char *dot = strrchr(raw_path, '.');
    if (!dot || strchr(dot, '/'))
        return true;
    AUTO_FREE char *stem = xstrndup(raw_path, (size_t)(dot - raw_path));
    AUTO_FREE char *shorter = sidecar_name(stem);
    return access(shorter, F_OK) != 0 || load(shorter, true, sidecar, mode, error);
}
