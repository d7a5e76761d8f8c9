/* The quality of the two-wire bus, by repeated reads and a walking bit. */
#include "base/interrupt.h"
#include "base/text.h"
#include "board/power.h"
#include "doctor/rungs.h"

enum {
    READS = 100,
    MOST_LOST_READS = 5,
    RESTORE_ATTEMPTS = 3,
};

static const char steady_the_bus[] =
    "shorten the wires, use stronger pull-ups, slow the bus to 100 kHz or less, and check the "
    "ground and the sensor's supplies";

struct reads {
    uint32_t values[READS];
    unsigned count, lost;
};

static bool read_version_often(struct sensor *sensor, struct reads *reads, struct error *error)
{
    const struct identity *identity = &sensor->profile->identity;
    while (reads->count < READS) {
        if (!interrupt_check(error))
            return false;
        if (chip_read(&sensor->chip, identity->version_page, identity->version.address,
                      &reads->values[reads->count], 1, error))
            reads->count++;
        else if (++reads->lost == MOST_LOST_READS)
            return false;
    }
    return true;
}

/* Against the commonest value rather than the profile's, which a forced relative does not show. */
static bool find_unsteady_reads(struct climb *climb, const struct reads *reads)
{
    unsigned most = 0;
    uint32_t usual = 0;
    for (unsigned i = 0; i < reads->count; i++) {
        unsigned same = 0;
        for (unsigned j = 0; j < reads->count; j++)
            same += reads->values[j] == reads->values[i];
        if (same > most) {
            most = same;
            usual = reads->values[i];
        }
    }
    for (unsigned i = 0; i < reads->count; i++) {
        if (reads->values[i] == usual)
            continue;
        int digits = identity_digits(climb->board->sensor->chip.identity);
        unsigned wrong = reads->count - most;
        json_put_number(find(climb, "unsteady-reads", steady_the_bus,
                             "%u of %u reads of the chip version gave another value than 0x%0*X, "
                             "such as 0x%0*X",
                             wrong, reads->count, digits, usual, digits, reads->values[i]),
                        "rate", (double)wrong / reads->count);
        return true;
    }
    return false;
}

static bool echo(struct sensor *sensor, uint32_t value, uint32_t *back, struct error *error)
{
    const struct reg *reg = sensor->profile->scratch;
    return chip_write(&sensor->chip, reg->page, reg->address, value, true, error) == WRITE_DONE &&
           chip_read(&sensor->chip, reg->page, reg->address, back, 1, error);
}

/* `wrong` gets the bits that did not read back as written. */
static bool walk(struct sensor *sensor, uint32_t found, uint32_t *wrong, struct error *error)
{
    uint32_t bits = sensor->profile->scratch->checked;
    for (uint32_t bit = 1; bit && bit <= bits; bit <<= 1) {
        uint32_t value = (found & ~bits) | bit;
        uint32_t back = value;
        if ((bit & bits) && !(interrupt_check(error) && echo(sensor, value, &back, error)))
            return false;
        *wrong |= (back ^ value) & bits;
    }
    return true;
}

static bool restore_scratch(struct sensor *sensor, uint32_t found)
{
    for (unsigned failed = 0; failed < RESTORE_ATTEMPTS; failed++) {
        struct error failure;
        uint32_t back;
        if (echo(sensor, found, &back, &failure) &&
            !((back ^ found) & sensor->profile->scratch->checked)) {
            sensor->rig->retries += failed;
            return true;
        }
    }
    return false;
}

static void find_stuck_bits(struct climb *climb, uint32_t wrong)
{
    AUTO_TEXT struct text list = {0};
    struct json_object *bits = json_object_new_array();
    for (unsigned bit = 0; bit < 32; bit++) {
        if (!(wrong >> bit & 1))
            continue;
        text_list(&list, ", ", "%u", bit);
        json_object_array_add(bits, json_new_number(bit));
    }
    json_put(find(climb, "stuck-bit",
                  "look at SDA with a scope during a write; check CLKIN, the supplies, and any "
                  "level shifter or bridge on the bus",
                  "a 1 walked through %s did not read back as written in bit%s %s",
                  climb->board->sensor->profile->scratch->name, wrong & (wrong - 1) ? "s" : "",
                  text_string(&list)),
             "bits", bits);
    climb->stopped = "writes cannot be trusted";
}

static bool test_writes(struct climb *climb, struct error *error)
{
    struct sensor *sensor = climb->board->sensor;
    const struct reg *reg = sensor->profile->scratch;
    int digits = identity_digits(sensor->chip.identity);
    uint32_t found, again;
    if (!sensor_read(sensor, reg, &found, error) ||
        !chip_read(&sensor->chip, reg->page, reg->address, &again, 1, error))
        return false;
    if (found != again) {
        find(climb, "unsteady-reads", steady_the_bus, "%s read as 0x%0*X and then as 0x%0*X",
             reg->name, digits, found, digits, again);
        climb->stopped = "reads cannot be trusted";
        return true;
    }
    uint32_t wrong = 0;
    bool walked = walk(sensor, found, &wrong, error);
    if (wrong)
        find_stuck_bits(climb, wrong);
    if (!restore_scratch(sensor, found)) {
        AUTO_FREE char *remedy =
            xasprintf("once the bus works: imagerctl set %s=0x%0*X", reg->name, digits, found);
        find(climb, "not-put-back", remedy, "%s would not take its old value again", reg->name);
    }
    return walked;
}

/* Gives NULL in `reason` if nothing speaks against the walking bit. */
static bool why_not_write(struct climb *climb, const char **reason, struct error *error)
{
    struct sensor *sensor = climb->board->sensor;
    const char *state;
    bool asserted;
    *reason = climb->stopped              ? climb->stopped
              : sensor->rig->dry_run      ? "this is a dry run"
              : climb->forced             ? "the chip is not identified"
              : !sensor->profile->scratch ? "the profile names no scratch register"
                                          : NULL;
    if (*reason)
        return true;
    if (!power_state_by_registers(sensor, &state, error))
        return false;
    if (!same_name(state, "on") || (pin_known(climb, PIN_STANDBY, &asserted) && asserted))
        *reason = "the sensor is not running";
    return true;
}

static bool find_retries(struct climb *climb, unsigned lost_reads)
{
    unsigned retries = climb->board->rig.retries - climb->retries_judged;
    AUTO_TEXT struct text evidence = {0};
    if (retries)
        text_add(&evidence, "%u transfer%s failed and worked on a retry", retries, plural(retries));
    if (lost_reads)
        text_list(&evidence, "; ", "%u of %u reads failed at every retry", lost_reads,
                  READS + lost_reads);
    if (climb->vain_surveys)
        text_list(&evidence, "; ", "it took %u searches to identify the sensor",
                  climb->vain_surveys + 1);
    climb->retries_judged += retries;
    climb->vain_surveys = 0;
    if (evidence.length)
        find(climb, "marginal-bus", steady_the_bus, "%s", text_string(&evidence));
    return evidence.length > 0;
}

bool try_bus(struct climb *climb, struct error *error)
{
    struct reads reads = {0};
    const char *reason;
    if (!identity_has_version(climb->board->sensor->chip.identity)) {
        conclude(climb, OUTCOME_NOT_TRIED, "without a version, no register is known to be steady");
        return true;
    }
    if (!read_version_often(climb->board->sensor, &reads, error))
        return false;
    if (find_unsteady_reads(climb, &reads))
        climb->stopped = "reads cannot be trusted";
    if (!why_not_write(climb, &reason, error) || (!reason && !test_writes(climb, error)))
        return false;
    find_retries(climb, reads.lost);
    if (reason)
        conclude(climb, OUTCOME_CANNOT_TELL, "%u reads; writes not tried: %s", READS, reason);
    else
        conclude(climb, OUTCOME_PASSED, "%u reads, and a walking bit in %s", READS,
                 climb->board->sensor->profile->scratch->name);
    return true;
}

void judge_late_retries(struct climb *climb)
{
    /* With another finding, the note that every command gives on retries is enough. */
    climb->rung = "bus, later";
    if (!json_length(json_get(climb->diagnosis, "findings")) && find_retries(climb, 0))
        conclude(climb, OUTCOME_FAILED, "during the later rungs");
}
