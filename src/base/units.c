#include "base/units.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Largest first within a unit, and of equal scales the one to print first. */
static const struct suffix {
    const char *text;
    enum unit unit;
    int exponent;
} suffixes[] = {
    {"s", UNIT_SECONDS, 0},        {"ms", UNIT_SECONDS, -3},      {"us", UNIT_SECONDS, -6},
    {"\u00B5s", UNIT_SECONDS, -6}, {"\u03BCs", UNIT_SECONDS, -6}, {"ns", UNIT_SECONDS, -9},
    {"MHz", UNIT_HERTZ, 6},        {"kHz", UNIT_HERTZ, 3},        {"Hz", UNIT_HERTZ, 0},
    {"fps", UNIT_HERTZ, 0},        {"V", UNIT_VOLTS, 0},          {"mV", UNIT_VOLTS, -3},
    {"%", UNIT_PERCENT, 0},
};

static const struct {
    const char *symbol, *example;
} units[] = {
    [UNIT_NONE] = {"", "a plain number"},
    [UNIT_SECONDS] = {"s", "a time in s, ms or us, such as 10ms"},
    [UNIT_HERTZ] = {"Hz", "a frequency in Hz, kHz or MHz, such as 27MHz"},
    [UNIT_FPS] = {"fps", "a number of frames a second, such as 15"},
    [UNIT_VOLTS] = {"V", "a voltage in V or mV, such as 0.5V"},
    [UNIT_PERCENT] = {"%", "a percentage, such as 75%"},
};

const char *unit_symbol(enum unit unit)
{
    return units[unit].symbol;
}

/* Divides by the exact power of ten, so that 10ms, 10000us and 0.01s are one double. */
static double scaled(double value, int exponent)
{
    double power = 1;
    for (int i = 0; i < abs(exponent); i++)
        power *= 10;
    return exponent < 0 ? value / power : value * power;
}

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

static bool scan_digits(const char **cursor, unsigned base, double *value)
{
    const char *start = *cursor;
    for (*value = 0; isxdigit((unsigned char)**cursor); ++*cursor) {
        int character = tolower((unsigned char)**cursor);
        unsigned digit = (unsigned)(isdigit(character) ? character - '0' : character - 'a' + 10);
        if (digit >= base)
            break;
        *value = *value * base + digit;
    }
    return *cursor > start;
}

static bool scan_number(const char **cursor, double *value, struct error *error)
{
    const char *start = *cursor;
    int marker = start[0] == '0' ? tolower((unsigned char)start[1]) : 0;
    if (marker == 'x' || marker == 'b') {
        *cursor += 2;
        if (!scan_digits(cursor, marker == 'x' ? 16 : 2, value))
            return fail(error, STATUS_USAGE, "'%.40s' is not a number", start);
    } else if (isdigit(marker)) {
        return fail(error, STATUS_USAGE,
                    "'%.40s' has a leading zero, so it could be decimal, octal or hexadecimal\n"
                    "drop the zero, or write 0x in front",
                    start);
    } else if (isdigit((unsigned char)start[start[0] == '.'])) {
        char *end;
        *value = strtod(start, &end);
        /* In "1..5" the dots belong to the range. */
        *cursor = end[-1] == '.' && end[0] == '.' ? end - 1 : end;
    } else {
        return fail(error, STATUS_USAGE, "'%.40s' is not a number", start);
    }
    if (!isfinite(*value))
        return fail(error, STATUS_USAGE, "'%.40s' is too large", start);
    return true;
}

static const struct suffix *scan_suffix(const char **cursor)
{
    const char *start = *cursor + strspn(*cursor, " ");
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        const char *end = after_prefix(start, suffixes[i].text);
        if (!end || is_word_character(*end))
            continue;
        /* With anything after it, '%' is the remainder operator. */
        if (suffixes[i].unit == UNIT_PERCENT && end[strspn(end, " ")] != '\0')
            continue;
        *cursor = end;
        return &suffixes[i];
    }
    return NULL;
}

bool scan_quantity(const char **cursor, struct quantity *quantity, struct error *error)
{
    *quantity = (struct quantity){0};
    if (!scan_number(cursor, &quantity->value, error))
        return false;
    const struct suffix *suffix = scan_suffix(cursor);
    if (suffix)
        *quantity = (struct quantity){scaled(quantity->value, suffix->exponent), suffix->unit};
    return true;
}

static bool reject_rest(const char *string, const char *rest, const char *wanted,
                        struct error *error)
{
    if (rest[0] == ',' && isdigit((unsigned char)rest[1]))
        return fail(error, STATUS_USAGE,
                    "the comma in '%.40s' could mark decimals or thousands\n"
                    "write decimals with a point, and thousands with nothing between",
                    string);
    return fail(error, STATUS_USAGE, "'%.40s' is not %s", string, wanted);
}

bool parse_unsigned(const char *string, uint32_t *value, struct error *error)
{
    const char *cursor = string;
    double number;
    if (string[0] == '-' && isdigit((unsigned char)string[1]))
        return fail(error, STATUS_USAGE, "'%.40s' is negative", string);
    if (!scan_number(&cursor, &number, error))
        return false;
    /* "1e3" is more likely hexadecimal without its 0x than a thousand. */
    bool prefixed = after_prefix(string, "0x") || after_prefix(string, "0b");
    if (*cursor || (!prefixed && strpbrk(string, ".eE")))
        return reject_rest(string, cursor, "a whole number (decimal, 0x... or 0b...)", error);
    if (number > UINT32_MAX)
        return fail(error, STATUS_USAGE, "'%.40s' is too large", string);
    *value = (uint32_t)number;
    return true;
}

static bool scan_fraction(const char **cursor, struct quantity *quantity, struct error *error)
{
    const char *start = *cursor;
    if (!scan_quantity(cursor, quantity, error))
        return false;
    if (**cursor != '/' || quantity->unit != UNIT_NONE)
        return true;
    ++*cursor;
    double divisor;
    if (!scan_number(cursor, &divisor, error))
        return false;
    if (divisor == 0 || !isfinite(quantity->value / divisor))
        return fail(error, STATUS_USAGE, "'%.40s' divides by zero", start);
    const struct suffix *suffix = scan_suffix(cursor);
    quantity->value = scaled(quantity->value / divisor, suffix ? suffix->exponent : 0);
    quantity->unit = suffix ? suffix->unit : UNIT_NONE;
    return true;
}

bool parse_quantity(const char *string, enum unit unit, double *value, struct error *error)
{
    const char *cursor = string + (string[0] == '-' || string[0] == '+');
    struct quantity quantity;
    if (!isdigit((unsigned char)cursor[cursor[0] == '.']))
        return reject_rest(string, "", units[unit].example, error);
    if (!scan_fraction(&cursor, &quantity, error))
        return false;
    enum unit typed = unit == UNIT_FPS ? UNIT_HERTZ : unit;
    if (*cursor || (quantity.unit != UNIT_NONE && quantity.unit != typed))
        return reject_rest(string, cursor, units[unit].example, error);
    bool needs_unit = unit == UNIT_SECONDS || unit == UNIT_VOLTS;
    if (needs_unit && quantity.unit == UNIT_NONE && quantity.value != 0)
        return fail(error, STATUS_USAGE, "'%.40s' has no unit\ngive %s", string,
                    units[unit].example);
    *value = string[0] == '-' ? -quantity.value : quantity.value;
    return true;
}

static struct shown show(double value, enum unit unit, int digits)
{
    const struct suffix *fitting = NULL;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        if (suffixes[i].unit != unit || (fitting && fitting->exponent == suffixes[i].exponent))
            continue;
        fitting = &suffixes[i];
        if (value == 0 ? fitting->exponent == 0 : fabs(value) >= scaled(1, fitting->exponent))
            break;
    }
    double number = fitting ? scaled(value, -fitting->exponent) : value;
    bool whole = number == floor(number) && fabs(number) < 1e15;
    struct shown shown;
    snprintf(shown.text, sizeof shown.text, "%.*g%s", whole ? 15 : digits, number + 0.0,
             fitting ? fitting->text : "");
    return shown;
}

struct shown show_quantity(double value, enum unit unit)
{
    return show(value, unit, 8);
}

struct shown show_rounded(double value, enum unit unit)
{
    return show(value, unit, 5);
}
