#include "base/suggest.h"

#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static bool alike(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/*
 * Insertions, deletions, changes and swaps of neighbours, or any number over `limit` if that many
 * are not enough. Both strings fit a suggestion.
 */
static unsigned edit_distance(const char *a, const char *b, unsigned limit)
{
    size_t a_length = strlen(a);
    size_t b_length = strlen(b);
    if (a_length > b_length + limit || b_length > a_length + limit)
        return limit + 1;
    unsigned rows[3][LONGEST_SUGGESTION] = {{0}};
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = (unsigned)j;
    for (size_t i = 1; i <= a_length; i++) {
        unsigned *row = rows[i % 3];
        const unsigned *above = rows[(i + 2) % 3];
        const unsigned *two_above = rows[(i + 1) % 3];
        row[0] = (unsigned)i;
        unsigned nearest = row[0];
        for (size_t j = 1; j <= b_length; j++) {
            unsigned change = above[j - 1] + (alike(a[i - 1], b[j - 1]) ? 0 : 1);
            row[j] = least(change, least(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                row[j] = least(row[j], two_above[j - 2] + 1);
            nearest = least(nearest, row[j]);
        }
        if (nearest > limit)
            return nearest;
    }
    return rows[a_length % 3][b_length];
}

void suggest(struct suggestions *suggestions, const char *name)
{
    size_t length = strlen(suggestions->typed);
    if (length >= LONGEST_SUGGESTION || strlen(name) >= LONGEST_SUGGESTION)
        return;
    unsigned limit = (unsigned)length / 3 + 1;
    unsigned distance = edit_distance(suggestions->typed, name, limit);
    if (length >= 3 && strcasestr(name, suggestions->typed))
        distance = least(distance, limit);
    if (distance > limit)
        return;

    struct suggestion *best = suggestions->best;
    size_t place = 0;
    for (; place < suggestions->count && best[place].distance <= distance; place++)
        if (same_name(best[place].name, name))
            return;
    if (place == MOST_SUGGESTIONS)
        return;
    if (suggestions->count < MOST_SUGGESTIONS)
        suggestions->count++;
    memmove(&best[place + 1], &best[place], (suggestions->count - place - 1) * sizeof *best);
    snprintf(best[place].name, sizeof best[place].name, "%s", name);
    best[place].distance = distance;
}

bool suggestions_add_to(const struct suggestions *suggestions, struct error *error)
{
    AUTO_TEXT struct text names = {0};
    for (size_t i = 0; i < suggestions->count; i++) {
        /* Beside a near miss, distant names are noise. */
        if (suggestions->best[i].distance <= suggestions->best[0].distance + 2)
            text_list(&names, ", ", "%s", suggestions->best[i].name);
    }
    if (names.length)
        error_add(error, "did you mean %s?", text_string(&names));
    return names.length > 0;
}
