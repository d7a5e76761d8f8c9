#include "script/savedbus.h"

#include "script/saved.h"

#include <stdio.h>
#include <stdlib.h>

struct savedbus {
    struct bus bus;
    const struct rig *rig;
    struct saved_dump dump;
};

static bool refuse_transfer(struct bus *bus, const struct transfer *transfer, struct error *error)
{
    (void)transfer;
    return rig_check_live(((struct savedbus *)bus)->rig, "carry transfers", error);
}

static bool no_driver(struct bus *bus, unsigned address, struct bound_driver *driver)
{
    (void)bus;
    (void)address;
    (void)driver;
    return false;
}

static void close_bus(struct bus *bus)
{
    saved_free(&((struct savedbus *)bus)->dump);
    free(bus);
}

static struct sensor *sensor_of(struct board *board, const struct saved_dump *dump)
{
    if (board->clock != 0 && dump->clock != 0 && board->clock != dump->clock)
        note(&board->rig.notes, "%s was saved with CLKIN at %s; %s overrides that", dump->name,
             show_rounded(dump->clock, UNIT_HERTZ).text, board->bench.origins[SETTING_CLOCK]);
    const struct identity *identity = &dump->profile->identity;
    unsigned otherwise = board->address ? board->address : identity->addresses[0];
    const struct chip chip =
        chip_at(&board->rig, identity, dump->address ? dump->address : otherwise);
    return sensor_new(&chip, dump->profile, board->clock != 0 ? board->clock : dump->clock);
}

bool savedbus_open(struct board *board, const char *path, struct error *error)
{
    static const struct bus_ops ops = {refuse_transfer, no_driver, close_bus};
    const struct profile *expected;
    if (!board_wanted_profile(board, &expected, error))
        return false;
    struct savedbus *saved = xcalloc(1, sizeof *saved);
    if (!saved_load(path, board->catalog, expected, board->saved_page, &saved->dump, error)) {
        close_bus(&saved->bus);
        return false;
    }
    saved->rig = &board->rig;
    saved->bus = (struct bus){
        .ops = &ops,
        .number = -1,
        .lock_fd = -1,
        .simulated = saved->dump.simulated,
        .most_read = SIZE_MAX,
        .most_written = SIZE_MAX,
    };
    snprintf(saved->bus.name, sizeof saved->bus.name, "%s", path);
    board->rig.bus = &saved->bus;
    board->rig.saved = &saved->dump.values;
    board->sensor = sensor_of(board, &saved->dump);
    return true;
}
