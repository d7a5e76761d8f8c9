#include "profile/reading.h"

#include "profile/store.h"

#include <stdio.h>
#include <string.h>

/* In expressions: a state that is no choice is not "off" either. */
static const double custom_number = -1;

bool control_read(const struct control *control, const struct scope *scope, struct reading *reading,
                  struct error *error)
{
    *reading = (struct reading){.control = control};
    for (size_t i = 0; i < control->part_count; i++)
        if (!expr_eval(control->parts[i].get, scope, &reading->numbers[i], error))
            return false;
    for (size_t i = 0; i < control->choice_count && !reading->choice; i++) {
        const struct choice *choice = &control->choices[i];
        double matches = 0;
        if (!choice->alias && !expr_eval(choice->test, scope, &matches, error))
            return false;
        reading->choice = matches != 0 ? choice : NULL;
    }
    if (control->choice_count)
        reading->numbers[0] = reading->choice ? reading->choice->number : custom_number;
    return true;
}

bool number_in_choice(const struct control *control, const char *text, double *number)
{
    struct error ignored;
    if (parse_quantity(text, control->unit ? control->unit : UNIT_HERTZ, number, &ignored))
        return true;
    struct quantity factor;
    if (!scan_quantity(&text, &factor, &ignored) || factor.unit || !same_name(text, "x"))
        return false;
    *number = factor.value;
    return true;
}

static bool is_among(const char *word, const char *const *words)
{
    while (*words && !same_name(*words, word))
        words++;
    return *words != NULL;
}

static bool means_the_same(const struct control *control, const char *a, const char *b)
{
    static const char *const on[] = {"on", "yes", "true", "1", "enable", "enabled", NULL};
    static const char *const off[] = {"off",     "no",       "false", "0",
                                      "disable", "disabled", "none",  NULL};
    double a_number;
    double b_number;
    if (number_in_choice(control, a, &a_number))
        return number_in_choice(control, b, &b_number) && a_number == b_number;
    return (is_among(a, on) && is_among(b, on)) || (is_among(a, off) && is_among(b, off));
}

static bool parse_choice(const struct control *control, const char *text, struct reading *reading,
                         struct error *error)
{
    for (size_t i = 0; i < control->choice_count && !reading->choice; i++)
        if (same_name(control->choices[i].name, text))
            reading->choice = &control->choices[i];
    for (size_t i = 0; i < control->choice_count && !reading->choice; i++)
        if (means_the_same(control, control->choices[i].name, text))
            reading->choice = &control->choices[i];
    if (reading->choice) {
        reading->numbers[0] = reading->choice->number;
        return true;
    }
    AUTO_TEXT struct text all = {0};
    for (size_t i = 0; i < control->choice_count; i++)
        text_list(&all, ", ", "%s", control->choices[i].name);
    return fail(error, STATUS_USAGE, "%s cannot be '%.60s'\nit takes %s", control->name, text,
                text_string(&all));
}

/* Where the number that starts `text` ends. The x of a leading 0x is not the x of 640x480. */
static char *find_separator(char *text, const char *separator)
{
    if (!separator[0])
        return strchr(text, '\0');
    char *after_hex = after_prefix(text, "0x") ? strcasestr(text + 2, separator) : NULL;
    return after_hex ? after_hex : strcasestr(text + (text[0] != '\0'), separator);
}

static bool match_pattern(const struct control *control, const char *text, struct reading *reading,
                          struct error *error)
{
    AUTO_FREE char *pattern = xstrdup(control->pattern);
    char *separators = pattern;
    const char *start = after_prefix(text, strsep(&separators, "#"));
    if (!start)
        return false;
    AUTO_FREE char *copy = xstrdup(start);
    char *rest = copy;
    for (size_t i = 0; i < control->part_count; i++) {
        const char *separator = strsep(&separators, "#");
        char *end = find_separator(rest, separator);
        if (end)
            *end = '\0';
        if (!parse_quantity(trim(rest), control->unit, &reading->numbers[i], error))
            return false;
        if (!end) {
            reading->omitted = control->part_count - 1 - i;
            return reading->omitted && reading->omitted <= control->optional_count;
        }
        rest = end + strlen(separator);
    }
    return *rest == '\0';
}

static bool parse_numbers(const struct control *control, const char *text, struct reading *reading,
                          struct error *error)
{
    AUTO_TEXT struct text shorthands = {0};
    const char *value = text;
    reading->full = control->takes_full && same_name(text, "full");
    if (reading->full)
        return true;
    if (control->takes_full)
        text_add(&shorthands, "full");
    for (size_t i = 0; i < control->shorthand_count; i++) {
        if (same_name(control->shorthands[i].name, text))
            value = control->shorthands[i].value;
        text_list(&shorthands, ", ", "%s", control->shorthands[i].name);
    }
    if (strcmp(control->pattern, "#") == 0) {
        if (parse_quantity(value, control->unit, &reading->numbers[0], error))
            return true;
        error_prefix(error, "%s", control->name);
    } else {
        if (match_pattern(control, value, reading, error))
            return true;
        error_set(error, STATUS_USAGE,
                  "%s cannot be '%.60s'\nit takes %s, with a number for each #", control->name,
                  text, control->pattern);
        if (control->optional_count)
            error_add(error, "the last %zu may be left out", control->optional_count);
    }
    if (shorthands.length)
        error_add(error, "it also takes %s", text_string(&shorthands));
    return false;
}

bool control_parse(const struct control *control, const char *text, struct reading *reading,
                   struct error *error)
{
    *reading = (struct reading){.control = control};
    AUTO_FREE char *copy = xstrdup(text);
    return (control->choice_count ? parse_choice : parse_numbers)(control, trim(copy), reading,
                                                                  error);
}

struct label reading_label(const struct reading *reading)
{
    const struct control *control = reading->control;
    AUTO_TEXT struct text text = {0};
    if (control->choice_count) {
        text_add(&text, "%s", reading->choice ? reading->choice->name : "custom");
    } else {
        const double *number = reading->numbers;
        for (const char *at = control->pattern; *at; at++) {
            if (*at == '#')
                text_add(&text, "%s", show_quantity(*number++, control->unit).text);
            else
                text_append(&text, at, 1);
        }
    }
    struct label label;
    snprintf(label.text, sizeof label.text, "%s", text_string(&text));
    return label;
}

unsigned control_uses(const struct control *control)
{
    return expr_uses(control->expr);
}

void control_each_bits(const struct control *control, enum context context,
                       void (*visit)(void *user, struct bits bits), void *user)
{
    expr_each_bits(control->expr, context, visit, user);
}
