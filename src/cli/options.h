/* Every option, declared once for parsing, help and completion; and a parsed command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "board/bench.h"

#include <stdint.h>

enum option_id {
    /* 0 to SETTING_COUNT - 1 describe the board, in the order of enum setting. */
    OPTION_JSON = SETTING_COUNT,
    OPTION_DRY_RUN,
    OPTION_TRACE,
    OPTION_FORCE,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_VERSION,

    /* Only for the commands that list them. */
    OPTION_ALL,
    OPTION_PAGE,
    OPTION_CHANGED,
    OPTION_WATCH,
    OPTION_INTERVAL,
    OPTION_CONTEXT,
    OPTION_SOFT,
    OPTION_HARD,
    OPTION_HOLD,
    OPTION_OUTPUT,
    OPTION_SET,
    OPTION_SKIP,
    OPTION_TIMEOUT,
    OPTION_AS,
    OPTION_COUNT_FRAMES,
    OPTION_QUALITY,
    OPTION_DEVELOP,
    OPTION_SIZE,
    OPTION_FORMAT,
    OPTION_STRIDE,
    OPTION_RANGE,
    OPTION_CODES,
    OPTION_STATS,
    OPTION_PREVIEW,
    OPTION_RUN,
    OPTION_PRESET,
    OPTION_TAP,
    OPTION_JUNIT,
    OPTION_RESET,
    OPTION_REPORT,
    OPTION_COUNT,

    FIRST_COMMAND_OPTION = OPTION_VERSION + 1,
};

struct option {
    const char *name;
    char letter;          /* or 0 */
    const char *argument; /* NULL for a flag */
    const char *help;
};

extern const struct option options[OPTION_COUNT];

/* Whether one line of a script may have it, rather than the whole run alone. */
bool option_suits_script(int id);

#define TAKES(option) (UINT64_C(1) << (option))

/* Points into the words that it was parsed from. Starts as {0}. */
struct invocation {
    const struct command *command;    /* NULL if no word named one */
    const char *values[OPTION_COUNT]; /* the last given; "" for a flag; NULL if not given */
    const char **operands;
    size_t operand_count;
    const char **sets; /* every --set, in order */
    size_t set_count;
};

#define AUTO_INVOCATION CLEANUP(invocation_free)
void invocation_free(struct invocation *invocation);

/*
 * Options may stand anywhere, until "--". Checks them and the number of operands against the
 * command, unless help or the version is asked for. After a failure the options that were
 * understood are still set.
 */
MUST_CHECK bool invocation_parse(struct invocation *invocation, char *const *words, size_t count,
                                 struct error *error);

/* These leave `value` alone when the option is not given. */
MUST_CHECK bool option_number(const struct invocation *invocation, enum option_id id, long least,
                              long most, long *value, struct error *error);
MUST_CHECK bool option_seconds(const struct invocation *invocation, enum option_id id,
                               double *value, struct error *error);

#endif
