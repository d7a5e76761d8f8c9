#include "cli/command.h"

enum {
    HELP_COLUMN = 30
};

static void show_options(struct screen *screen, const struct command *command, const char *heading,
                         uint64_t chosen)
{
    say(screen, "\n");
    say_styled(screen, STYLE_HEADING, "%s\n", heading);
    for (int id = 0; id < OPTION_COUNT; id++) {
        const struct option *option = &options[id];
        if (!(chosen & TAKES(id)))
            continue;
        if (option->letter)
            say(screen, "  -%c,", option->letter);
        say_at(screen, 6);
        say(screen, "--%s %s", option->name, option->argument ? option->argument : "");
        say_wrapped(screen, HELP_COLUMN, command_option_help(command, id));
    }
}

static void show_commands(struct screen *screen)
{
    say(screen, "usage: imagerctl [OPTION...] COMMAND [OPERAND...]\n\n"
                "Identify, reset, configure and capture from parallel-port image sensors.\n\n");
    say_styled(screen, STYLE_HEADING, "Commands:\n");
    const struct command *command;
    for (size_t i = 0; (command = command_at(i)); i++) {
        say(screen, "  %s %s", command->name, command->operands);
        if (screen->column >= HELP_COLUMN)
            say(screen, "\n");
        say_wrapped(screen, HELP_COLUMN, command->summary);
    }
}

void show_help(const struct command *command, struct screen *screen)
{
    if (!command) {
        show_commands(screen);
    } else {
        say(screen, "usage: imagerctl [OPTION...] %s %s\n\n", command->name, command->operands);
        say_wrapped(screen, 0, command->summary);
        if (command->options)
            show_options(screen, command, "Options:", command->options);
    }
    uint64_t board = TAKES(SETTING_COUNT) - 1;
    show_options(screen, command,
                 "The board (also as IMAGERCTL_BUS and so on, or in a bench file):", board);
    show_options(screen, command, "Everywhere:", (TAKES(FIRST_COMMAND_OPTION) - 1) & ~board);
    say(screen, "\n%s'man imagerctl' is the manual.\n",
        command ? "" : "'imagerctl COMMAND --help' lists a command's options.\n");
}
