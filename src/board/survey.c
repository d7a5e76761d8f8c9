#include "board/survey.h"

#include <stdlib.h>

enum {
    ADDRESS_COUNT = 128
};

void survey_free(struct survey *survey)
{
    free(survey->lookout.known);
    free(survey->sightings);
}

static bool is_known(const struct lookout *lookout, const struct identity *identity)
{
    for (size_t i = 0; i < lookout->known_count; i++)
        if (same_name(lookout->known[i]->name, identity->name))
            return true;
    return false;
}

static void add_known(struct lookout *lookout, const struct identity *identity)
{
    if (!is_known(lookout, identity))
        *APPEND(lookout->known, lookout->known_count) = identity;
}

/* NULL for a profile that may be tried unasked. */
static const char *why_only_by_name(const struct identity *identity)
{
    if (!identity_has_version(identity))
        return "it has no version";
    return identity->address_bytes == 1 ? NULL
                                        : "a 16-bit register address is a write to other chips";
}

static bool prepare_lookout(struct board *board, struct lookout *lookout, struct error *error)
{
    *lookout = (struct lookout){
        .rig = &board->rig, .catalog = board->catalog, .read_only = board->read_only};
    const char *named = board->bench.values[SETTING_SENSOR];
    if (named) {
        const struct profile *profile = catalog_profile(board->catalog, named, error);
        if (!profile)
            return false;
        if (!identity_has_version(&profile->identity) && !board->address)
            return fail(error, STATUS_USAGE,
                        "the profile %s has no version by which to find the chip\n"
                        "say where it is with --address",
                        profile->identity.name);
        lookout->wanted = &profile->identity;
        add_known(lookout, lookout->wanted);
    }
    if (!board_bus(board, error))
        return false;
    for (size_t i = 0; board->sim && sim_profile(board->sim, i); i++)
        if (identity_has_version(&sim_profile(board->sim, i)->identity))
            add_known(lookout, &sim_profile(board->sim, i)->identity);

    const struct identity *const *identities;
    size_t count;
    if (!catalog_identities(board->catalog, &identities, &count, error))
        return lookout->known_count > 0;
    for (size_t i = 0; i < count; i++)
        if (!why_only_by_name(identities[i]))
            add_known(lookout, identities[i]);
    return true;
}

static bool is_searched(const struct board *board, const struct lookout *lookout, unsigned address)
{
    if (board->address)
        return address == board->address;
    for (size_t i = 0; i < lookout->known_count; i++)
        if ((!lookout->wanted || lookout->known[i] == lookout->wanted) &&
            identity_has_address(lookout->known[i], address))
            return true;
    return false;
}

bool survey_wants(const struct survey *survey, const struct sighting *sighting)
{
    const struct identity *wanted = survey->lookout.wanted;
    return sighting->verdict == VERDICT_SENSOR && (!wanted || sighting->chip.identity == wanted);
}

static size_t count_wanted(const struct survey *survey)
{
    size_t count = 0;
    for (size_t i = 0; i < survey->count; i++)
        count += survey_wants(survey, &survey->sightings[i]);
    return count;
}

/* The user's word permits a page write, but is not needed where reads found the sensor. */
static bool settle_undecided(struct survey *survey, struct error *error)
{
    if (!survey->lookout.wanted || count_wanted(survey))
        return true;
    for (size_t i = 0; i < survey->count; i++) {
        struct sighting *sighting = &survey->sightings[i];
        if (sighting->verdict == VERDICT_UNDECIDED &&
            sighting->chip.identity == survey->lookout.wanted &&
            !identify_by_page(&survey->lookout, sighting, error))
            return false;
    }
    return true;
}

bool survey_take(struct board *board, struct survey *survey, struct error *error)
{
    if (!prepare_lookout(board, &survey->lookout, error) || !rig_lock(&board->rig, error))
        return false;
    for (unsigned address = 0; address < ADDRESS_COUNT; address++) {
        if (!is_searched(board, &survey->lookout, address))
            continue;
        struct sighting *sighting = APPEND(survey->sightings, survey->count);
        if (identify(&survey->lookout, address, sighting, error))
            continue;
        if (!survey->despite_faults || error->cause != CAUSE_BUS_FAULT ||
            sighting->verdict != VERDICT_NOTHING)
            return fail_prefix(error, "identifying the chip at 0x%02x", address);
    }
    return settle_undecided(survey, error);
}

bool survey_restore_pages(struct survey *survey, const struct sighting *kept, struct error *error)
{
    bool restored = true;
    for (size_t i = 0; i < survey->count; i++) {
        struct sighting *sighting = &survey->sightings[i];
        if (sighting != kept && sighting->chip.rig && !chip_restore_page(&sighting->chip, error))
            restored = false;
    }
    return restored;
}

const struct sighting *survey_first_with(const struct survey *survey, enum verdict verdict)
{
    for (size_t i = 0; i < survey->count; i++)
        if (survey->sightings[i].verdict == verdict)
            return &survey->sightings[i];
    return NULL;
}

static void explain_driver(const struct bus *bus, const struct sighting *sighting,
                           struct error *error)
{
    error_set(error, STATUS_DEVICE, "the kernel driver '%s' is bound to 0x%02x on %s",
              sighting->driver.name, sighting->chip.address, bus->name);
    const char *client = sighting->driver.client;
    if (*client)
        error_add(error, "unbind it: echo %s | sudo tee /sys/bus/i2c/devices/%s/driver/unbind",
                  client, client);
    else
        error_add(error, "unbind it: write the chip's name in /sys/bus/i2c/devices to its "
                         "driver/unbind");
    error_add(error,
              "or go on with --force; the driver may then undo your writes, or write between them");
}

static void explain_silence(const struct survey *survey, struct error *error)
{
    AUTO_TEXT struct text addresses = {0};
    for (size_t i = 0; i < survey->count; i++)
        text_list(&addresses, i + 1 < survey->count ? ", " : " or ", "0x%02x",
                  survey->sightings[i].chip.address);
    error_set(error, STATUS_DEVICE, "nothing acknowledged at %s on %s", text_string(&addresses),
              survey->lookout.rig->bus->name);
    error_add(error, "a sensor answers only with power, a running CLKIN and RESET# high");
    const struct identity *wanted = survey->lookout.wanted;
    error_add(error,
              survey->count == 1 && (!wanted || identity_has_version(wanted))
                  ? "check those and the bus; without --address, both strap addresses are tried"
                  : "check those, and that this is its bus");
    error->cause = CAUSE_NO_ANSWER;
}

static void mention_untried(const struct lookout *lookout, struct error *error)
{
    const struct identity *const *identities;
    size_t count;
    struct error ignored;
    if (lookout->wanted || !catalog_identities(lookout->catalog, &identities, &count, &ignored))
        return;
    for (size_t i = 0; i < count; i++)
        if (!is_known(lookout, identities[i]))
            error_add(error, "%s is tried only when --sensor names it: %s", identities[i]->name,
                      why_only_by_name(identities[i]));
}

void survey_explain(const struct survey *survey, struct error *error)
{
    const struct bus *bus = survey->lookout.rig->bus;
    const struct identity *wanted = survey->lookout.wanted;
    const struct sighting *bound = survey_first_with(survey, VERDICT_DRIVER);
    AUTO_TEXT struct text found = {0};
    for (size_t i = 0; i < survey->count; i++)
        if (survey->sightings[i].verdict != VERDICT_NOTHING)
            text_list(&found, "; ", "at 0x%02x is %s", survey->sightings[i].chip.address,
                      sighting_label(&survey->sightings[i]).text);
    if (bound) {
        explain_driver(bus, bound, error);
    } else if (!found.length) {
        explain_silence(survey, error);
    } else {
        error_set(error, STATUS_DEVICE, "no %s on %s: %s", wanted ? wanted->name : "known sensor",
                  bus->name, text_string(&found));
        if (wanted)
            error_add(error,
                      "check --sensor; --force with --address uses its profile all the same");
        else if (survey_first_with(survey, VERDICT_UNDECIDED))
            error_add(error,
                      "if it is a sensor, name it with --sensor, which permits a page write");
        else
            error_add(
                error,
                "nothing was written to it; 'imagerctl profile list' shows the known sensors");
    }
    if (!bound)
        mention_untried(&survey->lookout, error);
}

/* --force lets the named profile stand for the one chip that answers, if that is no blind guess. */
static struct sighting *forced_choice(const struct board *board, struct survey *survey)
{
    struct sighting *only = NULL;
    for (size_t i = 0; i < survey->count; i++) {
        if (survey->sightings[i].verdict == VERDICT_NOTHING)
            continue;
        if (only)
            return NULL;
        only = &survey->sightings[i];
    }
    if (!only || !board->rig.force || !survey->lookout.wanted)
        return NULL;
    return board->address || only->verdict == VERDICT_SENSOR || only->relative ? only : NULL;
}

static bool choose(const struct board *board, struct survey *survey, struct sighting **chosen,
                   struct error *error)
{
    AUTO_TEXT struct text all = {0};
    for (size_t i = 0; i < survey->count; i++) {
        struct sighting *sighting = &survey->sightings[i];
        if (survey_wants(survey, sighting)) {
            *chosen = sighting;
            text_list(&all, " and ", "%s at 0x%02x", sighting_label(sighting).text,
                      sighting->chip.address);
        }
    }
    if (count_wanted(survey) > 1)
        return fail(error, STATUS_USAGE, "%s has %s\nchoose one with --address",
                    board->rig.bus->name, text_string(&all));
    for (size_t i = 0; i < survey->count && *chosen; i++) {
        const struct sighting *other = &survey->sightings[i];
        if (other->verdict == VERDICT_DRIVER || other->verdict == VERDICT_UNDECIDED)
            note(&board->rig.notes, "using the sensor at 0x%02x; at 0x%02x is %s",
                 (*chosen)->chip.address, other->chip.address, sighting_label(other).text);
    }
    return true;
}

static bool adopt(struct board *board, struct survey *survey, struct error *error)
{
    struct sighting *chosen = NULL;
    if (!choose(board, survey, &chosen, error))
        return false;
    struct sighting *forced = chosen ? NULL : forced_choice(board, survey);
    if (!survey_restore_pages(survey, chosen, error))
        return false;
    if (!chosen && !forced)
        return true;

    const struct identity *identity = chosen ? chosen->chip.identity : survey->lookout.wanted;
    const struct profile *profile = catalog_profile(board->catalog, identity->path, error);
    if (!profile)
        return false;
    if (forced)
        note(&board->rig.notes, "treating %s as an %s", sighting_label(forced).text,
             identity->name);
    const struct chip chip =
        chosen ? chosen->chip : chip_at(&board->rig, identity, forced->chip.address);
    board->sensor = sensor_new(&chip, profile, board->clock);
    return true;
}

bool board_try_sensor(struct board *board, struct survey *survey, struct error *error)
{
    if (!board->sensor && board_is_saved(board))
        return board_bus(board, error);
    if (board->sensor || (survey_take(board, survey, error) && adopt(board, survey, error)))
        return true;
    struct error second;
    if (!survey_restore_pages(survey, NULL, &second))
        error_add(error, "%s", second.message);
    return false;
}

struct sensor *board_sensor(struct board *board, struct error *error)
{
    AUTO_SURVEY struct survey survey = {0};
    if (board_try_sensor(board, &survey, error) && !board->sensor && survey.count)
        survey_explain(&survey, error);
    return board->sensor;
}
