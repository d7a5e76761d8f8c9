#include "cli/session.h"
#include "sensor/perform.h"

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct board *board = &session->board;
    const char *verb = invocation->operands[0];
    const char *operand = invocation->operand_count > 1 ? invocation->operands[1] : NULL;
    const char *bus = board->bench.values[SETTING_BUS];
    bool resets = same_name(verb, "reset");
    if (resets ? operand != NULL : !same_name(verb, "scene"))
        return fail(error, STATUS_USAGE, "sim does not expect '%s'\nusage: imagerctl sim %s",
                    resets ? operand : verb, sim_command.operands);
    if (!bus || !after_prefix(bus, "sim:"))
        return fail(error, STATUS_USAGE,
                    "sim is for a simulated board\nname one with --bus sim:NAME");
    unsigned address = 0;
    if (!board_bus(board, error) || !rig_lock(&board->rig, error) ||
        (board->sensor && !sensor_address_after_reset(board->sensor, &address, error)))
        return false;

    if (!board->rig.dry_run &&
        !(resets ? sim_power_cycle(board->sim, error) : sim_set_scene(board->sim, operand, error)))
        return false;
    if (resets && board->sensor) {
        sensor_was_reset(board->sensor, address);
        if (!board->rig.dry_run)
            board->sensor->chip.page_found = PAGE_UNKNOWN;
    }
    json_put_string(result, "bus", board->rig.bus->name);
    if (resets)
        json_put_flag(result, "power_cycled", true);
    else
        json_put_string(result, "scene", operand ? operand : "the built-in scene");
    return true;
}

static void show(const struct json_object *result, struct screen *screen)
{
    const char *tense = json_flag(result, "dry_run") ? "would be" : "is";
    if (json_get(result, "power_cycled"))
        say(screen, "the simulated board %s %s switched off and on\n", json_string(result, "bus"),
            tense);
    if (json_get(result, "scene"))
        say(screen, "the simulated board %s %s looking at %s\n", json_string(result, "bus"), tense,
            json_string(result, "scene"));
}

const struct command sim_command = {
    .name = "sim",
    .operands = "reset|scene [PICTURE]",
    .summary = "Power-cycle the simulated board, or give it a PNG or JPEG to look at.",
    .least_operands = 1,
    .most_operands = 2,
    .run = run,
    .show = show,
};
