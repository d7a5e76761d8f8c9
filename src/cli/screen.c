#include "cli/screen.h"

#include "base/outfile.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const escapes[] = {
    [STYLE_PLAIN] = "\033[0m",      [STYLE_HEADING] = "\033[1m", [STYLE_FAINT] = "\033[2m",
    [STYLE_CHANGED] = "\033[1;33m", [STYLE_GOOD] = "\033[32m",   [STYLE_BAD] = "\033[1;31m",
};

struct screen screen_on(int fd)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    bool refused = (no_colour && no_colour[0]) || (terminal && strcmp(terminal, "dumb") == 0);
    return (struct screen){.fd = fd, .colour = !refused && isatty(fd)};
}

void screen_free(struct screen *screen)
{
    text_free(&screen->text);
}

bool screen_has_utf8(const struct screen *screen)
{
    /* A board seldom has the locale that SSH passes on, so setlocale() would say no. */
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *locale = getenv(variables[i]);
        if (locale && locale[0])
            return isatty(screen->fd) &&
                   (strcasestr(locale, "UTF-8") || strcasestr(locale, "utf8"));
    }
    return false;
}

static void PRINTF_LIKE(2, 0) put(struct screen *screen, const char *format, va_list arguments)
{
    AUTO_TEXT struct text raw = {0};
    text_vadd(&raw, format, arguments);
    size_t start = screen->text.length;
    text_add_printable(&screen->text, text_string(&raw));
    for (size_t i = start; i < screen->text.length; i++) {
        bool continues_character = (screen->text.bytes[i] & 0xC0) == 0x80;
        screen->column = screen->text.bytes[i] == '\n' ? 0 : screen->column + !continues_character;
    }
}

void say(struct screen *screen, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put(screen, format, arguments);
    va_end(arguments);
}

void say_styled(struct screen *screen, enum style style, const char *format, ...)
{
    bool styled = screen->colour && style != STYLE_PLAIN;
    text_add(&screen->text, "%s", styled ? escapes[style] : "");
    va_list arguments;
    va_start(arguments, format);
    put(screen, format, arguments);
    va_end(arguments);
    text_add(&screen->text, "%s", styled ? escapes[STYLE_PLAIN] : "");
}

void say_at(struct screen *screen, size_t column)
{
    say(screen, "%*s", screen->column < column ? (int)(column - screen->column) : 1, "");
}

void say_gap(struct screen *screen, size_t width, size_t indent)
{
    if (screen->column > indent && screen->column + 1 + width >= SCREEN_WIDTH)
        say(screen, "\n");
    if (screen->column != indent)
        say_at(screen, indent);
}

void say_wrapped(struct screen *screen, size_t indent, const char *words)
{
    for (words += strspn(words, " \n"); *words; words += strspn(words, " \n")) {
        size_t length = strcspn(words, " \n");
        say_gap(screen, length, indent);
        say(screen, "%.*s", (int)length, words);
        words += length;
    }
    say(screen, "\n");
}

void say_commented(struct screen *screen, const char *lines)
{
    for (const char *line = lines; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        say(screen, "# %.*s\n", (int)length, line);
        line += length;
    }
}

bool screen_flush(struct screen *screen, struct error *error)
{
    static char standard_output[] = "-";
    struct outfile file = {.fd = screen->fd, .path = standard_output};
    bool written = outfile_write(&file, screen->text.bytes, screen->text.length, error);
    text_clear(&screen->text);
    return written;
}

void screen_flush_or_drop(struct screen *screen)
{
    struct error ignored;
    bool written = screen_flush(screen, &ignored);
    (void)written;
}
