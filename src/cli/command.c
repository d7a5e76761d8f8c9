#include "cli/command.h"

#include "base/suggest.h"
#include "sensor/context.h"

static const struct command *const commands[] = {
    &probe_command,    &dump_command,   &get_command,     &set_command,     &context_command,
    &snapshot_command, &status_command, &reset_command,   &standby_command, &describe_command,
    &decode_command,   &run_command,    &check_command,   &diff_command,    &doctor_command,
    &wait_command,     &sleep_command,  &profile_command, &sim_command,
};

const struct command *command_at(size_t index)
{
    return index < COUNT_OF(commands) ? commands[index] : NULL;
}

const struct command *command_find(const char *name, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (same_name(name, commands[i]->name))
            return commands[i];

    struct suggestions suggestions = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        suggest(&suggestions, commands[i]->name);
    error_set(error, STATUS_USAGE, "unknown command '%s'", name);
    if (!suggestions_add_to(&suggestions, error))
        error_add(error, "'imagerctl --help' lists the commands");
    return NULL;
}

const char *command_option_help(const struct command *command, int id)
{
    if (command && command->help[id])
        return command->help[id];
    if (command && command->exports && id == OPTION_AS)
        return "with -n, export the writes: script, ini, c, i2ctransfer, csv, json or text";
    return options[id].help;
}

bool aim_parse(const struct profile *profile, const struct invocation *invocation, struct aim *aim,
               struct error *error)
{
    const char *page = invocation->values[OPTION_PAGE];
    const char *context = invocation->values[OPTION_CONTEXT];
    *aim = (struct aim){.context = CONTEXT_ACTIVE};
    if (page) {
        aim->page = page_resolve(&profile->identity, page, error);
        if (!aim->page)
            return fail_prefix(error, "--page");
    }
    if (context && !context_parse(profile, context, &aim->context, error))
        return fail_prefix(error, "--context");
    return true;
}

void show_sensor(const struct json_object *result, struct screen *screen)
{
    say_styled(screen, STYLE_HEADING, "%s", json_string(result, "sensor"));
    say(screen, " at 0x%02x %s %s%s", json_unsigned(result, "address"),
        json_flag(result, "saved") ? "as saved in" : "on", json_string(result, "bus"),
        json_flag(result, "simulated") ? " (simulated)" : "");
}
