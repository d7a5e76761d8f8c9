#include "cli/offers.h"

#include <stdlib.h>
#include <string.h>

void offers_free(struct offers *offers)
{
    free((void *)offers->profiles);
    text_free(&offers->lines);
    table_free(&offers->seen);
    arena_free(&offers->arena);
}

/* Else it could pass for more lines of the answer, or steer the terminal. */
static bool is_plain(const char *word)
{
    AUTO_TEXT struct text printable = {0};
    text_add_printable(&printable, word);
    return !strpbrk(word, "\t\n") && strcmp(word, text_string(&printable)) == 0;
}

static void add_first_sentence(struct text *lines, const char *description)
{
    AUTO_FREE char *sentence = xstrndup(description, strcspn(description, "\t\n"));
    char *stop = strstr(sentence, ". ");
    if (stop)
        stop[1] = '\0';
    text_add_printable(lines, sentence);
}

void offer(struct offers *offers, const char *description, const char *format, ...)
{
    AUTO_TEXT struct text word = {0};
    size_t kept = (size_t)(offers->typed - offers->word);
    text_add(&word, "%.*s", (int)kept, offers->word);
    va_list arguments;
    va_start(arguments, format);
    text_vadd(&word, format, arguments);
    va_end(arguments);
    if (word.length == kept || !after_prefix(word.bytes, offers->word) || !is_plain(word.bytes))
        return;
    const char *lasting = arena_strdup(&offers->arena, word.bytes);
    if (table_add(&offers->seen, lasting, lasting))
        return;
    text_add(&offers->lines, "%s\t", lasting);
    add_first_sentence(&offers->lines, description ? description : "");
    text_add(&offers->lines, "\n");
}

void offer_files(struct offers *offers)
{
    AUTO_FREE char *kept = xstrndup(offers->word, (size_t)(offers->typed - offers->word));
    if (is_plain(kept))
        text_add(&offers->lines, "\t%s\n", kept);
}

const struct profile *offers_profile(struct offers *offers, size_t index)
{
    const char *const *paths;
    size_t count = offers->profile_count ? 0 : catalog_paths(offers->catalog, &paths);
    for (size_t i = 0; i < count; i++) {
        struct error ignored;
        const struct profile *profile = catalog_profile(offers->catalog, paths[i], &ignored);
        if (profile)
            *APPEND(offers->profiles, offers->profile_count) = profile;
    }
    return index < offers->profile_count ? offers->profiles[index] : NULL;
}
