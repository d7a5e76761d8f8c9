#include "script/restore.h"

#include <stdlib.h>

/* Bits that are kept at one value while the rest is written. */
struct parked {
    struct bits bits;
    uint32_t meanwhile, afterwards;
    enum comeback comeback;
    double wait;
};

struct restorer {
    const struct profile *profile;
    struct plan *plan;     /* NULL when there is no sensor */
    struct scope scope;    /* the sensor as the plan leaves it; without one, `words` */
    struct overlay wanted; /* the bits to restore */
    struct overlay words;  /* whole words for writing, with parked bits as they are by now */
    struct parked *parked;
    size_t parked_count;
    struct action *actions; /* when there is no plan */
    size_t count;
};

static void restorer_free(struct restorer *restorer)
{
    overlay_free(&restorer->wanted);
    overlay_free(&restorer->words);
    free(restorer->parked);
    free(restorer->actions);
}

static uint32_t restorable_bits(const struct reg *reg)
{
    return reg->writable & ~(reg->momentary | reg->live | reg->reset_bits | reg->address_bits);
}

static bool is_wanted(const struct restorer *restorer, const struct reg *reg)
{
    return overlay_peek(&restorer->wanted, reg).mask != 0;
}

/* A register that sets others is only safe to write if those are written after it. */
static bool would_spoil_others(const struct saved_dump *saved, const struct reg *reg)
{
    uint32_t value;
    for (size_t i = 0; i < reg->also_write_count && !reg->view_of; i++)
        if (!saved_value(saved, reg->also_writes[i], &value))
            return true;
    return false;
}

/* A view is never written, but stands in for its register where a partial dump lacks that. */
static void choose_bits(struct restorer *restorer, const struct saved_dump *saved)
{
    size_t listed = 0;
    for (size_t i = 0; i < restorer->profile->register_count; i++) {
        const struct reg *reg = &restorer->profile->registers[i];
        const struct reg *home = reg->view_of ? reg->view_of : reg;
        uint32_t value;
        uint32_t other;
        if (!saved_value(saved, reg, &value))
            continue;
        listed++;
        uint32_t mask = restorable_bits(home) & (reg->view_of ? reg->shows : UINT32_MAX);
        if (reg->view_of && (saved_value(saved, home, &other) ||
                             (!restorer->plan && mask != restorable_bits(home))))
            continue;
        if (!would_spoil_others(saved, reg)) {
            overlay_put(&restorer->wanted, home, mask, value);
            overlay_put(&restorer->words, home, UINT32_MAX, value & mask);
        } else if (restorer->plan) {
            plan_remark(restorer->plan, "%s was left out: it sets registers that the dump lacks",
                        reg->name);
        }
    }
    if (restorer->plan && listed < saved->values.used)
        plan_remark(restorer->plan, "addresses that the profile does not list were left out");
}

static void add_write(struct restorer *restorer, const struct reg *reg, uint32_t mask,
                      uint32_t value)
{
    if (restorer->plan) {
        plan_write(restorer->plan, (struct bits){.reg = reg, .mask = mask}, value);
        return;
    }
    uint32_t word = (overlay_peek(&restorer->words, reg).value & ~mask) | (value & mask);
    overlay_put(&restorer->words, reg, ~reg->momentary, word);
    struct action *action = restorer->count ? &restorer->actions[restorer->count - 1] : NULL;
    if (!action || action->reg != reg || action->written != word)
        action = APPEND(restorer->actions, restorer->count);
    mask |= action->mask;
    *action = (struct action){
        .kind = ACTION_WRITE, .reg = reg, .mask = mask, .value = word & mask, .written = word};
}

static void move_parked(struct restorer *restorer, const struct parked *parked, uint32_t value)
{
    add_write(restorer, parked->bits.reg, parked->bits.mask, bits_put(parked->bits, 0, value));
    const struct action sleep = {.kind = ACTION_SLEEP, .seconds = parked->wait};
    if (parked->wait > 0 && restorer->plan)
        *APPEND(restorer->plan->actions, restorer->plan->count) = sleep;
    else if (parked->wait > 0)
        *APPEND(restorer->actions, restorer->count) = sleep;
}

static bool read_now(const struct restorer *restorer, const struct reg *reg, uint32_t *word,
                     struct error *error)
{
    return restorer->scope.read(restorer->scope.user, reg, word, error);
}

/* Bits that the dump lacks go back to what the sensor has; with no sensor they are let be. */
static bool add_parked(struct restorer *restorer, struct parked parked, struct error *error)
{
    const struct reg *reg = parked.bits.reg;
    uint32_t word = overlay_peek(&restorer->wanted, reg).value;
    if (!is_wanted(restorer, reg) && !restorer->plan)
        return true;
    if (!is_wanted(restorer, reg) && !read_now(restorer, reg, &word, error))
        return false;
    parked.afterwards =
        parked.comeback == BACK_NEVER ? parked.meanwhile : bits_get(parked.bits, word);
    *APPEND(restorer->parked, restorer->parked_count) = parked;
    overlay_put(&restorer->words, reg, parked.bits.mask,
                bits_put(parked.bits, 0, parked.meanwhile));
    return true;
}

static bool wants_any(const struct restorer *restorer, const struct reg *const *regs, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (is_wanted(restorer, regs[i]))
            return true;
    return false;
}

static bool list_parked_fields(struct restorer *restorer, struct error *error)
{
    for (size_t i = 0; i < restorer->profile->parking_count; i++) {
        const struct parking *parking = &restorer->profile->parkings[i];
        const struct parked parked = {.bits = bits_of_field(parking->field),
                                      .meanwhile = parking->value,
                                      .comeback = parking->comeback,
                                      .wait = parking->wait};
        if ((is_wanted(restorer, parking->field->reg) ||
             wants_any(restorer, parking->guards, parking->guard_count)) &&
            !add_parked(restorer, parked, error))
            return false;
    }
    return true;
}

static bool list_parked_loop(struct restorer *restorer, const struct control *loop,
                             struct error *error)
{
    const struct choice *off = NULL;
    for (size_t i = 0; i < loop->choice_count; i++)
        if (same_name(loop->choices[i].name, "off"))
            off = &loop->choices[i];
    for (size_t i = 0; off && off->cells && i < loop->column_count; i++) {
        struct parked parked = {0};
        double number;
        if (off->cells[i] &&
            (!target_select(&loop->columns[i], &restorer->scope, &parked.bits, error) ||
             !expr_eval(off->cells[i], &restorer->scope, &number, error) ||
             !fit_value(parked.bits, number, &parked.meanwhile, error) ||
             !add_parked(restorer, parked, error)))
            return false;
    }
    return true;
}

static bool list_parked(struct restorer *restorer, struct error *error)
{
    if (!list_parked_fields(restorer, error))
        return false;
    for (size_t i = 0; i < restorer->profile->control_count; i++) {
        const struct control *control = &restorer->profile->controls[i];
        if (wants_any(restorer, control->owns, control->own_count) &&
            !list_parked_loop(restorer, control, error))
            return false;
    }
    return true;
}

/* A block that is held in reset keeps nothing that is written to it. */
static bool release_resets(struct restorer *restorer, struct error *error)
{
    for (size_t i = 0; i < restorer->profile->register_count; i++) {
        const struct reg *reg = &restorer->profile->registers[i];
        uint32_t word = is_wanted(restorer, reg) ? reg->reset_bits : 0;
        if (!reg->reset_bits || reg->view_of)
            continue;
        if (restorer->plan && !read_now(restorer, reg, &word, error))
            return false;
        if (word & reg->reset_bits)
            add_write(restorer, reg, reg->reset_bits, 0);
    }
    return true;
}

static bool park(struct restorer *restorer, struct error *error)
{
    for (size_t i = 0; i < restorer->parked_count; i++) {
        const struct parked *parked = &restorer->parked[i];
        uint32_t word = 0;
        if (restorer->plan && !read_now(restorer, parked->bits.reg, &word, error))
            return false;
        if (!restorer->plan || bits_get(parked->bits, word) != parked->meanwhile)
            move_parked(restorer, parked, parked->meanwhile);
    }
    return true;
}

static void unpark(struct restorer *restorer, enum comeback comeback)
{
    for (size_t i = restorer->parked_count; i-- > 0;) {
        const struct parked *parked = &restorer->parked[i];
        if (parked->comeback == comeback && parked->afterwards != parked->meanwhile)
            move_parked(restorer, parked, parked->afterwards);
    }
}

/* Nobody knows what a write to a reserved register does, so it is only made where it must be. */
static bool write_register(struct restorer *restorer, const struct reg *reg, struct error *error)
{
    struct overlay_entry wanted = overlay_peek(&restorer->wanted, reg);
    for (size_t i = 0; i < restorer->parked_count; i++)
        if (restorer->parked[i].bits.reg == reg)
            wanted.mask &= ~restorer->parked[i].bits.mask;
    if (!wanted.mask)
        return true;
    uint32_t word = reg->default_value;
    uint32_t unknown = restorer->plan ? 0 : ~reg->default_mask;
    if (reg->reserved && restorer->plan && !read_now(restorer, reg, &word, error))
        return false;
    if (!reg->reserved || (((word ^ wanted.value) | unknown) & wanted.mask))
        add_write(restorer, reg, wanted.mask, wanted.value);
    return true;
}

/* All but the context's, and either those that set others or those that do not. */
static bool write_registers(struct restorer *restorer, bool setting_others, struct error *error)
{
    for (size_t i = 0; i < restorer->profile->register_count; i++) {
        const struct reg *reg = &restorer->profile->registers[i];
        if (reg != restorer->profile->contexts.reg &&
            (reg->also_write_count > 0) == setting_others && !write_register(restorer, reg, error))
            return false;
    }
    return true;
}

static void write_context(struct restorer *restorer)
{
    const struct contexts *contexts = &restorer->profile->contexts;
    if (!contexts->reg || !is_wanted(restorer, contexts->reg))
        return;
    struct overlay_entry wanted = overlay_peek(&restorer->wanted, contexts->reg);
    const struct field *restart = contexts->restart;
    uint32_t along = restart && restart->reg == contexts->reg ? restart->mask : 0;
    add_write(restorer, contexts->reg, wanted.mask | along, wanted.value | along);
    if (restart && !along && (restorer->plan || is_wanted(restorer, restart->reg)))
        add_write(restorer, restart->reg, restart->mask, restart->mask);
}

/* With nothing known of the registers, those that differ are written in order of address. */
static bool restore_raw(struct restorer *restorer, const struct saved_dump *saved,
                        struct error *error)
{
    AUTO_SELECTION struct selection held = {0};
    selection_add_held(&held, &saved->values);
    selection_sort(&held);
    for (size_t i = 0; i < held.count; i++) {
        const struct reg *reg = held.items[i].reg;
        uint32_t value = overlay_peek(&saved->values, reg).value;
        uint32_t now = ~value;
        if (restorer->plan && !read_now(restorer, reg, &now, error))
            return false;
        if (now != value)
            add_write(restorer, reg, reg->mask, value);
    }
    return true;
}

static bool restore(struct restorer *restorer, const struct saved_dump *saved, struct error *error)
{
    if (profile_is_raw(restorer->profile))
        return restore_raw(restorer, saved, error);
    choose_bits(restorer, saved);
    if (!list_parked(restorer, error) || !release_resets(restorer, error) ||
        !park(restorer, error) || !write_registers(restorer, true, error) ||
        !write_registers(restorer, false, error))
        return false;
    unpark(restorer, BACK_BEFORE_CONTEXT);
    write_context(restorer);
    unpark(restorer, BACK_LAST);
    return true;
}

bool restore_plan(struct plan *plan, const struct saved_dump *saved, struct error *error)
{
    CLEANUP(restorer_free)
    struct restorer restorer = {
        .profile = saved->profile, .plan = plan, .scope = plan_scope(plan, CONTEXT_ACTIVE)};
    return restore(&restorer, saved, error);
}

bool restore_actions(const struct saved_dump *saved, struct action **actions, size_t *count,
                     struct error *error)
{
    CLEANUP(restorer_free) struct restorer restorer = {.profile = saved->profile};
    restorer.scope = (struct scope){
        .profile = saved->profile,
        .context = CONTEXT_ACTIVE,
        .clock = saved->clock > 0 ? saved->clock : saved->profile->clock,
        .read = saved_read,
        .user = &restorer.words,
    };
    if (!restore(&restorer, saved, error))
        return false;
    *actions = restorer.actions;
    *count = restorer.count;
    restorer.actions = NULL;
    return true;
}

bool saved_from_sensor(struct sensor *sensor, struct selection *selection, struct saved_dump *saved,
                       struct error *error)
{
    *saved = (struct saved_dump){
        .name = "the sensor",
        .sensor = sensor->profile->identity.name,
        .profile = sensor->profile,
        .clock = sensor->clock_assumed ? 0 : sensor->clock,
        .simulated = sensor->rig->bus->simulated,
        .address = sensor->chip.address,
    };
    if (!selection_fetch(sensor, selection, error))
        return false;
    for (size_t i = 0; i < selection->count; i++) {
        const struct reg *reg = selection->items[i].reg;
        uint32_t value;
        if (reg->kind == REG_PAGE || reg->kind == REG_LOW_BYTE)
            continue;
        if (!sensor_read(sensor, reg, &value, error))
            return false;
        overlay_put(&saved->values, reg, UINT32_MAX, value);
    }
    return true;
}
