/* A script, split into words and those parsed as command lines. Nothing is run. */
#include "cli/options.h"
#include "harness.h"
#include "script/script.h"

static bool parse_line(const struct script_line *line)
{
    AUTO_INVOCATION struct invocation invocation = {0};
    struct error error = {0};
    long count;
    double seconds;
    require(line->count > 0);
    return (invocation_parse(&invocation, line->words, line->count, &error) &&
            option_number(&invocation, OPTION_SKIP, 0, 1000, &count, &error) &&
            option_seconds(&invocation, OPTION_TIMEOUT, &seconds, &error)) ||
           refused(&error);
}

bool fuzz(const char *bytes, size_t size)
{
    AUTO_TEXT struct text text = {0};
    AUTO_SCRIPT struct script script = {0};
    struct error error = {0};
    if (!decode(bytes, size, &text))
        return false;
    if (!script_parse("input", text_string(&text), &script, &error))
        return refused(&error);
    bool taken = true;
    for (size_t i = 0; i < script.count; i++)
        taken &= parse_line(&script.lines[i]);
    return taken;
}
