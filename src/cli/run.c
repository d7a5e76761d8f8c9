#include "cli/actions.h"
#include "cli/program.h"

#include <string.h>

enum {
    DEEPEST_RUN = 8,
    MOST_NESTED_RUNS = 2000, /* each is run twice: rehearsed, and then for real */
};

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    const char *name = invocation->operands[0];
    AUTO_PROGRAM struct program program = {0};
    if (strcmp(name, "-") == 0)
        return session->depth
                   ? fail(error, STATUS_USAGE, "a script cannot run standard input")
                   : program_check_preset(&program, invocation, error) && converse(session, error);
    if (session->depth >= DEEPEST_RUN)
        return fail(error, STATUS_USAGE,
                    "scripts run each other more than %d deep\ndoes %s run itself?", DEEPEST_RUN,
                    name);
    if (session->depth && ++session->nested_runs > MOST_NESTED_RUNS)
        return fail(error, STATUS_USAGE, "a script may run %d others at most",
                    MOST_NESTED_RUNS / 2);
    return program_load(name, &program, error) &&
           program_check_preset(&program, invocation, error) &&
           program.kind->run(session, &program, invocation, result, error);
}

static void show(const struct json_object *result, struct screen *screen)
{
    JSON_EACH (preset, json_get(result, "presets"))
        say(screen, "%s\n", json_object_get_string(preset));
    show_actions(result, screen);
}

const struct command run_command = {
    .name = "run",
    .operands = "FILE|PRESET|-",
    .summary = "Run a script, a preset, a saved dump or a vendor's file, in one process.",
    .options = TAKES(OPTION_PAGE) | TAKES(OPTION_CONTEXT) | TAKES(OPTION_PRESET) |
               TAKES(OPTION_TAP) | TAKES(OPTION_JUNIT) | TAKES(OPTION_AS),
    .help = {[OPTION_CONTEXT] = "the context that a preset acts on",
             [OPTION_PAGE] = "the page that i2cdump's text shows"},
    .least_operands = 1,
    .most_operands = 1,
    .exports = true,
    .run = run,
    .show = show,
};
