/* Whether anything answers where the sensor should be, and what it is. */
#include "base/clock.h"
#include "base/interrupt.h"
#include "doctor/rungs.h"

/* A read of the first can lock up a write-only clock chip; one of the second clears SMBus alerts.
 */
enum {
    CLOCK_CHIP_ADDRESS = 0x69,
    ALERT_RESPONSE_ADDRESS = 0x0C,
};

/* With its clock line held low, an adapter may wait a second at each address. */
static const double longest_scan = 10;

static const char silence_causes[] =
    "a sensor answers only with power, a running CLKIN and RESET# high, and some not in standby: "
    "check each at the sensor's own pins, and that this is its bus";

static void list_addresses(const struct survey *survey, bool answering, struct text *list)
{
    for (size_t i = 0; i < survey->count; i++)
        if ((survey->sightings[i].verdict != VERDICT_NOTHING) == answering)
            text_list(list, ", ", "0x%02x", survey->sightings[i].chip.address);
}

/* One byte is read from each address and none is sent, so no chip's pointer is set. */
static bool describe_other_chips(struct climb *climb, struct text *words, struct error *error)
{
    struct bus *bus = climb->board->rig.bus;
    AUTO_TEXT struct text chips = {0};
    double deadline = clock_now() + longest_scan;
    unsigned address = FIRST_DEVICE_ADDRESS;
    for (; address <= LAST_DEVICE_ADDRESS && clock_now() < deadline; address++) {
        struct bound_driver driver;
        uint8_t byte;
        const struct transfer read = {.address = address, .in = &byte, .in_length = 1};
        if (!interrupt_check(error))
            return false;
        if (bus->ops->driver(bus, address, &driver))
            text_list(&chips, ", ", "0x%02x (bound to '%s', so not read)", address, driver.name);
        else if (address == CLOCK_CHIP_ADDRESS || address == ALERT_RESPONSE_ADDRESS)
            continue;
        else if (bus->ops->transfer(bus, &read, error))
            text_list(&chips, ", ", "0x%02x", address);
        else if (error->cause != CAUSE_NO_ANSWER)
            break;
    }
    note(&climb->board->rig.trace, "read a byte at each free address below 0x%02x", address);
    if (chips.length)
        text_add(words, "other chips are at %s", text_string(&chips));
    else if (address <= LAST_DEVICE_ADDRESS)
        text_add(words, "the search for other chips failed at 0x%02x", address);
    else
        text_add(words, "no other chip answers, so SDA, SCL and their pull-ups are suspects too");
    return true;
}

static bool is_held_in_reset(const struct climb *climb)
{
    bool asserted;
    return pin_known(climb, PIN_RESET, &asserted) && asserted;
}

static bool find_silence(struct climb *climb, const char *addresses, struct error *error)
{
    AUTO_TEXT struct text evidence = {0};
    if (!describe_other_chips(climb, &evidence, error))
        return false;
    for (enum pin pin = PIN_RESET; pin <= PIN_STANDBY; pin++) {
        bool asserted;
        bool known = pin_known(climb, pin, &asserted);
        text_list(&evidence, "; ", "%s is %s", pin_title(pin),
                  !known     ? "at an unknown level"
                  : asserted ? "asserted"
                             : "released");
    }
    bool held = is_held_in_reset(climb);
    find(climb, held ? "held-in-reset" : "no-answer",
         held ? "release it with 'imagerctl reset', or add --reset" : silence_causes,
         "nothing acknowledged at %s; %s", addresses, text_string(&evidence));
    return true;
}

/* Searches as if no address were given. */
static bool find_other_strap(struct climb *climb, bool *found, struct error *error)
{
    struct board *board = climb->board;
    AUTO_SURVEY struct survey survey = {0};
    const struct identity *wanted = climb->survey.lookout.wanted;
    if (wanted && !identity_has_version(wanted))
        return true;
    unsigned given = board->address;
    board->address = 0;
    bool taken = survey_take(board, &survey, error);
    board->address = given;
    if (!survey_restore_pages(&survey, NULL, error) || !taken)
        return false;
    for (size_t i = 0; i < survey.count && !*found; i++) {
        const struct sighting *other = &survey.sightings[i];
        unsigned address = other->chip.address;
        if (address == given || (other->verdict != VERDICT_SENSOR && !other->relative))
            continue;
        AUTO_FREE char *remedy =
            xasprintf("use --address 0x%02x, or check the level of the address pin", address);
        struct json_object *finding =
            find(climb, "other-strap", remedy, "at 0x%02x is %s, but at 0x%02x is %s", given,
                 sighting_label(climb->survey.sightings).text, address, sighting_label(other).text);
        json_put_number(finding, "address", address);
        *found = true;
    }
    return true;
}

bool try_answer(struct climb *climb, struct error *error)
{
    const struct sensor *sensor = climb->board->sensor;
    if (sensor) {
        conclude(climb, OUTCOME_PASSED, "at 0x%02x (0x%02X in 8-bit form)", sensor->chip.address,
                 sensor->chip.address << 1);
        return true;
    }
    if (!climb->surveyed) {
        *error = climb->survey_failure;
        return false;
    }
    AUTO_TEXT struct text answering = {0};
    AUTO_TEXT struct text silent = {0};
    list_addresses(&climb->survey, true, &answering);
    list_addresses(&climb->survey, false, &silent);
    bool elsewhere = false;
    if (climb->board->address && !find_other_strap(climb, &elsewhere, error))
        return false;
    if (!elsewhere && answering.length && !is_held_in_reset(climb)) {
        conclude(climb, OUTCOME_PASSED, "at %s", text_string(&answering));
        return true;
    }
    if (!elsewhere && !find_silence(climb, text_string(&silent), error))
        return false;
    conclude(climb, OUTCOME_FAILED, "none from a sensor");
    climb->stopped = "no sensor answers";
    return true;
}

static void find_stranger(struct climb *climb, const struct sighting *sighting)
{
    const char *id = "unknown-chip";
    AUTO_FREE char *if_no_sensor = xasprintf(
        "'imagerctl profile list' shows the known sensors. If this is some other chip, then the "
        "sensor is silent; %s",
        silence_causes);
    const char *remedy = if_no_sensor;
    if (sighting->verdict == VERDICT_SENSOR) {
        id = "wrong-sensor";
        remedy = "correct --sensor, or leave it out";
    } else if (sighting->swapped) {
        id = "swapped-id";
        remedy = "SMBus words go low byte first: use an adapter that keeps the order of the wire";
    } else if (sighting->relative) {
        id = "relative";
        remedy = "write a profile for it, or try a near one with --sensor and --force";
    } else if (sighting->verdict == VERDICT_UNDECIDED) {
        id = "undecided-chip";
        remedy = "if it is a sensor, name it with --sensor, which permits a page write";
    }
    json_put_number(find(climb, id, remedy, "at 0x%02x is %s", sighting->chip.address,
                         sighting_label(sighting).text),
                    "address", sighting->chip.address);
}

bool try_identity(struct climb *climb, struct error *error)
{
    (void)error;
    const struct sensor *sensor = climb->board->sensor;
    const struct survey *survey = &climb->survey;
    for (size_t i = 0; i < survey->count; i++) {
        const struct sighting *sighting = &survey->sightings[i];
        if (!sensor && sighting->verdict != VERDICT_NOTHING)
            find_stranger(climb, sighting);
        climb->forced |= sensor && sighting->chip.address == sensor->chip.address &&
                         sighting->verdict != VERDICT_NOTHING && !survey_wants(survey, sighting);
    }
    if (!sensor) {
        conclude(climb, OUTCOME_FAILED, "not the sensor that is looked for");
        climb->stopped = "the chip is not identified";
    } else if (!identity_has_version(&sensor->profile->identity)) {
        conclude(climb, OUTCOME_CANNOT_TELL, "the profile %s has no version to compare",
                 sensor->profile->identity.name);
    } else if (climb->forced) {
        conclude(climb, OUTCOME_CANNOT_TELL, "only --force takes it for an %s",
                 sensor->profile->identity.name);
    } else {
        conclude(climb, OUTCOME_PASSED, "%s", sensor->profile->identity.name);
    }
    return true;
}
