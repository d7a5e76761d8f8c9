#include "cli/options.h"

#include "base/suggest.h"
#include "base/units.h"
#include "cli/command.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(OPTION_COUNT <= 64, "a command's options are bits of a uint64_t");

static const double longest_timeout = 86400;

const struct option options[OPTION_COUNT] = {
    [SETTING_BUS] = {"bus", 'b', "BUS",
                     "1, /dev/i2c-1, an adapter's name, sim:SENSOR, or a saved dump"},
    [SETTING_ADDRESS] = {"address", 'a', "ADDRESS", "the sensor's address; else it is searched"},
    [SETTING_SENSOR] = {"sensor", 's', "PROFILE", "a profile's name or path; else identified"},
    [SETTING_CLOCK] = {"clock", 0, "FREQUENCY", "CLKIN, such as 27MHz; else the nominal one"},
    [SETTING_RESET_GPIO] = {"reset-gpio", 0, "LINE", "RESET#: gpiochip0:17, or a line's name"},
    [SETTING_STANDBY_GPIO] = {"standby-gpio", 0, "LINE", "STANDBY; add :inverted for an inverter"},
    [SETTING_OE_GPIO] = {"oe-gpio", 0, "LINE", "OE#, which lets the sensor drive its port"},
    [SETTING_CAPTURE] = {"capture", 0, "SOURCE", "a V4L2 node, file, FIFO or device, or -"},
    [SETTING_BENCH] = {"bench", 0, "FILE", "a YAML file that holds these options"},

    [OPTION_JSON] = {"json", 0, NULL, "print one JSON object"},
    [OPTION_DRY_RUN] = {"dry-run", 'n', NULL, "only print writes and pin changes"},
    [OPTION_TRACE] = {"trace", 0, NULL, "print each transfer on stderr"},
    [OPTION_FORCE] = {"force", 'f', NULL, "go on past a driver, a wrong version or a rule"},
    [OPTION_QUIET] = {"quiet", 'q', NULL, "print no notes, and no report of what was done"},
    [OPTION_HELP] = {"help", 'h', NULL, "print help, also for a command"},
    [OPTION_VERSION] = {"version", 0, NULL, "print the version"},

    [OPTION_ALL] = {"all", 0, NULL, "leave nothing out"},
    [OPTION_PAGE] = {"page", 0, "PAGE", "the page of addresses that are given without one"},
    [OPTION_CHANGED] = {"changed", 0, NULL, "only what differs from its known default"},
    [OPTION_WATCH] = {"watch", 0, NULL, "print changes as they happen, until Ctrl-C"},
    [OPTION_INTERVAL] = {"interval", 0, "TIME", "between polls; else 200ms"},
    [OPTION_CONTEXT] = {"context", 0, "a|b", "the context to act on"},
    [OPTION_SOFT] = {"soft", 0, NULL, "by register"},
    [OPTION_HARD] = {"hard", 0, NULL, "by pin"},
    [OPTION_HOLD] = {"hold", 0, NULL, "keep the lines at their levels until Ctrl-C"},
    [OPTION_OUTPUT] = {"output", 'o', "FILE", "where to write; - is standard output"},
    [OPTION_SET] = {"set", 0, "NAME=VALUE", "write this once the stream is on; may repeat"},
    [OPTION_SKIP] = {"skip", 0, "N", "drop N frames first"},
    [OPTION_TIMEOUT] = {"timeout", 0, "TIME", "how long to wait, such as 5s"},
    [OPTION_AS] = {"as", 0, "KIND", "the kind of output; the manual lists them"},
    [OPTION_COUNT_FRAMES] = {"count", 0, "N", "take N frames; 0 for all, until Ctrl-C"},
    [OPTION_QUALITY] = {"quality", 0, "N", "of JPEG, from 1 to 100; else 90"},
    [OPTION_DEVELOP] = {"develop", 0, "auto|none", "raw frames: none is the demosaic alone"},
    [OPTION_SIZE] = {"size", 0, "WxH", "of the frames, in pixels"},
    [OPTION_FORMAT] = {"format", 0, "FORMAT", "such as uyvy or grbg10, or a V4L2 fourcc"},
    [OPTION_STRIDE] = {"stride", 0, "BYTES", "from one row to the next, if they are padded"},
    [OPTION_RANGE] = {"range", 0, "full|limited", "of YCbCr; else limited"},
    [OPTION_CODES] = {"codes", 0, NULL, "find frames and their size by embedded sync codes"},
    [OPTION_STATS] = {"stats", 0, NULL, "print levels, sharpness and a histogram"},
    [OPTION_PREVIEW] = {"preview", 0, NULL, "draw the frame in the terminal"},
    [OPTION_RUN] = {"run", 0, "FILE|PRESET", "run this once the stream is on"},
    [OPTION_PRESET] = {"preset", 0, "NAME", "the part of a vendor's file to run"},
    [OPTION_TAP] = {"tap", 0, NULL, "print the checks as TAP"},
    [OPTION_JUNIT] = {"junit", 0, "FILE", "write the checks as JUnit XML"},
    [OPTION_RESET] = {"reset", 0, NULL, "reset the sensor first"},
    [OPTION_REPORT] = {"report", 0, "FILE", "save all that a bug report needs"},
};

bool option_suits_script(int id)
{
    if (id < FIRST_COMMAND_OPTION)
        return id == OPTION_FORCE || id == OPTION_QUIET;
    return id != OPTION_HOLD && id != OPTION_WATCH && id != OPTION_TAP && id != OPTION_JUNIT;
}

struct words {
    char *const *next;
    size_t left;
};

void invocation_free(struct invocation *invocation)
{
    free(invocation->operands);
    free(invocation->sets);
}

static const char *take_word(struct words *words)
{
    if (!words->left)
        return NULL;
    words->left--;
    return *words->next++;
}

/* `attached` is the value in "--bus=1" or "-b1", or NULL. */
static bool store(struct invocation *invocation, int id, const char *attached, struct words *words,
                  struct error *error)
{
    const struct option *option = &options[id];
    if (!option->argument && attached)
        return fail(error, STATUS_USAGE, "--%s takes no value", option->name);
    const char *value = !option->argument ? "" : attached ? attached : take_word(words);
    if (!value)
        return fail(error, STATUS_USAGE, "--%s needs a value: %s\nthat is %s", option->name,
                    option->argument, command_option_help(invocation->command, id));
    invocation->values[id] = value;
    if (id == OPTION_SET)
        *APPEND(invocation->sets, invocation->set_count) = value;
    return true;
}

static bool parse_long(struct invocation *invocation, const char *word, struct words *words,
                       struct error *error)
{
    const char *equals = strchr(word, '=');
    AUTO_FREE char *typed = xstrndup(word, equals ? (size_t)(equals - word) : strlen(word));
    for (int id = 0; id < OPTION_COUNT; id++)
        if (same_name(typed + 2, options[id].name))
            return store(invocation, id, equals ? equals + 1 : NULL, words, error);

    struct suggestions suggestions = {.typed = typed};
    for (int id = 0; id < OPTION_COUNT; id++) {
        AUTO_FREE char *name = xasprintf("--%s", options[id].name);
        suggest(&suggestions, name);
    }
    error_set(error, STATUS_USAGE, "unknown option '%s'", typed);
    if (!suggestions_add_to(&suggestions, error))
        error_add(error, "'imagerctl --help' lists the options");
    return false;
}

static bool parse_letters(struct invocation *invocation, const char *word, struct words *words,
                          struct error *error)
{
    for (const char *letter = word + 1; *letter; letter++) {
        int id = 0;
        while (id < OPTION_COUNT && options[id].letter != *letter)
            id++;
        if (id == OPTION_COUNT)
            return fail(error, STATUS_USAGE,
                        "unknown option in '%s'\n'imagerctl --help' lists the options", word);
        bool takes_rest = options[id].argument && letter[1];
        if (!store(invocation, id, takes_rest ? letter + 1 : NULL, words, error))
            return false;
        if (takes_rest)
            break;
    }
    return true;
}

static bool parse_operand(struct invocation *invocation, const char *word, struct error *error)
{
    if (invocation->command) {
        *APPEND(invocation->operands, invocation->operand_count) = word;
        return true;
    }
    if (same_name(word, "help")) {
        invocation->values[OPTION_HELP] = "";
        return true;
    }
    invocation->command = command_find(word, error);
    return invocation->command != NULL;
}

static bool check_against_command(const struct invocation *invocation, struct error *error)
{
    const struct command *command = invocation->command;
    if (!command)
        return fail(error, STATUS_USAGE, "no command is given\n'imagerctl --help' lists them");
    for (int id = FIRST_COMMAND_OPTION; id < OPTION_COUNT; id++)
        if (invocation->values[id] && !(command->options & TAKES(id)))
            return fail(error, STATUS_USAGE, "%s does not take --%s\nsee 'imagerctl %s --help'",
                        command->name, options[id].name, command->name);
    if (invocation->operand_count < command->least_operands)
        return fail(error, STATUS_USAGE, "%s needs more\nusage: imagerctl %s %s", command->name,
                    command->name, command->operands);
    if (invocation->operand_count > command->most_operands)
        return fail(error, STATUS_USAGE, "%s does not expect '%s'\nusage: imagerctl %s %s",
                    command->name, invocation->operands[command->most_operands], command->name,
                    command->operands);
    return true;
}

bool invocation_parse(struct invocation *invocation, char *const *all, size_t count,
                      struct error *error)
{
    struct words words = {all, count};
    bool understood = true;
    bool options_ended = false;
    /* Going on after a fault still finds --json, so that the fault is reported as asked. */
    struct error later;
    for (const char *word; (word = take_word(&words));) {
        struct error *into = understood ? error : &later;
        bool is_option =
            !options_ended && word[0] == '-' && (isalpha((unsigned char)word[1]) || word[1] == '-');
        if (is_option && strcmp(word, "--") == 0)
            options_ended = true;
        else if (is_option && word[1] == '-')
            understood &= parse_long(invocation, word, &words, into);
        else if (is_option)
            understood &= parse_letters(invocation, word, &words, into);
        else
            understood &= parse_operand(invocation, word, into);
    }
    if (!understood)
        return false;
    return invocation->values[OPTION_HELP] || invocation->values[OPTION_VERSION] ||
           check_against_command(invocation, error);
}

bool option_number(const struct invocation *invocation, enum option_id id, long least, long most,
                   long *value, struct error *error)
{
    const char *text = invocation->values[id];
    uint32_t number;
    if (!text)
        return true;
    if (!parse_unsigned(text, &number, error))
        return fail_prefix(error, "--%s", options[id].name);
    if (number < (unsigned long)least || number > (unsigned long)most)
        return fail(error, STATUS_USAGE, "--%s takes %ld to %ld, not %s", options[id].name, least,
                    most, text);
    *value = (long)number;
    return true;
}

bool option_seconds(const struct invocation *invocation, enum option_id id, double *value,
                    struct error *error)
{
    const char *text = invocation->values[id];
    if (!text)
        return true;
    if (!parse_quantity(text, UNIT_SECONDS, value, error))
        return fail_prefix(error, "--%s", options[id].name);
    if (*value <= 0 || *value > longest_timeout)
        return fail(error, STATUS_USAGE, "--%s takes a time above 0 and up to a day, not %s",
                    options[id].name, text);
    return true;
}
