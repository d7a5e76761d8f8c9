#include "cli/complete.h"

#include "cli/offers.h"
#include "script/savedbus.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    NO_OPTION = -1
};

/* A line that is still being typed is seldom right, and the parser keeps what it understood. */
static void parse_loosely(struct invocation *invocation, char *const *words, size_t count)
{
    struct error error;
    bool understood = invocation_parse(invocation, words, count, &error);
    (void)understood;
}

/* The option whose value lies in `word`, as in "1", "-b1" and "--bus=1". */
static int option_valued_by(const struct invocation *invocation, const char *word)
{
    for (int id = 0; id < OPTION_COUNT; id++)
        for (size_t i = 0, length = strlen(word); options[id].argument && i <= length; i++)
            if (invocation->values[id] == word + i)
                return id;
    return NO_OPTION;
}

/* The shells pass words as they are typed, and ~/ is how people name their own files. */
static char *expand_home(struct arena *arena, char *word)
{
    const char *home = getenv("HOME");
    if (!home || !after_prefix(word, "~/"))
        return word;
    AUTO_FREE char *path = xasprintf("%s%s", home, word + 1);
    return arena_strdup(arena, path);
}

static bool add_profile(struct offers *offers, const char *which, struct error *error)
{
    const struct profile *profile = catalog_profile(offers->catalog, which, error);
    if (profile)
        *APPEND(offers->profiles, offers->profile_count) = profile;
    return profile != NULL;
}

/* Opening a simulated board would create its state, so only its name is read. */
static bool find_profiles(struct offers *offers, struct board *board, struct error *error)
{
    const char *bus = board->bench.values[SETTING_BUS];
    const char *spec = bus ? after_prefix(bus, "sim:") : NULL;
    if (spec && !board->bench.values[SETTING_SENSOR]) {
        for (char *rest = arena_strdup(&offers->arena, spec); rest;) {
            char *item = strsep(&rest, ",");
            sim_cut_address(item);
            if (!add_profile(offers, trim(item), error))
                return false;
        }
        return true;
    }
    const struct profile *profile;
    if (!board_named_profile(board, &profile, error))
        return false;
    if (profile)
        *APPEND(offers->profiles, offers->profile_count) = profile;
    return true;
}

static void offer_options(struct offers *offers)
{
    const struct command *command = offers->invocation->command;
    for (int id = 0; id < OPTION_COUNT; id++) {
        if (id >= FIRST_COMMAND_OPTION && !(command && command->options & TAKES(id)))
            continue;
        const char *help = command_option_help(command, id);
        offer(offers, help, "--%s", options[id].name);
        if (options[id].letter)
            offer(offers, help, "-%c", options[id].letter);
    }
}

static void offer_commands(struct offers *offers)
{
    const struct command *command;
    for (size_t i = 0; (command = command_at(i)); i++)
        offer(offers, command->summary, "%s", command->name);
}

/* `so_far` ends with the word at the cursor, which holds the value of `option` if there is one. */
static void offer_all(struct offers *offers, const struct invocation *so_far, int option)
{
    if (option != NO_OPTION) {
        offers->typed = so_far->values[option];
        /* The NAME of --preset is one of a vendor's file, not of a profile. */
        if (option != OPTION_PRESET)
            offer_usage(offers, options[option].argument, NULL, 0);
    } else if (offers->word[0] == '-') {
        offer_options(offers);
    } else if (so_far->operand_count) {
        offer_usage(offers, so_far->command->operands, so_far->operands, so_far->operand_count - 1);
    } else {
        offer_commands(offers);
    }
}

void complete(char *const *arguments, size_t count)
{
    struct error ignored;
    uint32_t cursor;
    if (!count || !parse_unsigned(arguments[0], &cursor, &ignored) || cursor >= count - 1)
        return;
    char *const *words = arguments + 1;
    AUTO_INVOCATION struct invocation so_far = {0};
    parse_loosely(&so_far, words, cursor + 1);
    int option = option_valued_by(&so_far, words[cursor]);

    CLEANUP(offers_free) struct offers offers = {.word = words[cursor], .typed = words[cursor]};
    char **others = arena_alloc(&offers.arena, count, sizeof *others);
    size_t other_count = 0;
    for (size_t i = 0; i < count - 1; i++)
        if (i != cursor || option != NO_OPTION)
            others[other_count++] = expand_home(&offers.arena, words[i]);
    AUTO_INVOCATION struct invocation whole = {0};
    parse_loosely(&whole, others, other_count);
    if (option != NO_OPTION)
        whole.values[option] = ""; /* half typed, and about to replace the bench's */

    CLEANUP(board_free)
    struct board board = {.open_saved = savedbus_open, .saved_page = whole.values[OPTION_PAGE]};
    if (!board_init(&board, whole.values, &ignored))
        return;
    offers.invocation = &whole;
    offers.catalog = board.catalog;
    if (!find_profiles(&offers, &board, &ignored))
        return;
    offer_all(&offers, &so_far, option);
    AUTO_SCREEN struct screen out = screen_on(STDOUT_FILENO);
    text_add(&out.text, "%s", text_string(&offers.lines));
    screen_flush_or_drop(&out);
}
