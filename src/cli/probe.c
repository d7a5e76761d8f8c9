#include "base/interrupt.h"
#include "bus/i2cdev.h"
#include "cli/session.h"

static void put_device(struct json_object *devices, const struct bus *bus,
                       const struct sighting *sighting)
{
    bool is_sensor = sighting->verdict == VERDICT_SENSOR;
    struct json_object *device = json_append_object(devices);
    json_put_string(device, "bus", bus->name);
    json_put_number(device, "address", sighting->chip.address);
    json_put_string(device, "sensor", is_sensor ? sighting->chip.identity->name : NULL);
    json_put(device, "chip_version",
             sighting->has_version ? json_new_number(sighting->version) : NULL);
    json_put(device, "value_bits",
             is_sensor ? json_new_number(8 * sighting->chip.identity->value_bytes) : NULL);
    json_put_string(device, "driver", sighting->driver.name[0] ? sighting->driver.name : NULL);
    json_put_string(device, "relative", sighting->relative);
    json_put_string(device, "description",
                    is_sensor ? sighting->chip.identity->title : sighting_label(sighting).text);
}

/* Silence says that an address is empty only if the bus still worked, which an earlier chip shows.
 */
static bool confirm_silence(const struct survey *survey, struct error *error)
{
    const struct sighting *sensor = survey_first_with(survey, VERDICT_SENSOR);
    if (!sensor || survey->sightings[survey->count - 1].verdict != VERDICT_NOTHING)
        return true;
    struct chip chip = sensor->chip;
    uint32_t value;
    return chip_read(&chip, NULL, chip.identity->version.address, &value, 1, error) ||
           fail_prefix(error, "the bus stopped working during the search");
}

/* `found` tells whether there was a sensor; if not, `error` says why. */
static bool search_bus(struct board *board, struct json_object *result, bool *found,
                       struct error *error)
{
    AUTO_SURVEY struct survey survey = {0};
    bool taken = survey_take(board, &survey, error) && confirm_silence(&survey, error);
    struct error second;
    if (!survey_restore_pages(&survey, NULL, taken ? error : &second))
        return taken ? false : fail_add(error, "%s", second.message);
    if (!taken)
        return false;

    *found = false;
    for (size_t i = 0; i < survey.count; i++) {
        if (survey.sightings[i].verdict != VERDICT_NOTHING)
            put_device(json_array_at(result, "devices"), board->rig.bus, &survey.sightings[i]);
        *found |= survey_wants(&survey, &survey.sightings[i]);
    }
    if (!*found)
        survey_explain(&survey, error);
    return true;
}

static bool search_adapters(struct board *board, const struct adapter *adapters, size_t count,
                            struct json_object *result, struct error *error)
{
    bool any = false;
    size_t searched = 0;
    for (size_t i = 0; i < count; i++) {
        AUTO_FREE char *number = xasprintf("%d", adapters[i].number);
        bool found = false;
        if (board_use_bus(board, number, error) && search_bus(board, result, &found, error))
            searched++;
        else if (error->status == STATUS_USAGE || !interrupt_check(error))
            return false;
        else
            note(&board->rig.notes, "bus %s was not searched: %s", number, error->message);
        any |= found;
    }
    return any || fail(error, STATUS_DEVICE,
                       "no known sensor was found; %zu of %zu adapters could be searched\n"
                       "'imagerctl -b N probe' says more about one bus",
                       searched, count);
}

static bool list_adapters(struct board *board, bool search, struct json_object *result,
                          struct error *error)
{
    AUTO_FREE struct adapter *adapters = NULL;
    size_t count;
    if (!i2cdev_list(&adapters, &count, error))
        return false;
    if (search)
        return search_adapters(board, adapters, count, result, error);
    for (size_t i = 0; i < count; i++) {
        struct json_object *adapter = json_append_object(json_array_at(result, "adapters"));
        json_put_number(adapter, "number", adapters[i].number);
        json_put_string(adapter, "name", adapters[i].name);
    }
    note(&board->rig.notes, "none was touched; search one with --bus N, or all with --all");
    return true;
}

static bool probe_saved(struct board *board, struct json_object *result, struct error *error)
{
    struct sensor *sensor = board_sensor(board, error);
    if (!sensor)
        return false;
    const struct identity *identity = &sensor->profile->identity;
    const struct reg *version =
        profile_register_at(sensor->profile, identity->version_page, identity->version.address);
    struct sighting sighting = {.verdict = VERDICT_SENSOR, .chip = sensor->chip};
    sighting.has_version = identity_has_version(identity) && sensor_has(sensor, version);
    if (sighting.has_version && !sensor_read(sensor, version, &sighting.version, error))
        return false;
    put_device(json_array_at(result, "devices"), board->rig.bus, &sighting);
    return true;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct board *board = &session->board;
    bool all = invocation->values[OPTION_ALL];
    json_array_at(result, "devices");
    if (board->sensor && all)
        return fail(error, STATUS_USAGE, "a script keeps to its own bus, so it cannot probe --all");
    if (board->sensor && !sensor_step_aside(board->sensor, error))
        return false;
    if (!board->bench.values[SETTING_BUS] || (all && !invocation->values[SETTING_BUS]))
        return list_adapters(board, all, result, error);
    if (board_is_saved(board))
        return probe_saved(board, result, error);
    bool found;
    return search_bus(board, result, &found, error) && found;
}

static void show_device(const struct json_object *device, bool simulated, struct screen *screen)
{
    say(screen, "%s  0x%02x  ", json_string(device, "bus"), json_unsigned(device, "address"));
    if (!json_get(device, "sensor")) {
        say(screen, "%s\n", json_string(device, "description"));
        return;
    }
    say_styled(screen, STYLE_HEADING, "%s", json_string(device, "sensor"));
    if (json_get(device, "chip_version"))
        say(screen, "  chip version 0x%0*X", (int)json_unsigned(device, "value_bits") / 4,
            json_unsigned(device, "chip_version"));
    if (json_get(device, "driver"))
        say(screen, "  driver %s", json_string(device, "driver"));
    say(screen, "%s\n", simulated ? "  (simulated)" : "");
}

static void show(const struct json_object *result, struct screen *screen)
{
    JSON_EACH (adapter, json_get(result, "adapters"))
        say(screen, "%3u  /dev/i2c-%-3u %s\n", json_unsigned(adapter, "number"),
            json_unsigned(adapter, "number"), json_string(adapter, "name"));
    JSON_EACH (device, json_get(result, "devices"))
        show_device(device, json_flag(result, "simulated"), screen);
}

const struct command probe_command = {
    .name = "probe",
    .operands = "[--all]",
    .summary =
        "Identify the sensors on a bus. With no bus, list the adapters; --all searches each.",
    .options = TAKES(OPTION_ALL),
    .help = {[OPTION_ALL] = "with no bus, search every adapter"},
    .points_to_doctor = true,
    .unrehearsed = true,
    .run = run,
    .show = show,
};
