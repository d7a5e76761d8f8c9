#include "script/export_parts.h"

#include <math.h>
#include <stdio.h>

/* A wait that only just passes a whole tick does so by floating point's error. */
static const double tick_slack = 1e-6;

/* Besides printable ASCII: nothing that opens or ends a C comment, joins lines or is a trigraph. */
static bool is_harmless(char previous, char letter)
{
    return letter >= ' ' && letter <= '~' && letter != '\\' &&
           !(previous == '*' && letter == '/') && !(previous == '/' && letter == '*') &&
           !(previous == '?' && letter == '?');
}

void export_remarks(const struct export_job *job, const char *open, const char *close,
                    struct text *out)
{
    if (job->sensor->rig->bus->simulated)
        text_add(out, "%sMade from a simulated sensor.%s\n", open, close);
    for (const char *next = job->remarks; *next; next += *next == '\n') {
        text_add(out, "%s", open);
        for (char previous = ' '; *next && *next != '\n'; previous = *next++)
            text_append(out, is_harmless(previous, *next) ? next : "_", 1);
        text_add(out, "%s\n", close);
    }
}

static struct shown hexadecimal(unsigned bytes, unsigned number)
{
    struct shown shown;
    snprintf(shown.text, sizeof shown.text, "0x%0*X", bytes == 1 ? 2 : 4, number);
    return shown;
}

struct shown export_address(const struct export_job *job, unsigned address)
{
    return hexadecimal(job->sensor->profile->identity.address_bytes, address);
}

struct shown export_value(const struct export_job *job, uint32_t value)
{
    return hexadecimal(job->sensor->profile->identity.value_bytes, value);
}

struct shown export_pin(const struct action *action)
{
    struct shown shown;
    snprintf(shown.text, sizeof shown.text, "%s %s", action->asserted ? "assert" : "release",
             pin_title(action->pin));
    return shown;
}

unsigned long long export_ticks(const struct action *sleep, double per_second)
{
    return (unsigned long long)fmax(0, ceil(sleep->seconds * per_second - tick_slack));
}

bool export_swaps_address(const struct action *write)
{
    return ((write->before ^ write->written) & write->reg->address_bits) != 0;
}

bool export_keeps_address(const struct action *write)
{
    return write->reg->address_bits && !export_swaps_address(write);
}

bool export_next_run(const struct action *write, uint32_t *run, uint32_t *value)
{
    do {
        uint32_t below = *run ? (*run & -*run) - 1 : UINT32_MAX;
        uint32_t left = write->reg->writable & ~write->reg->address_bits & below;
        if (!left)
            return false;
        *run = 0;
        for (uint32_t bit = 0x80000000U >> __builtin_clz(left); bit & left; bit >>= 1)
            *run |= bit;
    } while (!(*run & write->mask));
    *value = (write->written & *run) >> __builtin_ctz(*run);
    return true;
}

int export_page_for(const struct export_job *job, const struct action *action, int *selected)
{
    if (action->kind == ACTION_PIN)
        *selected = PAGE_UNKNOWN;
    if (action->kind != ACTION_WRITE || job->sensor->profile->identity.page_register < 0)
        return PAGE_UNKNOWN;
    const struct reg *reg = action->reg;
    int page = (int)(reg->kind == REG_PAGE ? action->written : reg->page->number);
    bool needed = page != *selected;
    /* A reset may take the page register with it. */
    *selected = pages_in_reset(reg, action->written) ? PAGE_UNKNOWN : page;
    return needed ? page : PAGE_UNKNOWN;
}
