/* What `run` and `snapshot --run` take: a preset, or a file of one of several kinds. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "cli/session.h"

/* Starts as {0}. */
struct program {
    const char *name;
    struct text text; /* of a file, decoded */
    const struct program_kind *kind;
};

struct program_kind {
    /* By the name's ending, or by the text. NULL for the two kinds that are what is left. */
    bool (*recognise)(const char *name, const char *text);

    /* Resolves all of it before it writes. `invocation` has the options of the command. */
    bool (*run)(struct session *session, const struct program *program,
                const struct invocation *invocation, struct json_object *result,
                struct error *error);

    bool has_presets; /* for --preset to choose from */
};

extern const struct program_kind script_program;
extern const struct program_kind devware_program;
extern const struct program_kind arducam_program;
extern const struct program_kind dump_program;

#define AUTO_PROGRAM CLEANUP(program_free)
void program_free(struct program *program);

/* A name that is no file, and does not look like one, is taken for a preset. */
MUST_CHECK bool program_load(const char *name, struct program *program, struct error *error);

/* Fails if --preset is given for a program that has none, or for one that was not loaded. */
MUST_CHECK bool program_check_preset(const struct program *program,
                                     const struct invocation *invocation, struct error *error);

/* Runs the lines of standard input, answering each as it comes. */
MUST_CHECK bool converse(struct session *session, struct error *error);

#endif
