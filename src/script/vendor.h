/*
 * A vendor's register file as a flat list of steps, before any sensor is known. The parsers take
 * decoded text (see base/textfile.h). Failures are STATUS_USAGE, with file and line.
 */
#ifndef SCRIPT_VENDOR_H
#define SCRIPT_VENDOR_H

#include "base/memory.h"

#include <stdint.h>

enum vendor_step_kind {
    VENDOR_WRITE,
    VENDOR_POLL,
    VENDOR_DELAY,
    VENDOR_RESET,
    VENDOR_SKIP,
};

/* How what a poll reads may stand to its value. */
enum {
    POLL_BELOW = 1,
    POLL_EQUAL = 2,
    POLL_ABOVE = 4,
};

struct vendor_step {
    enum vendor_step_kind kind;
    unsigned line;

    const char *name; /* "REGISTER" or "REGISTER.FIELD"; NULL for a step that has numbers */
    bool has_page;
    uint32_t page, address;
    uint32_t mask;  /* 0 for the whole register */
    uint32_t value; /* not yet shifted to the mask */

    double seconds;       /* of a delay, or between a poll's tries */
    unsigned waits_while; /* POLL_ bits */
    uint32_t tries;

    const char *why;  /* lines are skipped */
    unsigned skipped; /* how many in a row, for that reason */
};

/* Something that a file says of its sensor. `line` is 0 where it does not. */
struct vendor_claim {
    unsigned line;
    uint32_t number;
    const char *text;
};

/* Starts as {.name = name}. */
struct vendor_file {
    const char *name;
    const char **presets; /* in the file's order */
    size_t preset_count;
    const char *preset; /* the chosen one as the file spells it, or NULL */

    struct vendor_claim sensor, i2c_mode, i2c_address;
    const char *preface; /* the comments above an .ini's first preset, or NULL */

    struct vendor_step *steps;
    size_t count;
    struct arena arena;
};

#define AUTO_VENDOR_FILE CLEANUP(vendor_file_free)
void vendor_file_free(struct vendor_file *file);

bool devware_recognise(const char *name, const char *text);

/* Gives the steps of `preset`, with what it loads in place. With NULL, only lists the presets. */
MUST_CHECK bool devware_parse(const char *text, const char *preset, struct vendor_file *file,
                              struct error *error);

bool arducam_recognise(const char *name, const char *text);

/* Gives the steps of the plain sections, and of those that `preset` qualifies unless it is NULL. */
MUST_CHECK bool arducam_parse(const char *text, const char *preset, struct vendor_file *file,
                              struct error *error);

#endif
