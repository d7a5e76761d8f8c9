/* Lines of text from a descriptor, each as soon as it is whole, decoded as textfile.h says. */
#ifndef BASE_LINES_H
#define BASE_LINES_H

#include "base/text.h"

/* Starts as {.fd = fd, .name = name}. */
struct line_reader {
    int fd;
    const char *name;
    unsigned number; /* of the line last given */
    struct text pending;
    size_t used;
    bool ended;
};

void line_reader_free(struct line_reader *reader);

/* Whether line_read() would have to wait for the writer. */
bool line_would_wait(const struct line_reader *reader);

/* Replaces `line` with the next one. At the end it fails with CAUSE_END. */
MUST_CHECK bool line_read(struct line_reader *reader, struct text *line, struct error *error);

#endif
