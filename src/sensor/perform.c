#include "sensor/perform.h"

#include "sensor/loops.h"

enum {
    MOST_LISTED_WRITES = 8
};

static unsigned other_address(const struct sensor *sensor)
{
    const struct identity *identity = &sensor->profile->identity;
    return identity->addresses[identity->addresses[0] == sensor->chip.address ? 1 : 0];
}

static const struct reg *address_register(const struct profile *profile)
{
    for (size_t i = 0; i < profile->register_count; i++)
        if (profile->registers[i].address_bits && !profile->registers[i].view_of)
            return &profile->registers[i];
    return NULL;
}

bool sensor_address_after_reset(struct sensor *sensor, unsigned *address, struct error *error)
{
    const struct reg *reg = address_register(sensor->profile);
    uint32_t value = 0;
    if (reg && !sensor_recall(sensor, reg, &value, error))
        return false;
    *address = reg && (value & reg->address_bits) ? other_address(sensor) : sensor->chip.address;
    return true;
}

static void move_to(struct sensor *sensor, unsigned address)
{
    if (address != sensor->chip.address)
        note(&sensor->rig->notes, "the sensor now answers at 0x%02x", address);
    sensor->chip.address = address;
}

void sensor_was_reset(struct sensor *sensor, unsigned address)
{
    if (sensor->rig->dry_run) {
        overlay_reset(&sensor->pretended, sensor->profile, UINT32_MAX);
        sensor->pretended_reset = true;
    } else {
        sensor_forget(sensor);
        overlay_clear(&sensor->holds);
        move_to(sensor, address);
    }
}

static bool address_after_write(struct sensor *sensor, const struct action *write,
                                unsigned *address, struct error *error)
{
    const struct reg *reg = address_register(sensor->profile);
    if (reg && (pages_in_reset(write->reg, write->written) >> reg->page->index & 1))
        return sensor_address_after_reset(sensor, address, error);
    bool swaps = ((write->before ^ write->written) & write->reg->address_bits) != 0;
    *address = swaps ? other_address(sensor) : sensor->chip.address;
    return true;
}

static bool answers(const struct sensor *sensor, unsigned address, struct error *silence)
{
    struct chip chip = chip_at(sensor->rig, sensor->chip.identity, address);
    uint32_t value;
    return chip_read(&chip, NULL, chip.identity->version.address, &value, 1, silence);
}

static bool check_address_is_free(const struct sensor *sensor, unsigned address,
                                  struct error *error)
{
    struct bus *bus = sensor->rig->bus;
    struct bound_driver driver;
    if (sensor->rig->force)
        return true;
    /* Only silence says that it is free; a time-out or a lost arbitration says nothing. */
    if (!bus->ops->driver(bus, address, &driver) && !answers(sensor, address, error))
        return error->cause == CAUSE_NO_ANSWER ||
               fail_prefix(error, "looking for another chip at 0x%02x", address);
    return fail(error, STATUS_DEVICE,
                "this would move the sensor to 0x%02x, where there is another chip\n"
                "both would then take the same writes; --force goes on all the same",
                address);
}

/* Fills in `before` and `written`. */
static bool compose(struct sensor *sensor, struct action *write, struct error *error)
{
    const struct reg *reg = write->reg;
    if (write->unread) {
        write->written = write->value;
        return true;
    }
    if (!sensor_read(sensor, reg, &write->before, error))
        return false;
    /* A view hides bits that a write through it sets all the same. */
    uint32_t kept = write->before;
    if (reg->view_of && write->mask != reg->mask &&
        !sensor_read(sensor, reg->view_of, &kept, error))
        return false;
    write->written = (kept & ~reg->momentary & ~write->mask) | write->value;
    return true;
}

static bool starts_something(const struct action *write)
{
    const struct reg *reg = write->reg;
    return (write->written & reg->momentary & ~reg->batch_bits) ||
           ((write->unread ? UINT32_MAX : write->before | write->written) & reg->reset_bits);
}

/* A register or bit of which nothing is known may be a trigger, or take each write anew. */
static bool is_safe_to_repeat(const struct action *write)
{
    const struct reg *reg = write->reg;
    uint32_t changed = write->unread ? write->written : write->before ^ write->written;
    return reg->access != ACCESS_UNKNOWN && !(changed & ~(reg->checked | reg->batch_bits)) &&
           !starts_something(write);
}

static void forget_effects(struct sensor *sensor, const struct action *write)
{
    if (starts_something(write)) {
        overlay_free(&sensor->cache);
        if (write->reg->reset_bits)
            sensor_forget(sensor);
        return;
    }
    struct effect effects[MOST_EFFECTS];
    size_t count = write_effects(write->reg, write->written, effects);
    const struct profile *profile = sensor->profile;
    overlay_at(&sensor->cache, write->reg)->mask = 0;
    for (size_t i = 0; i < count; i++) {
        overlay_at(&sensor->cache, effects[i].reg)->mask = 0;
        for (size_t j = 0; j < profile->register_count; j++)
            if (profile->registers[j].view_of == effects[i].reg)
                overlay_at(&sensor->cache, &profile->registers[j])->mask = 0;
    }
}

static bool fail_mismatch(struct sensor *sensor, const struct action *write, struct error *error)
{
    const struct reg *reg = write->reg;
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    AUTO_TEXT struct text loops = {0};
    bool owned = loops_owning(reg, &scope, &loops, error) && loops.length;
    int digits = identity_digits(sensor->chip.identity);
    error_set(error, STATUS_NO, "the write to %s did not stick: wrote 0x%0*X, read back 0x%0*X",
              reg->name, digits, write->written, digits, write->after);
    if (owned)
        error_add(error, "it is rewritten by %s; turn that off first", text_string(&loops));
    else if ((write->written ^ write->after) & reg->address_bits)
        error_add(error, "the sensor keeps its address while STANDBY is asserted");
    else if (write->must_stick)
        error_add(error, "if those bits clear themselves or are read-only, --force accepts that");
    return false;
}

static bool verify(struct sensor *sensor, const struct action *write, struct error *error)
{
    const struct reg *reg = write->reg;
    /* While held in reset, a register need not keep anything. */
    if (write->unread || pages_in_reset(reg, write->written))
        return true;
    uint32_t differing = write->written ^ write->after;
    if (differing & (write->must_stick ? write->mask : reg->checked))
        return fail_mismatch(sensor, write, error);
    int digits = identity_digits(sensor->chip.identity);
    uint32_t shown = reg->view_of ? reg->shows : UINT32_MAX;
    if (differing & write->mask & shown & reg->writable & ~(reg->momentary | reg->live))
        note(&sensor->rig->notes,
             "%s reads back 0x%0*X after a write of 0x%0*X; how those bits behave is not known",
             reg->name, digits, write->after, digits, write->written);
    return true;
}

/* A user who sets the page wants the sensor left there. */
static enum write_outcome send_page(struct sensor *sensor, const struct action *write,
                                    struct error *error)
{
    if (!chip_select(&sensor->chip, write->written, error))
        return WRITE_UNCERTAIN;
    sensor->chip.page_found = sensor->chip.page_now = PAGE_UNKNOWN;
    return WRITE_DONE;
}

/* A write that may not have arrived may begin a reset, but cannot be trusted to end one. */
static void track_holds(struct sensor *sensor, const struct action *write, bool certain)
{
    uint32_t pages = pages_in_reset(write->reg, write->written);
    if (write->reg->reset_bits)
        overlay_put(&sensor->holds, write->reg, certain ? UINT32_MAX : pages, pages);
}

/* The chip may have ignored the write, so ask where it is. */
static void follow(struct sensor *sensor, unsigned address)
{
    struct error silence;
    bool moved = answers(sensor, address, &silence);
    bool bus_works = moved || answers(sensor, sensor->chip.address, &silence);
    /* What answers at the old address may be its twin, so silence counts only on a working bus. */
    if (!moved && bus_works && answers(sensor, address, &silence)) {
        moved = true;
        sensor->rig->retries++;
    }
    if (moved)
        move_to(sensor, address);
    else if (!bus_works)
        note(&sensor->rig->notes, "the sensor may have moved to 0x%02x, but did not answer there",
             address);
}

static enum write_outcome send(struct sensor *sensor, const struct action *write,
                               struct error *error)
{
    unsigned address;
    /* An unread write goes even to a page that is held in reset. */
    if (!(write->unread ? rig_lock(sensor->rig, error) : sensor_reach(sensor, write->reg, error)) ||
        !address_after_write(sensor, write, &address, error))
        return WRITE_NOT_SENT;
    if (write->reg->kind == REG_PAGE)
        return send_page(sensor, write, error);
    bool moves = address != sensor->chip.address;
    if (moves && !check_address_is_free(sensor, address, error))
        return WRITE_NOT_SENT;

    bool repeatable = !moves && is_safe_to_repeat(write);
    enum write_outcome outcome = chip_write(&sensor->chip, write->reg->page, write->reg->address,
                                            write->written, repeatable, error);
    if (outcome != WRITE_DONE)
        error_prefix(error, "writing %s", write->reg->name);
    if (outcome == WRITE_UNCERTAIN && !repeatable)
        error_add(error, "it was not tried again, as the chip might act on it twice");
    forget_effects(sensor, write);
    if (outcome == WRITE_NOT_SENT)
        return outcome;
    sensor->rig->changes++;
    track_holds(sensor, write, outcome == WRITE_DONE);
    if (moves)
        follow(sensor, address);
    return outcome;
}

static bool read_back(struct sensor *sensor, struct action *write, struct error *error)
{
    return write->unread || sensor_read(sensor, write->reg, &write->after, error);
}

static bool pretend(struct sensor *sensor, struct action *write, struct error *error)
{
    overlay_write(&sensor->pretended, sensor->profile, write->reg, UINT32_MAX, write->written);
    sensor->pretended_reset |= pages_in_reset(write->reg, write->written) != 0;
    if (!read_back(sensor, write, error))
        return false;
    rig_record(sensor->rig, write);
    return true;
}

bool perform_write(struct sensor *sensor, struct action write, enum write_outcome *outcome,
                   struct error *error)
{
    if (!compose(sensor, &write, error))
        return false;
    if (sensor->rig->dry_run)
        return pretend(sensor, &write, error);
    *outcome = send(sensor, &write, error);
    if (*outcome != WRITE_DONE || !read_back(sensor, &write, error))
        return false;
    rig_record(sensor->rig, &write);
    return verify(sensor, &write, error);
}

static bool perform_pin(struct sensor *sensor, const struct action *action, struct error *error)
{
    unsigned address = sensor->chip.address;
    bool resets = action->pin == PIN_RESET && action->asserted;
    if (resets && !sensor_address_after_reset(sensor, &address, error))
        return false;
    const struct pin_facts *facts = &sensor->profile->identity.pins[action->pin];
    if (!rig_drive(sensor->rig, action->pin, facts, action->asserted, error))
        return false;
    if (resets)
        sensor_was_reset(sensor, address);
    return true;
}

static void list_writes(const struct plan *plan, size_t first, size_t end, const char *heading,
                        struct error *error)
{
    AUTO_TEXT struct text names = {0};
    size_t count = 0;
    for (size_t i = first; i < end && i < plan->count; i++)
        if (plan->actions[i].kind == ACTION_WRITE && ++count <= MOST_LISTED_WRITES)
            text_list(&names, ", ", "%s", plan->actions[i].reg->name);
    if (count > MOST_LISTED_WRITES)
        text_add(&names, " and %zu more", count - MOST_LISTED_WRITES);
    if (count)
        error_add(error, "%s: %s", heading, text_string(&names));
}

/* A pin that the plan asserted only for a while is not left that way. */
static void release_pins(const struct plan *plan, size_t failed, struct error *error)
{
    const struct wiring *pins = plan->sensor->rig->pins;
    bool ours[PIN_COUNT] = {0};
    for (size_t i = 0; i < plan->count; i++) {
        const struct action *action = &plan->actions[i];
        struct error second;
        if (action->kind != ACTION_PIN)
            continue;
        if (i < failed)
            ours[action->pin] = action->asserted;
        else if (!action->asserted && ours[action->pin] && pins[action->pin].asserted &&
                 !perform_pin(plan->sensor, action, &second))
            error_add(error, "%s", second.message);
    }
}

static bool fail_part_way(const struct plan *plan, size_t failed, enum write_outcome outcome,
                          struct error *error)
{
    if (plan->sensor->rig->dry_run)
        return false;
    list_writes(plan, 0, failed, "written", error);
    if (outcome == WRITE_UNCERTAIN)
        list_writes(plan, failed, failed + 1, "perhaps written", error);
    else if (outcome == WRITE_DONE && error->status != STATUS_NO)
        list_writes(plan, failed, failed + 1, "written but not read back", error);
    list_writes(plan, outcome == WRITE_NOT_SENT ? failed : failed + 1, plan->count, "not written",
                error);
    release_pins(plan, failed, error);
    return false;
}

void sensor_explain_leftovers(const struct sensor *sensor, struct error *error)
{
    const struct wiring *pins = sensor->rig->pins;
    bool held = pins[PIN_RESET].asserted;
    for (size_t i = 0; i < sensor->holds.capacity; i++)
        held |= sensor->holds.entries[i].reg && sensor->holds.entries[i].value;
    if (held)
        error_add(error, "the sensor may be left in reset; 'imagerctl reset' releases it");
    if (pins[PIN_STANDBY].asserted)
        error_add(error, "%s is left asserted; 'imagerctl standby off' releases it",
                  pin_title(PIN_STANDBY));
}

bool plan_perform(const struct plan *plan, struct error *error)
{
    struct sensor *sensor = plan->sensor;
    if (!sensor->rig->dry_run && !rig_check_live(sensor->rig, "take writes", error))
        return false;
    for (size_t i = 0; i < plan->count; i++) {
        const struct action *action = &plan->actions[i];
        enum write_outcome outcome = WRITE_NOT_SENT;
        bool done = action->kind == ACTION_WRITE ? perform_write(sensor, *action, &outcome, error)
                    : action->kind == ACTION_PIN ? perform_pin(sensor, action, error)
                                                 : rig_sleep(sensor->rig, action->seconds, error);
        if (!done)
            return fail_part_way(plan, i, outcome, error);
        if (action->kind != ACTION_WRITE && !sensor->rig->dry_run)
            sensor_refresh(sensor);
    }
    for (size_t i = 0; i < plan->remark_count; i++)
        note(&sensor->rig->notes, "%s", plan->remarks[i]);
    return true;
}
