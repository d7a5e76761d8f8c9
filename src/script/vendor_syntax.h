/* What the parsers of vendor files share: lines, operands, and the statements that both have. */
#ifndef SCRIPT_VENDOR_SYNTAX_H
#define SCRIPT_VENDOR_SYNTAX_H

#include "base/text.h"
#include "script/vendor.h"

enum {
    LONGEST_VENDOR_WAIT_SECONDS = 3600
};

/* Starts as {.rest = text}. */
struct vendor_reader {
    const char *rest;
    unsigned number;  /* of `line` */
    char *line;       /* without comment and outer blanks; the caller may cut it up */
    struct text copy; /* behind `line` */
};

#define AUTO_VENDOR_READER CLEANUP(vendor_reader_free)
void vendor_reader_free(struct vendor_reader *reader);

/* Moves to the next line that holds something, if there is one. */
bool vendor_read(struct vendor_reader *reader);

/* What stands between the outer brackets of a section's heading. NULL for any other line. */
char *vendor_heading(char *line);

/* KEY = VALUE. Points into the line. Starts as {0}. */
struct statement {
    unsigned line;
    const char *key;
    const char *value; /* whole, until statement_operands() */
    char *uncut;
    char **operands;
    size_t count;
};

#define AUTO_STATEMENT CLEANUP(statement_free)
void statement_free(struct statement *statement);

MUST_CHECK bool statement_parse(const struct vendor_reader *reader, struct statement *statement,
                                struct error *error);

/* Cuts the value at its commas. `form` shows the operands, for when their number is wrong. */
MUST_CHECK bool statement_operands(struct statement *statement, size_t least, size_t most,
                                   const char *form, struct error *error);

/* Takes "[PAGE,] ADDRESS" from the operands, of which `others` more follow them. */
MUST_CHECK bool statement_place(const struct statement *statement, size_t others,
                                struct vendor_step *step, struct error *error);

MUST_CHECK bool parse_milliseconds(const char *text, double *seconds, struct error *error);

/* The new step is valid until the next one is added. */
struct vendor_step *vendor_add(struct vendor_file *file, enum vendor_step_kind kind, unsigned line);

/* `why` must last as long as the file. */
void vendor_skip(struct vendor_file *file, unsigned line, const char *why);

/* A key with either a parser or a reason for which its lines are not sent. */
struct vendor_key {
    const char *name;
    bool (*parse)(struct statement *statement, struct vendor_file *file, struct error *error);
    const char *why_skipped;
};

/* Adds the statement's steps, by `keys` or else by the keys that both formats have. */
MUST_CHECK bool vendor_take(const struct vendor_key *keys, size_t count,
                            struct statement *statement, struct vendor_file *file,
                            struct error *error);

/* Sets the error for a preset that the file lacks, with the nearest ones. */
void vendor_no_preset(const struct vendor_file *file, const char *name, struct error *error);

#endif
