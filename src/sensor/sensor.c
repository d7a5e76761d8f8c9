#include "sensor/sensor.h"

#include "base/interrupt.h"
#include "profile/names.h"
#include "sensor/loops.h"

#include <stdlib.h>

struct sensor *sensor_new(const struct chip *chip, const struct profile *profile, double clock)
{
    struct sensor *sensor = xcalloc(1, sizeof *sensor);
    sensor->rig = chip->rig;
    sensor->profile = profile;
    sensor->chip = *chip;
    sensor->chip.identity = &profile->identity;
    sensor->chip.profile = profile;
    sensor->clock_assumed = clock == 0;
    sensor->clock = clock == 0 ? profile->clock : clock;
    return sensor;
}

void sensor_free(struct sensor *sensor)
{
    if (!sensor)
        return;
    overlay_free(&sensor->cache);
    overlay_free(&sensor->pretended);
    overlay_free(&sensor->holds);
    free(sensor);
}

bool sensor_step_aside(struct sensor *sensor, struct error *error)
{
    bool restored = !sensor->rig->locked || chip_restore_page(&sensor->chip, error);
    sensor_forget(sensor);
    /* After a failure it is kept, so that the next attempt still goes back to the right page. */
    if (restored)
        sensor->chip.page_found = PAGE_UNKNOWN;
    return restored;
}

bool sensor_release(struct sensor *sensor, struct error *error)
{
    bool restored = sensor_step_aside(sensor, error);
    if (!sensor->rig->keeps_lock)
        rig_unlock(sensor->rig);
    return restored;
}

struct rehearsal rehearsal_begin(struct sensor *sensor)
{
    struct rig *rig = sensor->rig;
    const struct rehearsal before = {
        .sensor = sensor,
        .pretended = overlay_copy(&sensor->pretended),
        .notes = rig->notes,
        .journal_length = rig->journal_length,
        .dry_run = rig->dry_run,
        .rehearsing = rig->rehearsing,
        .pretended_reset = sensor->pretended_reset,
    };
    rig->notes = (struct notes){0};
    rig->dry_run = rig->rehearsing = true;
    return before;
}

void rehearsal_end(struct rehearsal *rehearsal)
{
    struct sensor *sensor = rehearsal->sensor;
    overlay_free(&sensor->pretended);
    sensor->pretended = rehearsal->pretended;
    sensor->pretended_reset = rehearsal->pretended_reset;
    sensor->rig->notes = rehearsal->notes;
    sensor->rig->journal_length = rehearsal->journal_length;
    sensor->rig->dry_run = rehearsal->dry_run;
    sensor->rig->rehearsing = rehearsal->rehearsing;
}

void sensor_refresh(struct sensor *sensor)
{
    sensor->moment++;
}

void sensor_forget(struct sensor *sensor)
{
    overlay_free(&sensor->cache);
    sensor->chip.page_now = PAGE_UNKNOWN;
}

static bool read_run(struct sensor *sensor, const struct reg *const *regs, size_t count,
                     struct error *error)
{
    AUTO_FREE uint32_t *values = xcalloc(count, sizeof *values);
    const struct page *page = regs[0]->kind == REG_LOW_BYTE ? NULL : regs[0]->page;
    if (!chip_read(&sensor->chip, page, regs[0]->address, values, count, error))
        return fail_prefix(error, "reading %s", regs[0]->name);
    for (size_t i = 0; i < count; i++)
        *overlay_at(&sensor->cache, regs[i]) =
            (struct overlay_entry){regs[i], UINT32_MAX, values[i], sensor->moment};
    return true;
}

/* Touching a block that another page holds in reset can hang a chip. */
static bool check_not_held(struct sensor *sensor, const struct reg *holder, const struct page *page,
                           struct error *error)
{
    const struct page *found =
        identity_page(sensor->chip.identity, (unsigned)sensor->chip.page_found);
    for (size_t i = 0; i < holder->field_count; i++) {
        const struct field *field = &holder->fields[i];
        if (!(field->resets >> page->index & 1))
            continue;
        /* Having answered on such a page, it is not held. */
        bool known = overlay_peek(&sensor->cache, holder).mask != 0;
        if (!known && found && found != holder->page && (field->resets >> found->index & 1))
            continue;
        if (!known && !read_run(sensor, &holder, 1, error))
            return false;
        struct overlay_entry pretended = overlay_peek(&sensor->pretended, holder);
        struct overlay_entry read = overlay_peek(&sensor->cache, holder);
        struct label label = bits_label(bits_of_field(field));
        if ((pretended.mask & field->mask ? pretended.value : read.value) & field->mask)
            return fail_because(
                error, STATUS_DEVICE, CAUSE_PAGE_HELD,
                "page %u (%s) is held in reset, and using it now can hang the chip\n"
                "release it with 'set %s=0', or go on with --force",
                page->number, page->name, label.text);
    }
    return true;
}

bool sensor_reach(struct sensor *sensor, const struct reg *reg, struct error *error)
{
    if (sensor->rig->saved)
        return true;
    if (!rig_lock(sensor->rig, error) || !chip_find_page(&sensor->chip, error))
        return false;
    if (sensor->rig->force || reg->kind == REG_PAGE || reg->kind == REG_LOW_BYTE)
        return true;
    const struct profile *profile = sensor->profile;
    for (size_t i = 0; i < profile->register_count; i++) {
        const struct reg *holder = &profile->registers[i];
        if (holder->reset_bits && holder->page != reg->page &&
            !check_not_held(sensor, holder, reg->page, error))
            return false;
    }
    return true;
}

static bool is_fresh(const struct sensor *sensor, const struct reg *reg)
{
    struct overlay_entry entry = overlay_peek(&sensor->cache, reg);
    return entry.mask && entry.stamp == sensor->moment;
}

bool sensor_has(const struct sensor *sensor, const struct reg *reg)
{
    return !sensor->rig->saved || overlay_peek(sensor->rig->saved, reg).mask;
}

static bool read_saved(const struct sensor *sensor, const struct reg *reg, uint32_t *value,
                       struct error *error)
{
    *value = overlay_peek(sensor->rig->saved, reg).value;
    return sensor_has(sensor, reg) ||
           fail_because(error, STATUS_USAGE, CAUSE_NOT_SAVED,
                        "the saved dump %s does not hold %s (%s)\n'dump' shows what it holds",
                        sensor->rig->bus->name, reg->name,
                        address_label(sensor->profile, reg).text);
}

static bool read_chip(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    struct sensor *sensor = user;
    if (sensor->rig->saved)
        return read_saved(sensor, reg, value, error);
    if (!is_fresh(sensor, reg)) {
        if (!sensor_reach(sensor, reg, error))
            return false;
        if (reg->kind == REG_PAGE) {
            *value = (uint32_t)sensor->chip.page_found;
            return true;
        }
        if (!read_run(sensor, &reg, 1, error))
            return false;
    }
    *value = overlay_peek(&sensor->cache, reg).value;
    return true;
}

static bool recall_chip(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    struct sensor *sensor = user;
    struct overlay_entry entry = overlay_peek(&sensor->cache, reg);
    if (!entry.mask || (entry.stamp != sensor->moment && moves_by_itself(sensor->profile, reg)))
        return read_chip(sensor, reg, value, error);
    *value = entry.value;
    return true;
}

bool sensor_read(struct sensor *sensor, const struct reg *reg, uint32_t *value, struct error *error)
{
    return overlay_read(&sensor->pretended, reg, read_chip, sensor, value, error);
}

bool sensor_recall(struct sensor *sensor, const struct reg *reg, uint32_t *value,
                   struct error *error)
{
    return overlay_read(&sensor->pretended, reg, recall_chip, sensor, value, error);
}

/* Nobody knows how the chip's pointer moves through addresses that the profile does not list. */
static bool continues(const struct reg *last, const struct reg *next)
{
    return next->page == last->page && next->address == last->address + 1 &&
           next->kind == REG_PLAIN && last->kind == REG_PLAIN;
}

static bool fetch_page(struct sensor *sensor, const struct page *page,
                       const struct reg *const *regs, size_t count, struct error *error)
{
    for (size_t first = 0, end; first < count; first = end) {
        end = first + 1;
        const struct reg *reg = regs[first];
        if (reg->page != page || reg->kind == REG_PAGE || is_fresh(sensor, reg))
            continue;
        while (end < count && continues(regs[end - 1], regs[end]))
            end++;
        /* A range of unlisted addresses may take minutes. */
        if ((reg->kind == REG_UNLISTED && !interrupt_check(error)) ||
            !sensor_reach(sensor, reg, error) ||
            !read_run(sensor, regs + first, end - first, error))
            return false;
    }
    return true;
}

bool sensor_fetch(struct sensor *sensor, const struct reg *const *regs, size_t count,
                  struct error *error)
{
    if (sensor->rig->saved)
        return true;
    /* Starting on the selected page saves a switch, and often ends on the page found. */
    const struct identity *identity = &sensor->profile->identity;
    const struct page *selected = identity_page(identity, (unsigned)sensor->chip.page_now);
    for (size_t i = 0; i < identity->page_count; i++) {
        size_t index = ((selected ? selected->index : 0) + i) % identity->page_count;
        if (!fetch_page(sensor, &identity->pages[index], regs, count, error))
            return false;
    }
    return true;
}

static bool read_for_scope(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    return sensor_read(user, reg, value, error);
}

struct scope sensor_scope(struct sensor *sensor, enum context context)
{
    return (struct scope){
        .profile = sensor->profile,
        .context = context,
        .clock = sensor->clock,
        .read = read_for_scope,
        .user = sensor,
    };
}

void sensor_mention_clock(const struct sensor *sensor, unsigned uses)
{
    if (sensor->clock_assumed && (uses & USES_CLOCK))
        note(&sensor->rig->notes, "CLKIN is assumed to be %s; --clock gives the real one",
             show_rounded(sensor->clock, UNIT_HERTZ).text);
}
