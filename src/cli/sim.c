#include "cli/session.h"
#include "sensor/perform.h"

enum {
    HELP_COLUMN = 29
};

static bool power_cycle(struct board *board, struct json_object *result, struct error *error)
{
    unsigned address = 0;
    if ((board->sensor && !sensor_address_after_reset(board->sensor, &address, error)) ||
        (!board->rig.dry_run && !sim_power_cycle(board->sim, error)))
        return false;
    if (board->sensor) {
        sensor_was_reset(board->sensor, address);
        if (!board->rig.dry_run)
            board->sensor->chip.page_found = PAGE_UNKNOWN;
    }
    json_put_flag(result, "power_cycled", true);
    return true;
}

static bool set_scene(struct board *board, const char *path, struct json_object *result,
                      struct error *error)
{
    if (!board->rig.dry_run && !sim_set_scene(board->sim, path, error))
        return false;
    json_put_string(result, "scene", path ? path : "the built-in scene");
    return true;
}

static void put_possible_faults(struct json_object *possible)
{
    const struct fault_name *fault;
    for (size_t i = 0; (fault = sim_fault_at(i)) != NULL; i++) {
        struct json_object *item = json_append_object(possible);
        json_put_string(item, "name", fault->name);
        json_put_string(item, "argument", fault->argument);
        json_put_string(item, "help", fault->help);
    }
}

static bool add_faults(struct board *board, const struct invocation *invocation,
                       struct json_object *result, struct error *error)
{
    AUTO_TEXT struct text text = {0};
    for (size_t i = 1; i < invocation->operand_count; i++)
        text_list(&text, " ", "%s", invocation->operands[i]);
    struct fault_listing listing;
    if (!sim_add_faults(board->sim, text_string(&text), board->rig.dry_run, &listing, error))
        return false;
    struct json_object *active = json_array_at(result, "faults");
    for (size_t i = 0; i < listing.faults.count; i++) {
        const struct fault *fault = &listing.faults.items[i];
        struct json_object *item = json_append_object(active);
        json_put_string(item, "name", sim_fault_at(fault->kind)->name);
        json_put_string(item, "argument", fault_argument(fault));
        if (fault->kind == FAULT_OTHER_CHIP)
            json_put_number(item, "writes", listing.thermometer_writes);
    }
    if (!text.length)
        put_possible_faults(json_array_at(result, "possible"));
    return true;
}

/* A board whose fault is that its bus does not open must still be there to mend. */
static bool open_board(struct board *board, struct error *error)
{
    const char *bus = board->bench.values[SETTING_BUS];
    if (!bus || !after_prefix(bus, "sim:"))
        return fail(error, STATUS_USAGE,
                    "sim is for a simulated board\nname one with --bus sim:NAME");
    struct error refusal;
    if (board_bus(board, &refusal))
        return rig_lock(&board->rig, error);
    if (!board->sim)
        *error = refusal;
    return board->sim != NULL;
}

/* With the verb itself, so that an unknown one is the first operand too many. */
static size_t most_operands(const char *verb)
{
    if (same_name(verb, "fault"))
        return SIZE_MAX;
    if (same_name(verb, "scene"))
        return 2;
    return same_name(verb, "reset") ? 1 : 0;
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct board *board = &session->board;
    const char *verb = invocation->operands[0];
    bool resets = same_name(verb, "reset");
    bool spoils = same_name(verb, "fault");
    size_t most = most_operands(verb);
    if (invocation->operand_count > most)
        return fail(error, STATUS_USAGE, "sim does not expect '%s'\nusage: imagerctl sim %s",
                    invocation->operands[most], sim_command.operands);
    if (!open_board(board, error))
        return false;
    json_put_string(result, "bus", board->bench.values[SETTING_BUS]);
    if (spoils)
        return add_faults(board, invocation, result, error);
    if (resets)
        return power_cycle(board, result, error);
    return set_scene(board, invocation->operand_count > 1 ? invocation->operands[1] : NULL, result,
                     error);
}

static void show_fault(const struct json_object *fault, struct screen *screen)
{
    const char *argument = json_string(fault, "argument");
    say(screen, "  %s%s%s", json_string(fault, "name"), *argument ? "=" : "", argument);
    if (json_get(fault, "writes"))
        say(screen, " (writes so far: %u)", json_unsigned(fault, "writes"));
    if (json_get(fault, "help")) {
        say_at(screen, HELP_COLUMN);
        say_wrapped(screen, HELP_COLUMN, json_string(fault, "help"));
    } else {
        say(screen, "\n");
    }
}

static void show_faults(const struct json_object *result, struct screen *screen)
{
    const struct json_object *active = json_get(result, "faults");
    say(screen, "the simulated board %s %s %s\n", json_string(result, "bus"),
        json_flag(result, "dry_run") ? "would have" : "has",
        json_length(active) ? "these faults:" : "no faults");
    JSON_EACH (fault, active)
        show_fault(fault, screen);
    if (json_get(result, "possible"))
        say_styled(screen, STYLE_HEADING, "\nPossible faults:\n");
    JSON_EACH (fault, json_get(result, "possible"))
        show_fault(fault, screen);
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
    if (json_get(result, "faults"))
        show_faults(result, screen);
}

const struct command sim_command = {
    .name = "sim",
    .operands = "reset|scene [PICTURE]|fault [FAULT...]",
    .summary = "Power-cycle the simulated board, show it a PNG or JPEG, or give it faults.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
    .show = show,
};
