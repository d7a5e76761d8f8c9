/* Text files as people really save them, decoded in this one place. Failures are STATUS_USAGE. */
#ifndef BASE_TEXTFILE_H
#define BASE_TEXTFILE_H

#include "base/text.h"

enum {
    MOST_TEXT_FILE_BYTES = 32 * 1024 * 1024,
    MOST_TEXT_LINES = 1000000,
    LONGEST_TEXT_LINE = 64 * 1024,
};

/*
 * Appends `bytes` as plain UTF-8 with "\n" line ends and the same line numbers. It takes a
 * byte-order mark, UTF-16 and UTF-32, CRLF and CR. Non-breaking and other odd spaces become ' ',
 * dashes '-', and invisible characters go. Curly quotes become straight, unless straight ones of
 * their kind enclose them on their line. A byte that is not UTF-8 becomes U+FFFD, which is harmless
 * in a comment and never part of a name or a number. Binary data is refused. `name` is for
 * messages.
 */
MUST_CHECK bool textfile_decode(const char *name, const char *bytes, size_t length,
                                struct text *text, struct error *error);

/* Reads and decodes a whole file; "-" is standard input. */
MUST_CHECK bool textfile_read(const char *path, struct text *text, struct error *error);

#endif
