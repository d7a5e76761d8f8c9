#include "base/clock.h"
#include "base/interrupt.h"
#include "board/power.h"
#include "profile/names.h"
#include "script/vendor_run.h"
#include "sensor/loops.h"
#include "sensor/perform.h"
#include "sensor/rules.h"

struct sender {
    struct board *board;
    struct sensor *sensor;
    const struct binding *binding;
    struct notes outer; /* the rig's own, which take_note() passes on to */
    unsigned line, last_effective;
    unsigned changes; /* the rig's count before the latest step */

    struct overlay written; /* each entry is stamped with the index of its last step */
    struct overlay holders; /* what the file last wrote to registers that hold pages in reset */
    unsigned mismatches;
    struct error first_mismatch;
};

static void take_note(void *user, const char *text)
{
    const struct sender *sender = user;
    note(&sender->outer, "%s:%u: %s", sender->binding->file->name, sender->line, text);
}

static uint32_t held_pages(const struct sender *sender)
{
    uint32_t pages = 0;
    for (size_t i = 0; i < sender->holders.capacity; i++) {
        const struct overlay_entry *entry = &sender->holders.entries[i];
        pages |= entry->reg ? pages_in_reset(entry->reg, entry->value) : 0;
    }
    return pages;
}

static void warn_of_write(const struct sender *sender, const struct reg *reg, bool held)
{
    const char *oddity = reg->kind == REG_UNLISTED         ? "is not listed in the profile"
                         : reg->access == ACCESS_READ_ONLY ? "is read-only"
                         : reg->reserved                   ? "is reserved"
                         : held && !reg->reset_bits        ? "is being held in reset"
                                                           : NULL;
    if (oddity && reg->kind != REG_LOW_BYTE && !profile_is_raw(sender->sensor->profile))
        note(&sender->sensor->rig->notes, "%s %s; the write goes to it as written", reg->name,
             oddity);
}

/* A register that an automatic loop moves is not stable, so there it is only worth a note. */
static void take_mismatch(struct sender *sender, const struct reg *reg, const struct error *error)
{
    const struct scope scope = sensor_scope(sender->sensor, CONTEXT_ACTIVE);
    AUTO_TEXT struct text loops = {0};
    struct error unread;
    note(&sender->sensor->rig->notes, "%s", error->message);
    if ((loops_owning(reg, &scope, &loops, &unread) && loops.length) || sender->mismatches++)
        return;
    sender->first_mismatch = *error;
    error_prefix(&sender->first_mismatch, "%s:%u", sender->binding->file->name, sender->line);
}

static void remember_write(struct sender *sender, const struct bound_step *bound)
{
    struct effect effects[MOST_EFFECTS];
    size_t count = write_effects(bound->bits.reg, 0, effects);
    for (size_t i = 0; i < count; i++) {
        overlay_put(&sender->written, effects[i].reg, effects[i].mask, 0);
        overlay_at(&sender->written, effects[i].reg)->stamp =
            (unsigned)(bound - sender->binding->steps);
    }
}

static bool send_write(struct sender *sender, const struct bound_step *bound, struct error *error)
{
    const struct reg *reg = bound->bits.reg;
    if (reg->kind == REG_PAGE)
        return sender->sensor->rig->dry_run ||
               (sensor_reach(sender->sensor, reg, error) &&
                chip_write_page(&sender->sensor->chip, bound->value, error));

    struct action write = {.kind = ACTION_WRITE,
                           .reg = reg,
                           .mask = bound->bits.mask,
                           .value = bits_put(bound->bits, 0, bound->value)};
    bool held = (held_pages(sender) | pages_in_reset(reg, write.value)) >> reg->page->index & 1;
    /* The register that moves the chip to another address has to be read, to follow it there. */
    write.unread = bound->bits.whole && !reg->address_bits &&
                   (held || reg->kind != REG_PLAIN || reg->access == ACCESS_WRITE_ONLY);
    warn_of_write(sender, reg, held);
    enum write_outcome outcome = WRITE_NOT_SENT;
    bool done = perform_write(sender->sensor, write, &outcome, error);
    if (outcome == WRITE_DONE)
        sender->last_effective = sender->line;
    if (!done && outcome == WRITE_UNCERTAIN)
        return fail_add(error, "this write may have reached the sensor");
    if (!done && error->status != STATUS_NO)
        return false;
    if (!done)
        take_mismatch(sender, reg, error);
    if (reg->reset_bits)
        overlay_put(&sender->holders, reg, write.mask, write.value);
    remember_write(sender, bound);
    return true;
}

static bool send_poll(struct sender *sender, const struct bound_step *bound, struct error *error)
{
    struct sensor *sensor = sender->sensor;
    const struct vendor_step *step = bound->step;
    if (sensor->rig->dry_run) {
        note(&sensor->rig->notes, "a dry run does not wait for %s", bits_label(bound->bits).text);
        return sensor_reach(sensor, bound->bits.reg, error);
    }
    for (uint32_t tries = 1;; tries++) {
        uint32_t word;
        sensor_refresh(sensor);
        if (!sensor_read(sensor, bound->bits.reg, &word, error))
            return false;
        uint32_t value = bits_get(bound->bits, word);
        unsigned relation = value < step->value   ? POLL_BELOW
                            : value > step->value ? POLL_ABOVE
                                                  : POLL_EQUAL;
        if (!(relation & step->waits_while))
            return true;
        if (tries >= step->tries)
            return fail(error, STATUS_NO,
                        "gave up waiting: %s is still 0x%X after %u tr%s\n"
                        "a poll's condition says when to keep waiting",
                        bits_label(bound->bits).text, value, tries, tries == 1 ? "y" : "ies");
        if (!interrupt_check(error) || !clock_sleep(step->seconds, error))
            return false;
    }
}

static bool send_reset(struct sender *sender, struct error *error)
{
    enum means means = MEANS_ANY;
    if (!power_reset(sender->board, &means, error))
        return false;
    note(&sender->sensor->rig->notes, "Sensor Reset is %s",
         means == MEANS_HARD ? "a pulse on RESET#" : "a soft reset, as no --reset-gpio is given");
    overlay_clear(&sender->holders);
    overlay_clear(&sender->written);
    sender->last_effective = sender->line;
    return true;
}

static bool send_step(struct sender *sender, const struct bound_step *bound, struct error *error)
{
    const struct vendor_step *step = bound->step;
    struct rig *rig = sender->sensor->rig;
    switch (step->kind) {
    case VENDOR_WRITE:
        return send_write(sender, bound, error);
    case VENDOR_POLL:
        return send_poll(sender, bound, error);
    case VENDOR_DELAY:
        return rig_sleep(rig, step->seconds, error);
    case VENDOR_RESET:
        return send_reset(sender, error);
    case VENDOR_SKIP:
        if (step->skipped == 1)
            note(&rig->notes, "not sent: %s", step->why);
        else
            note(&rig->notes, "not sent, nor %u more like it: %s", step->skipped - 1, step->why);
        break;
    }
    return true;
}

static bool send_steps(struct sender *sender, struct error *error)
{
    for (size_t i = 0; i < sender->binding->count; i++) {
        const struct bound_step *bound = &sender->binding->steps[i];
        bool new_line = bound->step->line != sender->line;
        sender->line = bound->step->line;
        sender->changes = sender->sensor->rig->changes;
        if (!sender->sensor->rig->dry_run)
            sensor_refresh(sender->sensor);
        if ((new_line && !interrupt_check(error)) || !send_step(sender, bound, error))
            return false;
    }
    return true;
}

/* The line of the last write to a register that the rule depends on. */
static unsigned line_behind(const struct sender *sender, struct bound_rule rule)
{
    CLEANUP(overlay_free) struct overlay alone = {0};
    unsigned last = 0;
    for (size_t i = 0; i < sender->written.capacity; i++) {
        const struct overlay_entry *entry = &sender->written.entries[i];
        if (!entry->reg || entry->stamp <= last)
            continue;
        overlay_clear(&alone);
        overlay_put(&alone, entry->reg, entry->mask, 0);
        last = rule_depends_on(rule, &alone) ? entry->stamp : last;
    }
    return sender->binding->steps[last].step->line;
}

/* Only now, since tables pass through illegal states on their way. */
static bool judge_limits(struct sender *sender, struct error *error)
{
    const struct notes *notes = &sender->sensor->rig->notes;
    if (held_pages(sender)) {
        note(notes, "the file ends with the sensor held in reset");
        return true;
    }
    const struct scope scope = sensor_scope(sender->sensor, CONTEXT_ACTIVE);
    AUTO_FREE struct bound_rule *rules = NULL;
    size_t count = 0;
    if (!rules_list(&scope, &sender->written, &rules, &count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        struct ruling ruling;
        AUTO_TEXT struct text words = {0};
        if (!rule_test(rules[i], &scope, &ruling, error) ||
            (ruling.broken && !rule_explain(rules[i], &ruling, &scope, &words, error)))
            return false;
        if (!ruling.broken)
            continue;
        sender->line = line_behind(sender, rules[i]);
        note(notes, "%s%s",
             rules[i].rule->advice ? "" : "the file leaves a rule broken: ", text_string(&words));
    }
    return true;
}

static bool fail_part_way(const struct sender *sender, struct error *error)
{
    const char *name = sender->binding->file->name;
    error_prefix(error, "%s:%u", name, sender->line);
    if (sender->sensor->rig->dry_run)
        return false;
    bool sent = sender->sensor->rig->changes != sender->changes;
    explain_progress(name, sender->last_effective, sent ? sender->line : 0, error);
    return false;
}

bool vendor_send(struct board *board, const struct binding *binding, struct error *error)
{
    struct rig *rig = &board->rig;
    struct sender sender = {
        .board = board, .sensor = board->sensor, .binding = binding, .outer = rig->notes};
    rig->notes = (struct notes){take_note, &sender};
    bool done = send_steps(&sender, error) && (rig->rehearsing || judge_limits(&sender, error));
    rig->notes = sender.outer;
    done = done || fail_part_way(&sender, error);
    overlay_free(&sender.written);
    overlay_free(&sender.holders);
    if (!done || !sender.mismatches)
        return done;
    *error = sender.first_mismatch;
    return fail_add(error, "the file was sent to its end; %u of its writes did not stick",
                    sender.mismatches);
}
