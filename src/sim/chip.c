#include "sim/chip.h"

#include "base/clamp.h"

#include <math.h>
#include <stdlib.h>

static size_t page_words(const struct simchip *chip)
{
    return (size_t)1 << 8 * chip->profile->identity.address_bytes;
}

static size_t word_index(const struct simchip *chip, const struct page *page, unsigned address)
{
    return chip->first_word + CELL_COUNT + page->index * page_words(chip) + address;
}

/* Where a register's bits are kept. */
static size_t storage(const struct simchip *chip, const struct reg *reg)
{
    if (reg->view_of)
        reg = reg->view_of;
    if (reg->kind == REG_PAGE)
        return chip->first_word + CELL_PAGE;
    return word_index(chip, reg->page, reg->address);
}

static uint32_t load(const struct simchip *chip, const struct reg *reg)
{
    uint32_t word = state_get(chip->state, storage(chip, reg));
    return reg->view_of ? word & reg->shows : word;
}

static void store(struct simchip *chip, struct effect effect)
{
    size_t index = storage(chip, effect.reg);
    uint32_t kept = state_get(chip->state, index) & ~effect.mask;
    state_put(chip->state, index, (uint16_t)(kept | (effect.value & effect.mask)));
}

size_t simchip_word_count(const struct simchip *chip)
{
    return CELL_COUNT + chip->profile->identity.page_count * page_words(chip);
}

void simchip_lay_out(struct simchip *chip, size_t first_word, uint16_t *fresh)
{
    const struct profile *profile = chip->profile;
    const struct identity *identity = &profile->identity;
    chip->first_word = first_word;
    for (size_t i = 0; i < profile->register_count; i++) {
        const struct reg *reg = &profile->registers[i];
        if (reg->view_of)
            continue;
        fresh[storage(chip, reg)] = (uint16_t)(reg->default_value | reg->assumed_value);
        if (reg->reset_bits || reg->address_bits)
            /* NOLINTNEXTLINE(bugprone-sizeof-expression): the elements are pointers */
            *APPEND(chip->switches, chip->switch_count) = reg;
    }
    /* The head alone may give the version. */
    if (identity_has_version(identity)) {
        const struct reg *reg =
            profile_register_at(profile, identity->version_page, identity->version.address);
        if (!reg->default_mask && !reg->assumed_value)
            fresh[storage(chip, reg)] = (uint16_t)identity->version.values[0];
    }
    fresh[first_word + CELL_PAGE] = (uint16_t)identity->pages[0].number;
    fresh[first_word + CELL_PINS] = 1U << PIN_OE;
}

void simchip_free(struct simchip *chip)
{
    free((void *)chip->switches);
}

uint64_t simchip_shape(const struct simchip *chip, uint64_t hash)
{
    const struct profile *profile = chip->profile;
    const struct identity *identity = &profile->identity;
    const unsigned bus[] = {identity->address_bytes, identity->value_bytes,
                            (unsigned)identity->page_register};
    hash = state_hash(hash, bus, sizeof bus);
    for (size_t i = 0; i < identity->page_count; i++)
        hash = state_hash(hash, &identity->pages[i].number, sizeof identity->pages[i].number);
    for (size_t i = 0; i < profile->register_count; i++) {
        const struct reg *reg = &profile->registers[i];
        const uint32_t facts[] = {(uint32_t)storage(chip, reg), reg->mask, reg->writable};
        hash = state_hash(hash, facts, sizeof facts);
    }
    return hash;
}

unsigned simchip_cell(const struct simchip *chip, enum cell cell)
{
    return state_get(chip->state, chip->first_word + cell);
}

void simchip_set_cell(struct simchip *chip, enum cell cell, unsigned value)
{
    state_put(chip->state, chip->first_word + cell, (uint16_t)value);
}

unsigned simchip_address(const struct simchip *chip)
{
    const struct identity *identity = &chip->profile->identity;
    bool switched = false, misstrapped = fault_find(chip->faults, FAULT_OTHER_STRAP);
    for (size_t i = 0; i < chip->switch_count; i++)
        switched |= (load(chip, chip->switches[i]) & chip->switches[i]->address_bits) != 0;
    if (switched == misstrapped || identity->address_count < 2)
        return chip->strap;
    return identity->addresses[chip->strap == identity->addresses[0]];
}

void simchip_reset(struct simchip *chip)
{
    for (size_t i = CELL_PAGE; i < simchip_word_count(chip); i++)
        state_restore(chip->state, chip->first_word + i);
}

bool simchip_pin_asserted(const struct simchip *chip, enum pin pin)
{
    static const enum fault_kind holds[] = {[PIN_RESET] = FAULT_HELD_IN_RESET,
                                            [PIN_STANDBY] = FAULT_HELD_IN_STANDBY,
                                            [PIN_OE] = FAULT_OUTPUTS_OFF};
    if (fault_find(chip->faults, holds[pin]))
        return pin != PIN_OE;
    return simchip_cell(chip, CELL_PINS) >> pin & 1;
}

void simchip_drive_pin(struct simchip *chip, enum pin pin, bool high)
{
    const struct pin_facts *facts = &chip->profile->identity.pins[pin];
    if (!facts->present)
        return;
    unsigned asserted = high == facts->active_high;
    if (pin == PIN_RESET && asserted)
        simchip_reset(chip);
    simchip_set_cell(chip, CELL_PINS,
                     (simchip_cell(chip, CELL_PINS) & ~(1U << pin)) | asserted << pin);
}

static bool read_for_scope(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    (void)error;
    *value = load(user, reg);
    return true;
}

static bool variable_for_scope(void *user, enum variable variable, double *value,
                               struct error *error)
{
    const struct simchip *chip = user;
    if (variable >= VARIABLE_PIN_RESET)
        *value = simchip_pin_asserted(chip, (enum pin)(variable - VARIABLE_PIN_RESET));
    else if (variable == VARIABLE_FRAME_MEAN && chip->frame_mean)
        *value = *chip->frame_mean;
    else
        return fail(error, STATUS_USAGE,
                    "%s: of a frame the simulator knows only frame.mean, and only in each_frame",
                    chip->profile->identity.path);
    return true;
}

struct scope simchip_scope(struct simchip *chip)
{
    const struct fault *true_clock = fault_find(chip->faults, FAULT_CLOCK);
    return (struct scope){.profile = chip->profile,
                          .context = CONTEXT_ACTIVE,
                          .clock = true_clock ? true_clock->amount : chip->clock,
                          .read = read_for_scope,
                          .variable = variable_for_scope,
                          .user = chip};
}

/* NULL while the page register holds a number that selects nothing. */
static const struct reg *addressed(const struct simchip *chip, unsigned address)
{
    const struct identity *identity = &chip->profile->identity;
    const struct page *page = &identity->pages[0];
    if (identity->page_register >= 0 && (int)address != identity->page_register)
        page = identity_page(identity, simchip_cell(chip, CELL_PAGE));
    return page ? profile_register_at(chip->profile, page, address) : NULL;
}

static bool is_page_register(const struct simchip *chip, unsigned address)
{
    return (int)address == chip->profile->identity.page_register;
}

/* A chip may show its version in several registers, which are then all read-only. */
static uint32_t disguise_version(const struct simchip *chip, const struct reg *reg, uint32_t word)
{
    const struct identity *identity = &chip->profile->identity;
    bool is_version = false;
    for (size_t i = 0; i < identity->version.value_count; i++)
        is_version |= word == identity->version.values[i];
    if (!is_version || (reg->writable && reg->address != identity->version.address))
        return word;
    const struct fault *other = fault_find(chip->faults, FAULT_CHIP_ID);
    if (other)
        word = (uint32_t)other->number;
    return fault_find(chip->faults, FAULT_SWAPPED_ID) ? (word & 0xFF) << 8 | word >> 8 : word;
}

uint32_t simchip_read(const struct simchip *chip, unsigned address)
{
    if (is_page_register(chip, address))
        return simchip_cell(chip, CELL_PAGE);
    const struct reg *reg = addressed(chip, address);
    return reg ? disguise_version(chip, reg, load(chip, reg)) : 0;
}

static bool holds_reset(const struct simchip *chip, size_t index)
{
    for (size_t i = 0; i < chip->switch_count; i++) {
        const struct reg *reg = chip->switches[i];
        if (storage(chip, reg) == index && pages_in_reset(reg, load(chip, reg)))
            return true;
    }
    return false;
}

/* Keeps the pages in `pages`, and those that reset bits hold, at their defaults. */
static void apply_resets(struct simchip *chip, uint32_t pages)
{
    for (size_t i = 0; i < chip->switch_count; i++)
        pages |= pages_in_reset(chip->switches[i], load(chip, chip->switches[i]));
    if (!pages)
        return;
    const struct identity *identity = &chip->profile->identity;
    for (size_t i = 0; i < identity->page_count; i++) {
        size_t first = word_index(chip, &identity->pages[i], 0);
        for (size_t index = first; pages >> i & 1 && index < first + page_words(chip); index++)
            if (!holds_reset(chip, index))
                state_restore(chip->state, index);
    }
    for (size_t i = 0; i < chip->switch_count; i++) {
        const struct reg *reg = chip->switches[i];
        if (pages >> reg->page->index & 1)
            store(chip, (struct effect){reg, reg->address_bits, 0});
    }
}

/* Takes the bits that are locked now out of `*mask`. */
static bool spare_locked(struct simchip *chip, const struct reg *reg, uint32_t *mask,
                         struct error *error)
{
    for (size_t i = 0; i < chip->profile->write_lock_count; i++) {
        const struct write_lock *lock = &chip->profile->write_locks[i];
        if (storage(chip, lock->bits.reg) != storage(chip, reg))
            continue;
        const struct scope scope = simchip_scope(chip);
        double locked;
        if (!expr_eval(lock->when, &scope, &locked, error))
            return fail_prefix(error, "the simulator's lock on %s", reg->name);
        if (locked != 0)
            *mask &= ~lock->bits.mask;
    }
    return true;
}

bool simchip_write(struct simchip *chip, unsigned address, uint32_t value, struct error *error)
{
    const struct reg *reg = addressed(chip, address);
    if (!reg)
        return true;
    if (is_page_register(chip, address)) {
        simchip_set_cell(chip, CELL_PAGE, value & reg->mask);
        return true;
    }
    const struct fault *stuck = fault_find(chip->faults, FAULT_STUCK_BIT);
    if (stuck)
        value &= ~(1U << stuck->number);
    /* Locks are judged by the state before the write. */
    struct effect effects[MOST_EFFECTS];
    size_t count = write_effects(reg, value, effects);
    for (size_t i = 0; i < count; i++)
        if (!spare_locked(chip, effects[i].reg, &effects[i].mask, error))
            return false;
    /* A reset bit that clears itself is never stored, and acts all the same. */
    uint32_t pulse = value & reg->momentary;
    if (pulse && !spare_locked(chip, reg, &pulse, error))
        return false;
    for (size_t i = 0; i < count; i++)
        store(chip, effects[i]);
    apply_resets(chip, pages_in_reset(reg->view_of ? reg->view_of : reg, pulse));
    return true;
}

/* The sensor's own write: neither locks nor read-only bits stop it, and it saturates. */
static bool assign(struct simchip *chip, const struct step *step, double value, struct error *error)
{
    const struct scope scope = simchip_scope(chip);
    struct bits bits;
    if (!target_select(&step->target, &scope, &bits, error))
        return false;
    uint32_t fitted = (uint32_t)clamp(round(value), 0, bits.mask >> bits.shift);
    uint32_t word = bits_put(bits, state_get(chip->state, storage(chip, bits.reg)), fitted);
    struct effect effects[MOST_EFFECTS];
    size_t count = write_effects(bits.reg, word, effects);
    for (size_t i = 0; i < count; i++)
        store(chip, effects[i]);
    store(chip, (struct effect){bits.reg, bits.mask, word});
    return true;
}

static bool take_steps(struct simchip *chip, const struct steps *steps, struct error *error)
{
    const struct scope scope = simchip_scope(chip);
    for (size_t i = 0; i < steps->count; i++) {
        const struct step *step = &steps->items[i];
        if (step->kind != STEP_SET && step->kind != STEP_IF)
            return fail(error, STATUS_USAGE, "a sensor can only set its registers and fields");
        double value;
        if (!expr_eval_or(step->expr, 1, &scope, &value, error))
            return false;
        const struct steps *branch = value != 0 ? &step->then : &step->otherwise;
        if (!(step->kind == STEP_SET ? assign(chip, step, value, error)
                                     : take_steps(chip, branch, error)))
            return false;
    }
    return true;
}

bool simchip_end_frame(struct simchip *chip, double mean, struct error *error)
{
    chip->frame_mean = &mean;
    bool done = take_steps(chip, &chip->profile->each_frame, error);
    chip->frame_mean = NULL;
    apply_resets(chip, 0);
    return done || fail_prefix(error, "each_frame in %s", chip->profile->identity.path);
}
