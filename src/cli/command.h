/* The commands. Each builds one result, which is then printed as JSON or shown as text. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/json.h"
#include "board/survey.h"
#include "cli/options.h"
#include "cli/screen.h"

struct session;

struct command {
    const char *name;
    const char *operands; /* as in a usage line */
    const char *summary;
    uint64_t options;               /* TAKES() of each beyond the common ones */
    const char *help[OPTION_COUNT]; /* where an option means more here than its shared text says */
    size_t least_operands, most_operands;
    bool captures;
    bool points_to_doctor; /* when the bench fails it */
    bool exports;          /* its --as is that of cli/export.h */
    bool unrehearsed; /* it has no names to check, or needs files that earlier lines will make */

    /* Fills in `result`, on failure with whatever is still worth having. */
    bool (*run)(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error);

    /* Also called after a failure, with "error" in the result. */
    void (*show)(const struct json_object *result, struct screen *screen);
};

extern const struct command probe_command;
extern const struct command dump_command;
extern const struct command get_command;
extern const struct command set_command;
extern const struct command context_command;
extern const struct command snapshot_command;
extern const struct command status_command;
extern const struct command reset_command;
extern const struct command standby_command;
extern const struct command describe_command;
extern const struct command decode_command;
extern const struct command run_command;
extern const struct command check_command;
extern const struct command diff_command;
extern const struct command doctor_command;
extern const struct command wait_command;
extern const struct command sleep_command;
extern const struct command profile_command;
extern const struct command sim_command;

/* In the order of the help text; NULL past the last. */
const struct command *command_at(size_t index);

/* Fails with the nearest names. */
const struct command *command_find(const char *name, struct error *error);

/* What an option does for `command`, which may be NULL. */
const char *command_option_help(const struct command *command, int id);

/* --page and --context, for the commands that take names. */
struct aim {
    const struct page *page; /* or NULL */
    enum context context;
};

MUST_CHECK bool aim_parse(const struct profile *profile, const struct invocation *invocation,
                          struct aim *aim, struct error *error);

/* "SENSOR at ADDRESS on BUS", marked when simulated, from any result that involved a sensor. */
void show_sensor(const struct json_object *result, struct screen *screen);

void show_help(const struct command *command, struct screen *screen);

#endif
