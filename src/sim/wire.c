/* The board's two-wire bus, byte by byte. */
#include "sim/parts.h"

#include "base/clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Those of a USB adapter. */
enum {
    MOST_READ = 60,
    MOST_WRITTEN = 58,
};

struct sim_bus {
    struct bus bus;
    struct sim *sim;
};

static bool answers(const struct simchip *chip, unsigned address)
{
    return !fault_find(chip->faults, FAULT_NO_CLOCK) && !simchip_pin_asserted(chip, PIN_RESET) &&
           simchip_address(chip) == address;
}

/* Wraps around at the width of the chip's pointer. */
static unsigned address_in(const struct simchip *chip, enum cell cell)
{
    return simchip_cell(chip, cell) & ((1U << 8 * chip->profile->identity.address_bytes) - 1);
}

static unsigned pointer_of(const struct simchip *chip)
{
    return address_in(chip, CELL_POINTER);
}

static bool points_at_low_byte(const struct simchip *chip)
{
    return (int)pointer_of(chip) == chip->profile->identity.low_byte_register;
}

/* Moves the pointer on if the data byte at `position` was a register's last. */
static void advance(struct simchip *chip, size_t position)
{
    if ((position + 1) % chip->profile->identity.value_bytes == 0)
        simchip_set_cell(chip, CELL_POINTER, pointer_of(chip) + 1);
}

static bool take_byte(struct simchip *chip, size_t position, uint8_t byte, struct error *error)
{
    if (chip->profile->identity.value_bytes == 1)
        return simchip_write(chip, pointer_of(chip), byte, error);
    if (position % 2 == 0 && !points_at_low_byte(chip)) {
        simchip_set_cell(chip, CELL_HIGH_BYTE, byte);
        simchip_set_cell(chip, CELL_HALF_ADDRESS, pointer_of(chip));
        simchip_set_cell(chip, CELL_HALF_WRITTEN, true);
        return true;
    }
    if (!simchip_cell(chip, CELL_HALF_WRITTEN))
        return true;
    simchip_set_cell(chip, CELL_HALF_WRITTEN, false);
    return simchip_write(chip, address_in(chip, CELL_HALF_ADDRESS),
                         simchip_cell(chip, CELL_HIGH_BYTE) << 8 | byte, error);
}

static uint8_t give_byte(struct simchip *chip, size_t position)
{
    if (chip->profile->identity.value_bytes == 1)
        return (uint8_t)simchip_read(chip, pointer_of(chip));
    if (position % 2 == 1 || points_at_low_byte(chip))
        return (uint8_t)simchip_cell(chip, CELL_LOW_BYTE);
    uint32_t word = simchip_read(chip, pointer_of(chip));
    simchip_set_cell(chip, CELL_LOW_BYTE, word & 0xFF);
    return (uint8_t)(word >> 8);
}

static bool take_message(struct simchip *chip, const uint8_t *bytes, size_t length,
                         struct error *error)
{
    size_t pointer_bytes = chip->profile->identity.address_bytes;
    if (length < pointer_bytes)
        return true;
    simchip_set_cell(chip, CELL_POINTER, pointer_bytes == 2 ? bytes[0] << 8 | bytes[1] : bytes[0]);
    for (size_t i = 0; i < length - pointer_bytes; i++) {
        if (!take_byte(chip, i, bytes[pointer_bytes + i], error))
            return false;
        advance(chip, i);
    }
    return true;
}

static bool no_answer(const struct sim *sim, unsigned address, struct error *error)
{
    return fail_because(error, STATUS_DEVICE, CAUSE_NO_ANSWER,
                        "nothing acknowledged at 0x%02x on %s", address, sim->name);
}

static bool is_thermometer(const struct sim *sim, unsigned address)
{
    const struct fault *other = fault_find(&sim->faults, FAULT_OTHER_CHIP);
    return other && other->number == (int)address;
}

static bool thermometer_takes(struct sim *sim, const struct transfer *transfer)
{
    if (!is_thermometer(sim, transfer->address))
        return false;
    if (transfer->out_length > 0)
        state_put(sim->state, BOARD_THERMOMETER_POINTER, transfer->out[0]);
    if (transfer->out_length > 1)
        sim_count_up(sim, BOARD_THERMOMETER_WRITES);
    return true;
}

/* As the common kind has them: 25 degrees, its configuration, and limits of 75 and 80 degrees. */
static bool thermometer_gives(const struct sim *sim, const struct transfer *transfer)
{
    static const uint8_t registers[][2] = {{25, 0}, {0, 0}, {75, 0}, {80, 0}};
    if (!is_thermometer(sim, transfer->address))
        return false;
    size_t pointer = state_get(sim->state, BOARD_THERMOMETER_POINTER) % COUNT_OF(registers);
    for (size_t i = 0; i < transfer->in_length; i++)
        transfer->in[i] &= registers[pointer][i % 2];
    return true;
}

static bool write_phase(struct sim *sim, const struct transfer *transfer, struct error *error)
{
    bool answered = thermometer_takes(sim, transfer);
    for (struct simchip *chip = sim->chips; chip < sim->chips + sim->chip_count; chip++) {
        if (!answers(chip, transfer->address))
            continue;
        answered = true;
        if (transfer->out_length > MOST_WRITTEN + chip->profile->identity.address_bytes ||
            transfer->in_length > MOST_READ)
            return fail(error, STATUS_DEVICE, "the transfer is too long for %s", sim->name);
        if (!take_message(chip, transfer->out, transfer->out_length, error))
            return false;
    }
    return answered || no_answer(sim, transfer->address, error);
}

/* The data line is open-drain: any chip that sends a 0 pulls it low. */
static bool read_phase(struct sim *sim, const struct transfer *transfer, struct error *error)
{
    memset(transfer->in, 0xFF, transfer->in_length);
    bool answered = thermometer_gives(sim, transfer);
    for (struct simchip *chip = sim->chips; chip < sim->chips + sim->chip_count; chip++) {
        if (!answers(chip, transfer->address))
            continue;
        answered = true;
        for (size_t i = 0; i < transfer->in_length; i++) {
            transfer->in[i] &= give_byte(chip, i);
            advance(chip, i);
        }
    }
    return answered || no_answer(sim, transfer->address, error);
}

/* The draws go on from one process to the next, and start over when the faults change. */
static uint64_t draw(struct sim *sim)
{
    sim_count_up(sim, BOARD_DICE);
    return fault_random(state_get(sim->state, BOARD_DICE));
}

static bool strikes(struct sim *sim, enum fault_kind kind)
{
    const struct fault *flaky = fault_find(&sim->faults, kind);
    return flaky && (double)(draw(sim) % 1000000) < flaky->amount * 10000;
}

static bool exchange(struct sim *sim, const struct transfer *transfer, struct error *error)
{
    const struct fault *failure = fault_find(&sim->faults, FAULT_FAIL_TRANSFER);
    sim->transfers++;
    bool fails = failure && sim->transfers >= (uint64_t)failure->number &&
                 ((failure->options & FAIL_ONWARDS) ||
                  sim->transfers - (uint64_t)failure->number < (uint64_t)failure->second);
    if ((fails && !(failure->options & FAIL_AFTER)) || strikes(sim, FAULT_FLAKY_BUS))
        return no_answer(sim, transfer->address, error);
    if (!write_phase(sim, transfer, error) ||
        (transfer->in_length && !read_phase(sim, transfer, error)))
        return false;
    if (transfer->in_length && strikes(sim, FAULT_FLAKY_READS)) {
        size_t bit = (size_t)(draw(sim) % (8 * (uint64_t)transfer->in_length));
        transfer->in[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    return !fails || no_answer(sim, transfer->address, error);
}

static bool carry(struct bus *bus, const struct transfer *transfer, struct error *error)
{
    struct sim *sim = ((struct sim_bus *)bus)->sim;
    if (!sim_enter(sim, error))
        return false;
    bool done = sim_check_adapter(sim, error) && exchange(sim, transfer, error);
    state_leave(sim->state);
    sim_count_event(sim);
    const struct fault *slow = fault_find(&sim->faults, FAULT_SLOW);
    if (slow)
        clock_delay(slow->amount);
    if (!done)
        error->status = STATUS_DEVICE;
    return done;
}

static bool find_driver(struct bus *bus, unsigned address, struct bound_driver *found)
{
    struct sim *sim = ((struct sim_bus *)bus)->sim;
    struct error error;
    *found = (struct bound_driver){0};
    if (!sim_enter(sim, &error))
        return false;
    const struct fault *driver = fault_find(&sim->faults, FAULT_DRIVER);
    for (size_t i = 0; driver && i < sim->chip_count; i++)
        if (simchip_address(&sim->chips[i]) == address)
            snprintf(found->name, sizeof found->name, "%s", fault_argument(driver));
    state_leave(sim->state);
    return found->name[0] != '\0';
}

static void close_bus(struct bus *bus)
{
    free(bus);
}

struct bus *sim_bus(struct sim *sim)
{
    static const struct bus_ops ops = {
        .transfer = carry, .driver = find_driver, .close = close_bus};
    struct sim_bus *self = xcalloc(1, sizeof *self);
    self->sim = sim;
    self->bus = (struct bus){.ops = &ops,
                             .number = -1,
                             .lock_fd = sim->bus_lock_fd,
                             .simulated = true,
                             .most_read = MOST_READ,
                             .most_written = MOST_WRITTEN};
    snprintf(self->bus.name, sizeof self->bus.name, "%s", sim->name);
    return &self->bus;
}
