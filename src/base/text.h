/* A string that grows, and small string helpers. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <strings.h>

/* Starts as {0}. */
struct text {
    char *bytes;
    size_t length, capacity;
};

#define AUTO_TEXT CLEANUP(text_free)

void text_append(struct text *text, const char *bytes, size_t length);
void text_add(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vadd(struct text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Adds `length` bytes for the caller to fill, and gives their address. */
char *text_extend(struct text *text, size_t length);

/* Adds an item to a list: `separator` goes first unless the text is empty. */
void text_list(struct text *text, const char *separator, const char *format, ...) PRINTF_LIKE(3, 4);

/*
 * Adds text that came from a file or a device so that it stays text: control characters (but for
 * newline and tab) and bytes that are not UTF-8 become '?'.
 */
void text_add_printable(struct text *text, const char *untrusted);

/* Never NULL. Valid until the text next changes. */
const char *text_string(const struct text *text);
void text_clear(struct text *text);
void text_free(struct text *text);

/* The length of the UTF-8 character that starts `bytes`, or 0 if none does. */
size_t utf8_length(const char *bytes, size_t available);

/* Most comparisons end at the first letter, and loading a profile makes thousands. */
static inline bool may_be_same_letter(char a, char b)
{
    return (a | 0x20) == (b | 0x20);
}

/* Names are compared without regard to ASCII letter case. */
static inline bool same_name(const char *a, const char *b)
{
    return may_be_same_letter(a[0], b[0]) && strcasecmp(a, b) == 0;
}

/* What follows `prefix` (any letter case) in `string`, or NULL if it does not start so. */
const char *after_prefix(const char *string, const char *prefix);

/* Whether `string` ends in `suffix`, in any letter case. */
bool has_suffix(const char *string, const char *suffix);

/* What ends a noun that is counted: "s", or "" for one. */
const char *plural(uint64_t count);

/* Cuts white space off both ends, in place. */
char *trim(char *string);

#endif
