#include "base/textfile.h"

#include "base/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

enum {
    REPLACEMENT = 0xFFFD,
    DROPPED = 0x110000,      /* past the last character */
    POLL_MILLISECONDS = 100, /* bounds the wait when a signal lands just before poll() */
};

struct reader {
    const unsigned char *at, *end;
    size_t unit; /* bytes in a code unit */
    bool big_endian;
};

static const struct {
    uint32_t first, last, plain;
} lookalikes[] = {
    {0x000B, 0x000C, ' '}, {0x001A, 0x001A, DROPPED}, {0x0085, 0x0085, ' '},
    {0x00A0, 0x00A0, ' '}, {0x00AD, 0x00AD, DROPPED}, {0x1680, 0x1680, ' '},
    {0x2000, 0x200A, ' '}, {0x200B, 0x200F, DROPPED}, {0x2010, 0x2015, '-'},
    {0x2028, 0x2029, ' '}, {0x202A, 0x202E, DROPPED}, {0x202F, 0x202F, ' '},
    {0x205F, 0x205F, ' '}, {0x2060, 0x2069, DROPPED}, {0x2212, 0x2212, '-'},
    {0x3000, 0x3000, ' '}, {0xFEFF, 0xFEFF, DROPPED}, {0xFFFE, 0xFFFF, REPLACEMENT},
};

/* Without a byte-order mark, the zeros of the first characters tell a wide encoding. */
static struct reader reader_for(const char *bytes, size_t length)
{
    const unsigned char *at = (const unsigned char *)bytes;
    struct reader reader = {at, at + length, 1, false};
    if (length < 2)
        return reader;
    bool little = (at[0] == 0xFF && at[1] == 0xFE) || (at[0] && !at[1]);
    bool big = (at[0] == 0xFE && at[1] == 0xFF) || !at[0];
    if (!little && !big)
        return reader;
    const unsigned char *upper_half = big ? at : at + 2;
    reader.unit = length >= 4 && !upper_half[0] && !upper_half[1] ? 4 : 2;
    reader.big_endian = big;
    return reader;
}

static uint32_t take_unit(struct reader *reader)
{
    if ((size_t)(reader->end - reader->at) < reader->unit) {
        reader->at = reader->end;
        return REPLACEMENT;
    }
    uint32_t value = 0;
    for (size_t i = 0; i < reader->unit; i++)
        value = value << 8 | reader->at[reader->big_endian ? i : reader->unit - 1 - i];
    reader->at += reader->unit;
    return value;
}

static uint32_t take_utf8(struct reader *reader)
{
    size_t length = utf8_length((const char *)reader->at, (size_t)(reader->end - reader->at));
    uint32_t code = *reader->at++;
    if (length < 2)
        return length ? code : REPLACEMENT;
    code &= 0x7FU >> length;
    while (--length)
        code = code << 6 | (*reader->at++ & 0x3FU);
    return code;
}

static uint32_t take_character(struct reader *reader)
{
    if (reader->unit == 1)
        return take_utf8(reader);
    uint32_t code = take_unit(reader);
    if (reader->unit == 2 && code >= 0xD800 && code < 0xDC00) {
        struct reader ahead = *reader;
        uint32_t low = take_unit(&ahead);
        if (low >= 0xDC00 && low < 0xE000) {
            *reader = ahead;
            return 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
        }
    }
    return (code >= 0xD800 && code < 0xE000) || code > 0x10FFFF ? REPLACEMENT : code;
}

static void append_character(struct text *text, uint32_t code)
{
    static const unsigned char leads[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    char bytes[4];
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(leads[length] | code);
    text_append(text, bytes, length);
}

static bool is_plain(uint32_t code)
{
    return (code >= ' ' && code < 0x7F) || code == '\n' || code == '\t';
}

static void copy_plain_run(struct reader *reader, struct text *text)
{
    const unsigned char *end = reader->at;
    while (end < reader->end && is_plain(*end))
        end++;
    text_append(text, (const char *)reader->at, (size_t)(end - reader->at));
    reader->at = end;
}

static uint32_t take_plain_character(struct reader *reader)
{
    uint32_t code = take_character(reader);
    if (code == '\r') {
        struct reader ahead = *reader;
        return ahead.at < ahead.end && take_character(&ahead) == '\n' ? DROPPED : '\n';
    }
    for (size_t i = 0; i < COUNT_OF(lookalikes) && code >= lookalikes[i].first; i++)
        if (code <= lookalikes[i].last)
            return lookalikes[i].plain;
    return code;
}

/* The straight quote for one of U+2018 to U+201F; else 0. */
static char straight_quote(const char *at)
{
    const unsigned char *bytes = (const unsigned char *)at;
    if (bytes[0] != 0xE2 || bytes[1] != 0x80 || bytes[2] < 0x98 || bytes[2] > 0x9F)
        return 0;
    return bytes[2] < 0x9C ? '\'' : '"';
}

/* Between straight quotes of its kind a curly one is text, and a straight one would end that. */
static void append_straightened(struct text *text, const char *line, size_t length)
{
    const char *last[] = {memrchr(line, '\'', length), memrchr(line, '"', length)};
    bool open[] = {false, false};
    bool escaped = false;
    for (const char *at = line; at < line + length; at++) {
        open[0] ^= *at == '\'';
        open[1] ^= *at == '"' && !escaped;
        escaped = *at == '\\' && !escaped;
        char quote = straight_quote(at);
        bool straighten = quote && !(open[quote == '"'] && at < last[quote == '"']);
        text_append(text, straighten ? &quote : at, 1);
        at += straighten ? 2 : 0;
    }
}

static void straighten_quotes(struct text *text, size_t start)
{
    if (!strstr(text_string(text) + start, "\xE2\x80"))
        return;
    AUTO_FREE char *curly = xstrdup(text->bytes + start);
    text->length = start;
    for (const char *line = curly; *line;) {
        size_t length = strcspn(line, "\n");
        length += line[length] == '\n';
        append_straightened(text, line, length);
        line += length;
    }
}

static bool check_lines(const char *name, const char *line, struct error *error)
{
    for (unsigned number = 1; *line; number++) {
        const char *end = strchrnul(line, '\n');
        if (number > MOST_TEXT_LINES)
            return fail(error, STATUS_USAGE, "%s has more than %d lines, the limit for a text file",
                        name, MOST_TEXT_LINES);
        if (end - line > LONGEST_TEXT_LINE)
            return fail(error, STATUS_USAGE, "%s:%u: the line is longer than %d bytes", name,
                        number, LONGEST_TEXT_LINE);
        line = end + (*end != '\0');
    }
    return true;
}

bool textfile_decode(const char *name, const char *bytes, size_t length, struct text *text,
                     struct error *error)
{
    if (length > MOST_TEXT_FILE_BYTES)
        return fail(error, STATUS_USAGE, "%s is larger than %d MiB, the limit for a text file",
                    name, MOST_TEXT_FILE_BYTES >> 20);
    if (length == 0)
        return true;
    struct reader reader = reader_for(bytes, length);
    size_t start = text->length;
    /* A stray control character is damage to a text; many of them are something else. */
    size_t controls_left = 2 + length / 32;
    while (true) {
        if (reader.unit == 1)
            copy_plain_run(&reader, text);
        if (reader.at == reader.end)
            break;
        uint32_t code = take_plain_character(&reader);
        bool control = code < 0xA0 && !is_plain(code);
        if (code == 0 || (control && controls_left-- == 0))
            return fail(error, STATUS_USAGE, "%s holds binary data, not text", name);
        if (code != DROPPED)
            append_character(text, control ? REPLACEMENT : code);
    }
    straighten_quotes(text, start);
    return check_lines(name, text_string(text) + start, error);
}

/* Standard input does not block if the program that shares it has chosen so. */
static ssize_t read_waiting(int fd, char *block, size_t size)
{
    ssize_t count;
    while ((count = read(fd, block, size)) < 0 && errno == EAGAIN) {
        poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, POLL_MILLISECONDS);
        if (interrupt_signal()) {
            errno = EINTR;
            break;
        }
    }
    return count;
}

bool textfile_read(const char *path, struct text *text, struct error *error)
{
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "standard input" : path;
    AUTO_CLOSE int fd = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    AUTO_TEXT struct text raw = {0};
    while (raw.length <= MOST_TEXT_FILE_BYTES) {
        char block[32 * 1024];
        ssize_t count = fd < 0 ? -1 : read_waiting(fd, block, sizeof block);
        if (count == 0)
            break;
        if (count > 0)
            text_append(&raw, block, (size_t)count);
        else if (errno == EINTR && !interrupt_check(error))
            return false;
        else if (errno != EINTR || fd < 0)
            return fail(error, STATUS_USAGE, "cannot read %s: %s", name, strerror(errno));
    }
    return textfile_decode(name, text_string(&raw), raw.length, text, error);
}
