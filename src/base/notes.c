#include "base/notes.h"

#include "base/text.h"

void note(const struct notes *notes, const char *format, ...)
{
    if (!notes || !notes->take)
        return;
    AUTO_TEXT struct text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vadd(&text, format, arguments);
    va_end(arguments);
    notes->take(notes->user, text_string(&text));
}
