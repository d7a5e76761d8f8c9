#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void reserve(struct text *text, size_t more)
{
    if (text->capacity - text->length > more)
        return;
    text->capacity = 2 * (text->length + more) + 64;
    text->bytes = xreallocarray(text->bytes, text->capacity, 1);
}

char *text_extend(struct text *text, size_t length)
{
    reserve(text, length);
    text->length += length;
    text->bytes[text->length] = '\0';
    return text->bytes + text->length - length;
}

void text_append(struct text *text, const char *bytes, size_t length)
{
    memcpy(text_extend(text, length), bytes, length);
}

void text_vadd(struct text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    reserve(text, 0);
    size_t room = text->capacity - text->length;
    int length = vsnprintf(text->bytes + text->length, room, format, arguments);
    if (length > 0 && (size_t)length >= room) {
        reserve(text, (size_t)length);
        vsnprintf(text->bytes + text->length, (size_t)length + 1, format, again);
    }
    va_end(again);
    text->length += length > 0 ? (size_t)length : 0;
}

void text_add(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vadd(text, format, arguments);
    va_end(arguments);
}

void text_list(struct text *text, const char *separator, const char *format, ...)
{
    if (text->length)
        text_append(text, separator, strlen(separator));
    va_list arguments;
    va_start(arguments, format);
    text_vadd(text, format, arguments);
    va_end(arguments);
}

size_t utf8_length(const char *bytes, size_t available)
{
    const unsigned char *at = (const unsigned char *)bytes;
    if (available == 0 || at[0] < 0x80)
        return available ? 1 : 0;
    size_t length = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : 2;
    if (at[0] < 0xC2 || at[0] > 0xF4 || length > available)
        return 0;
    unsigned code = at[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3FU);
    }
    static const unsigned shortest[] = {0, 0, 0x80, 0x800, 0x10000};
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < shortest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

static bool is_control(const unsigned char *character)
{
    if (character[0] == '\n' || character[0] == '\t')
        return false;
    /* U+0080 to U+009F start terminal escapes too. */
    return character[0] < 0x20 || character[0] == 0x7F ||
           (character[0] == 0xC2 && character[1] < 0xA0);
}

void text_add_printable(struct text *text, const char *untrusted)
{
    const char *end = untrusted + strlen(untrusted);
    const char *clean = untrusted;
    for (const char *at = untrusted; at < end;) {
        size_t length = utf8_length(at, (size_t)(end - at));
        if (length && !is_control((const unsigned char *)at)) {
            at += length;
            continue;
        }
        text_append(text, clean, (size_t)(at - clean));
        text_append(text, "?", 1);
        at += length ? length : 1;
        clean = at;
    }
    text_append(text, clean, (size_t)(end - clean));
}

const char *text_string(const struct text *text)
{
    return text->length ? text->bytes : "";
}

void text_clear(struct text *text)
{
    text->length = 0;
}

void text_free(struct text *text)
{
    free(text->bytes);
    *text = (struct text){0};
}

const char *after_prefix(const char *string, const char *prefix)
{
    if (prefix[0] && !may_be_same_letter(string[0], prefix[0]))
        return NULL;
    size_t length = strlen(prefix);
    return strncasecmp(string, prefix, length) == 0 ? string + length : NULL;
}

bool has_suffix(const char *string, const char *suffix)
{
    size_t length = strlen(string);
    size_t tail = strlen(suffix);
    return length >= tail && same_name(string + length - tail, suffix);
}

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

char *trim(char *string)
{
    while (isspace((unsigned char)*string))
        string++;
    size_t length = strlen(string);
    while (length && isspace((unsigned char)string[length - 1]))
        string[--length] = '\0';
    return string;
}
