#include "base/lines.h"

#include "base/interrupt.h"
#include "base/textfile.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    POLL_MILLISECONDS = 100 /* bounds the wait when a signal lands just before poll() */
};

void line_reader_free(struct line_reader *reader)
{
    text_free(&reader->pending);
}

static const char *find_line_end(const struct line_reader *reader)
{
    return memchr(text_string(&reader->pending) + reader->used, '\n',
                  reader->pending.length - reader->used);
}

static bool is_readable(int fd, int milliseconds)
{
    return poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, milliseconds) > 0;
}

bool line_would_wait(const struct line_reader *reader)
{
    return !reader->ended && !find_line_end(reader) && !is_readable(reader->fd, 0);
}

static bool read_more(struct line_reader *reader, struct error *error)
{
    struct text *pending = &reader->pending;
    if (reader->used) {
        pending->length -= reader->used;
        memmove(pending->bytes, pending->bytes + reader->used, pending->length);
        reader->used = 0;
    }
    do {
        if (!interrupt_check(error))
            return false;
    } while (!is_readable(reader->fd, POLL_MILLISECONDS));
    char block[4096];
    ssize_t count = read(reader->fd, block, sizeof block);
    if (count < 0)
        return errno == EINTR || errno == EAGAIN ||
               fail(error, STATUS_USAGE, "cannot read %s: %s", reader->name, strerror(errno));
    text_append(pending, block, (size_t)count);
    reader->ended = count == 0;
    return true;
}

/* UTF-16 and UTF-32 cannot be cut at a newline byte. They come from files, so take them whole. */
static bool decode_wide_input(struct line_reader *reader, struct error *error)
{
    struct text *pending = &reader->pending;
    while (!reader->ended && pending->length <= MOST_TEXT_FILE_BYTES)
        if (!read_more(reader, error))
            return false;
    struct text decoded = {0};
    bool done = textfile_decode(reader->name, pending->bytes, pending->length, &decoded, error);
    text_free(pending);
    *pending = decoded;
    return done;
}

bool line_read(struct line_reader *reader, struct text *line, struct error *error)
{
    const struct text *pending = &reader->pending;
    while (!reader->ended && !find_line_end(reader) &&
           pending->length - reader->used <= LONGEST_TEXT_LINE)
        if (!read_more(reader, error))
            return false;
    if (!reader->number && memchr(text_string(pending), 0, pending->length) &&
        !decode_wide_input(reader, error))
        return false;
    if (reader->used == pending->length)
        return fail_because(error, STATUS_USAGE, CAUSE_END, "%s has ended", reader->name);

    const char *start = pending->bytes + reader->used;
    const char *end = find_line_end(reader);
    size_t length = end ? (size_t)(end + 1 - start) : pending->length - reader->used;
    reader->used += length;
    reader->number++;
    if (length > LONGEST_TEXT_LINE)
        return fail(error, STATUS_USAGE, "%s:%u: the line is longer than %d bytes", reader->name,
                    reader->number, LONGEST_TEXT_LINE);
    text_clear(line);
    return textfile_decode(reader->name, start, length, line, error);
}
