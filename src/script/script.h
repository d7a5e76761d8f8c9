/* A script's text as lines of words. Failures are STATUS_USAGE. */
#ifndef SCRIPT_SCRIPT_H
#define SCRIPT_SCRIPT_H

#include "base/memory.h"

enum {
    SCRIPT_FORMAT = 1
};

/* Starts the first line of a script that we wrote: "HEADING FORMAT for SENSOR". */
#define SCRIPT_HEADING "# imagerctl script"

struct script_line {
    unsigned number;
    char **words;
    size_t count; /* 0 for a blank line or a comment */
};

/* Starts as {0}. */
struct script {
    const char *name;
    const char *sensor;        /* that its heading names, or NULL */
    struct script_line *lines; /* those with words */
    size_t count;
    struct arena arena;
};

#define AUTO_SCRIPT CLEANUP(script_free)
void script_free(struct script *script);

/*
 * Splits one line as a shell would, with quotes, backslashes and # comments, but expanding nothing.
 * A leading "imagerctl" is dropped.
 */
MUST_CHECK bool script_split(const char *text, size_t length, struct arena *arena,
                             struct script_line *line, struct error *error);

/* `text` is decoded: see base/textfile.h. Errors have file and line. */
MUST_CHECK bool script_parse(const char *name, const char *text, struct script *script,
                             struct error *error);

#endif
