/* The board as a whole: its spec, its power and its pins. */
#include "sim/parts.h"

#include "base/text.h"
#include "sim/scene.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool parse_strap(struct simchip *chip, const char *text, struct error *error)
{
    const struct identity *identity = &chip->profile->identity;
    uint32_t address;
    if (!parse_unsigned(text, &address, error))
        return false;
    /* Data sheets give the address shifted, with the read bit below it. */
    chip->strap = address > 0x7F ? address >> 1 : address;
    if (!identity->address_count)
        return (chip->strap >= FIRST_DEVICE_ADDRESS && chip->strap <= LAST_DEVICE_ADDRESS) ||
               fail(error, STATUS_USAGE, "%s is not a device's address", text);
    AUTO_TEXT struct text possible = {0};
    for (size_t i = 0; i < identity->address_count; i++) {
        if (identity->addresses[i] == chip->strap)
            return true;
        text_list(&possible, " or ", "0x%02x", identity->addresses[i]);
    }
    return fail(error, STATUS_USAGE, "%s cannot have the address %s\nit can have %s",
                identity->name, text, text_string(&possible));
}

const char *sim_cut_address(char *item)
{
    /* An @ in a profile's path is not an address. */
    char *at = strrchr(item, '@');
    if (!at || strchr(at, '/') || has_suffix(at, ".yaml") || has_suffix(at, ".yml"))
        return NULL;
    *at = '\0';
    return trim(at + 1);
}

static bool add_chip(struct sim *sim, char *item, struct catalog *catalog, double clock,
                     struct error *error)
{
    if (sim->chip_count == MOST_CHIPS)
        return fail(error, STATUS_USAGE, "a board holds at most %d sensors", MOST_CHIPS);
    const char *address = sim_cut_address(item);
    const char *name = trim(item);
    if (!*name)
        return fail(error, STATUS_USAGE,
                    "a sensor's name is missing\nwrite sim:NAME[@ADDRESS], or several between "
                    "commas; 'imagerctl profile list' shows the names");
    const struct profile *profile = catalog_profile(catalog, name, error);
    if (!profile)
        return false;
    struct simchip *chip = &sim->chips[sim->chip_count++];
    chip->profile = profile;
    chip->faults = &sim->faults;
    chip->strap = profile->identity.addresses[0];
    chip->clock = clock > 0 ? clock : profile->clock;
    if (!address && !profile->identity.address_count)
        return fail(error, STATUS_USAGE, "%s has no usual address\ngive one, as in sim:%s@0x48",
                    name, name);
    return !address || parse_strap(chip, address, error);
}

static bool add_chips(struct sim *sim, const char *spec, struct catalog *catalog, double clock,
                      struct error *error)
{
    AUTO_FREE char *copy = xstrdup(spec);
    for (char *rest = copy; rest;)
        if (!add_chip(sim, strsep(&rest, ","), catalog, clock, error))
            return fail_prefix(error, "%s", sim->name);
    return true;
}

/* The same for all ways to spell the same profiles at the same addresses. */
static uint64_t board_key(const struct sim *sim)
{
    uint64_t key = 0;
    for (size_t i = 0; i < sim->chip_count; i++) {
        const struct simchip *chip = &sim->chips[i];
        AUTO_FREE char *resolved = realpath(chip->profile->identity.path, NULL);
        const char *path = resolved ? resolved : chip->profile->identity.path;
        key = state_hash(key, path, strlen(path) + 1);
        key = state_hash(key, &chip->strap, sizeof chip->strap);
    }
    return key;
}

static bool open_state(struct sim *sim, struct error *error)
{
    if (!home_open(&sim->home, board_key(sim), error))
        return false;
    sim->bus_lock_fd = home_file(&sim->home, "lock", O_RDWR | O_CREAT, error);
    if (sim->bus_lock_fd < 0)
        return false;

    sim->word_count = BOARD_WORDS;
    for (size_t i = 0; i < sim->chip_count; i++)
        sim->word_count += simchip_word_count(&sim->chips[i]);
    sim->fresh = xcalloc(sim->word_count, sizeof *sim->fresh);
    uint64_t shape = 0;
    for (size_t i = 0, first = BOARD_WORDS; i < sim->chip_count; i++) {
        simchip_lay_out(&sim->chips[i], first, sim->fresh);
        shape = simchip_shape(&sim->chips[i], shape);
        first += simchip_word_count(&sim->chips[i]);
    }
    sim->state = state_open(&sim->home, sim->fresh, sim->word_count, shape, error);
    for (size_t i = 0; i < sim->chip_count; i++)
        sim->chips[i].state = sim->state;
    if (!sim->state || !sim_enter(sim, error))
        return false;
    state_leave(sim->state);
    return true;
}

struct sim *sim_open(const char *spec, struct catalog *catalog, double clock, struct error *error)
{
    struct sim *sim = xcalloc(1, sizeof *sim);
    sim->home.fd = sim->bus_lock_fd = sim->fault_edition = -1;
    snprintf(sim->name, sizeof sim->name, "sim:%s", spec);
    if (add_chips(sim, spec, catalog, clock, error) && open_state(sim, error))
        return sim;
    sim_close(sim);
    return NULL;
}

void sim_close(struct sim *sim)
{
    if (!sim)
        return;
    for (size_t i = 0; i < sim->chip_count; i++)
        simchip_free(&sim->chips[i]);
    state_close(sim->state);
    close_indirect(&sim->bus_lock_fd);
    home_close(&sim->home);
    free(sim->fresh);
    free(sim);
}

const struct profile *sim_profile(const struct sim *sim, size_t index)
{
    return index < sim->chip_count ? sim->chips[index].profile : NULL;
}

bool sim_power_cycle(struct sim *sim, struct error *error)
{
    if (!state_enter(sim->state, error))
        return false;
    for (size_t i = 0; i < sim->word_count; i++)
        if (i != BOARD_FAULT_EDITION)
            state_restore(sim->state, i);
    sim_count_up(sim, BOARD_FAULT_EDITION);
    state_leave(sim->state);
    return true;
}

bool sim_set_scene(struct sim *sim, const char *path, struct error *error)
{
    return path ? scene_import(&sim->home, path, error) : scene_remove(&sim->home, error);
}

struct sim_line {
    struct line line;
    struct sim *sim;
    struct simchip *chips; /* those that it reaches */
    size_t chip_count;
    enum pin pin;
    bool inverted;
};

static bool drive_line(struct line *line, bool high, struct error *error)
{
    struct sim_line *self = (struct sim_line *)line;
    if (*line->user)
        return fail(error, STATUS_DEVICE, "the GPIO line %s is busy: it is held by %s", line->name,
                    line->user);
    if (!sim_enter(self->sim, error))
        return false;
    for (size_t i = 0; i < self->chip_count; i++)
        simchip_drive_pin(&self->chips[i], self->pin, high != self->inverted);
    state_leave(self->chips->state);
    return true;
}

static bool read_line(struct line *line, bool *high)
{
    struct sim_line *self = (struct sim_line *)line;
    struct error error;
    if (!sim_enter(self->sim, &error))
        return false;
    bool active_high = self->chips->profile->identity.pins[self->pin].active_high;
    *high = (simchip_pin_asserted(self->chips, self->pin) == active_high) != self->inverted;
    state_leave(self->chips->state);
    return true;
}

static void close_line(struct line *line)
{
    free(line);
}

static struct simchip *strapped_to(struct sim *sim, unsigned address)
{
    for (size_t i = 0; i < sim->chip_count; i++)
        if (sim->chips[i].strap == address)
            return &sim->chips[i];
    return sim->chips;
}

struct line *sim_line(struct sim *sim, enum pin pin, const char *name, unsigned address,
                      bool inverted)
{
    static const struct line_ops ops = {
        .drive = drive_line, .level = read_line, .close = close_line};
    struct sim_line *self = xcalloc(1, sizeof *self);
    self->line.ops = &ops;
    snprintf(self->line.name, sizeof self->line.name, "%s", name);
    self->chips = pin == PIN_RESET ? sim->chips : strapped_to(sim, address);
    self->chip_count = pin == PIN_RESET ? sim->chip_count : 1;
    self->sim = sim;
    self->pin = pin;
    for (size_t i = 0; i < sim->faults.count; i++)
        if (sim->faults.items[i].kind == FAULT_BUSY_LINE && sim->faults.items[i].number == (int)pin)
            snprintf(self->line.user, sizeof self->line.user, "another-program");
    self->inverted = inverted;
    return &self->line;
}
