/* Text on its way to a terminal or a pipe. Whatever is put in stays text; only styles are escapes.
 */
#ifndef CLI_SCREEN_H
#define CLI_SCREEN_H

#include "base/text.h"

enum {
    SCREEN_WIDTH = 80
};

enum style {
    STYLE_PLAIN,
    STYLE_HEADING,
    STYLE_FAINT,
    STYLE_CHANGED,
    STYLE_GOOD,
    STYLE_BAD,
};

struct screen {
    int fd;
    bool colour;
    size_t column;
    struct text text;
};

#define AUTO_SCREEN CLEANUP(screen_free)

/* Colour is for a terminal alone, and never with NO_COLOR. */
struct screen screen_on(int fd);
void screen_free(struct screen *screen);

/* Whether this is a terminal, and the locale's name says UTF-8. */
bool screen_has_utf8(const struct screen *screen);

void say(struct screen *screen, const char *format, ...) PRINTF_LIKE(2, 3);
void say_styled(struct screen *screen, enum style style, const char *format, ...) PRINTF_LIKE(3, 4);

/* Spaces up to `column`, and at least one. */
void say_at(struct screen *screen, size_t column);

/* Before an item `width` wide: a space, or if it would not fit a new line indented by `indent`. */
void say_gap(struct screen *screen, size_t width, size_t indent);

/* Words from the present column on, wrapped to lines indented by `indent`, and a newline. */
void say_wrapped(struct screen *screen, size_t indent, const char *words);

/* Each line of `lines` behind "# ". */
void say_commented(struct screen *screen, const char *lines);

/* Writes out what was said. Fails with STATUS_OUTPUT. */
MUST_CHECK bool screen_flush(struct screen *screen, struct error *error);

/* The same for standard error, whose failure there is nowhere to report. */
void screen_flush_or_drop(struct screen *screen);

#endif
