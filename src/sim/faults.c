#include "sim/faults.h"

#include "base/suggest.h"
#include "base/text.h"
#include "base/units.h"
#include "pins/pins.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LAST_LINE = MOST_DATA_LINES - 1
};

struct entry {
    struct fault_name name;
    /* Takes the items that it knows from `*rest`, a list between commas. NULL for no argument. */
    bool (*parse)(const struct entry *entry, char **rest, struct fault *fault);
    double least, most; /* of the number, where there is one */
    enum unit unit;
    bool adds_up;
};

static bool take_whole(const struct entry *entry, char **rest, int *number)
{
    const char *item = strsep(rest, ",");
    struct error ignored;
    uint32_t size;
    if (!item || !parse_unsigned(item + (*item == '+' || *item == '-'), &size, &ignored) ||
        size > INT_MAX)
        return false;
    *number = *item == '-' ? -(int)size : (int)size;
    return *number >= entry->least && *number <= entry->most;
}

static bool take_word(char **rest, const char *word)
{
    const char *end = *rest ? after_prefix(*rest, word) : NULL;
    return end && (!*end || *end == ',') && strsep(rest, ",");
}

static bool whole(const struct entry *entry, char **rest, struct fault *fault)
{
    return take_whole(entry, rest, &fault->number);
}

static bool offset(const struct entry *entry, char **rest, struct fault *fault)
{
    return whole(entry, rest, fault) && fault->number != 0;
}

static bool mains(const struct entry *entry, char **rest, struct fault *fault)
{
    return whole(entry, rest, fault) &&
           (fault->number == entry->least || fault->number == entry->most);
}

static bool two_lines(const struct entry *entry, char **rest, struct fault *fault)
{
    return whole(entry, rest, fault) && take_whole(entry, rest, &fault->second) &&
           fault->number != fault->second;
}

static bool short_circuit(const struct entry *entry, char **rest, struct fault *fault)
{
    bool valid = two_lines(entry, rest, fault);
    fault->options = take_word(rest, "or") ? SHORTED_OR : 0;
    return valid;
}

static bool amount(const struct entry *entry, char **rest, struct fault *fault)
{
    struct error ignored;
    return parse_quantity(strsep(rest, ","), entry->unit, &fault->amount, &ignored) &&
           fault->amount >= entry->least && fault->amount <= entry->most;
}

static bool driver_name(const struct entry *entry, char **rest, struct fault *fault)
{
    (void)entry;
    (void)fault;
    const char *name = strsep(rest, ",");
    return *name && !name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                       "0123456789_-.")];
}

static bool pin_name(const struct entry *entry, char **rest, struct fault *fault)
{
    (void)entry;
    static const char *const names[] = {
        [PIN_RESET] = "reset", [PIN_STANDBY] = "standby", [PIN_OE] = "oe"};
    for (fault->number = 0; fault->number < PIN_COUNT; fault->number++)
        if (take_word(rest, names[fault->number]))
            return true;
    return false;
}

static bool failure(const struct entry *entry, char **rest, struct fault *fault)
{
    bool valid = whole(entry, rest, fault);
    fault->second = 1;
    if (*rest && **rest >= '0' && **rest <= '9')
        valid &= take_whole(entry, rest, &fault->second);
    for (;;) {
        if (take_word(rest, "after"))
            fault->options |= FAIL_AFTER;
        else if (take_word(rest, "onwards"))
            fault->options |= FAIL_ONWARDS;
        else
            return valid;
    }
}

static bool signal_at(const struct entry *entry, char **rest, struct fault *fault)
{
    static const struct {
        const char *name;
        int number;
    } signals[] = {{"INT", SIGINT},   {"TERM", SIGTERM}, {"HUP", SIGHUP},
                   {"QUIT", SIGQUIT}, {"PIPE", SIGPIPE}, {"KILL", SIGKILL}};
    if (!whole(entry, rest, fault) || !*rest)
        return false;
    if (after_prefix(*rest, "SIG"))
        *rest += strlen("SIG");
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        fault->second = signals[i].number;
        if (take_word(rest, signals[i].name))
            return true;
    }
    return false;
}

#define PLAIN(word, help)          \
    {                              \
        .name = { word, "", help } \
    }
#define TAKING(word, argument, help, ...)                    \
    {                                                        \
        .name = {word, argument, help}, .parse = __VA_ARGS__ \
    }
#define WITHIN(first, last) .least = (first), .most = (last)
#define DATA_LINES WITHIN(0, LAST_LINE), .adds_up = true

static const struct entry entries[FAULT_KINDS] = {
    [FAULT_STUCK_LOW] = TAKING("stuck-low", "N", "data line N is always 0", whole, DATA_LINES),
    [FAULT_STUCK_HIGH] = TAKING("stuck-high", "N", "data line N is always 1", whole, DATA_LINES),
    [FAULT_SHORTED] = TAKING("shorted", "A,B[,or]", "two data lines both carry their AND, or OR",
                             short_circuit, DATA_LINES),
    [FAULT_SWAPPED] =
        TAKING("swapped", "A,B", "two data lines are exchanged", two_lines, DATA_LINES),
    [FAULT_REVERSED] = PLAIN("reversed", "the data lines are in reverse order"),
    [FAULT_SHIFTED] = TAKING("shifted", "+1|+2|-1|-2", "each bit arrives that many lines higher",
                             offset, WITHIN(-2, 2)),
    [FAULT_LUMA_CHROMA] = PLAIN("luma-chroma", "YCbCr has its luma and chroma bytes exchanged"),
    [FAULT_BYTE_SLIP] = PLAIN("byte-slip", "the first byte of each frame is missed"),
    [FAULT_LINE_LENGTH] = TAKING("line-length", "N", "rows are N pixels longer, or -N shorter",
                                 offset, WITHIN(-1024, 1024)),
    [FAULT_FROZEN] = PLAIN("frozen", "the bridge repeats its first frame"),
    [FAULT_BLACK] = PLAIN("black", "no light reaches the sensor"),
    [FAULT_SATURATED] = PLAIN("saturated", "far too much light reaches the sensor"),
    [FAULT_FLICKER] =
        TAKING("flicker", "50|60", "the lamp runs on mains of that rate", mains, WITHIN(50, 60)),
    [FAULT_DRIFTING] = PLAIN("drifting", "the brightness never settles"),
    [FAULT_NO_FRAMES] = PLAIN("no-frames", "nothing reaches the bridge"),
    [FAULT_DROPS] = TAKING("drops", "N", "every Nth frame is lost", whole, WITHIN(2, 1e6)),
    [FAULT_NOISE] =
        TAKING("noise", "SIGMA", "sensor noise, in 255ths of full scale", amount, WITHIN(0, 255)),
    [FAULT_CLOCK] = TAKING("clock", "RATE", "the true CLKIN, whatever --clock says", amount,
                           WITHIN(1e5, 1e9), .unit = UNIT_HERTZ),
    [FAULT_NO_CLOCK] = PLAIN("no-clock", "without CLKIN, no sensor answers"),
    [FAULT_HELD_IN_RESET] = PLAIN("held-in-reset", "RESET# stays asserted"),
    [FAULT_HELD_IN_STANDBY] = PLAIN("held-in-standby", "STANDBY stays asserted"),
    [FAULT_OUTPUTS_OFF] = PLAIN("outputs-off", "OE# is never asserted"),
    [FAULT_OTHER_STRAP] = PLAIN("other-strap", "the sensor is at its other address"),
    [FAULT_OTHER_CHIP] = TAKING("other-chip", "ADDRESS", "a thermometer, which counts its writes",
                                whole, WITHIN(0x08, 0x77)),
    [FAULT_SWAPPED_ID] = PLAIN("swapped-id", "the chip ID reads with its bytes exchanged"),
    [FAULT_CHIP_ID] = TAKING("chip-id", "ID", "the chip ID reads so", whole, WITHIN(0, 0xFFFF)),
    [FAULT_DRIVER] =
        TAKING("driver", "NAME", "that kernel driver is bound to the sensor", driver_name),
    [FAULT_BUSY_LINE] = TAKING("busy-line", "reset|standby|oe", "another program holds that line",
                               pin_name, .adds_up = true),
    [FAULT_NO_ADAPTER] = PLAIN("no-adapter", "the I2C adapter does not exist"),
    [FAULT_NO_PERMISSION] = PLAIN("no-permission", "the user may not open the I2C adapter"),
    [FAULT_FLAKY_READS] = TAKING("flaky-reads", "PERCENT", "that share of reads has a wrong bit",
                                 amount, WITHIN(0, 100), .unit = UNIT_PERCENT),
    [FAULT_FLAKY_BUS] = TAKING("flaky-bus", "PERCENT", "that share of transfers gets no answer",
                               amount, WITHIN(0, 100), .unit = UNIT_PERCENT),
    [FAULT_STUCK_BIT] =
        TAKING("stuck-bit", "N", "bit N of register writes arrives as 0", whole, WITHIN(0, 15)),
    [FAULT_FAIL_TRANSFER] =
        TAKING("fail-transfer", "N[,COUNT][,after][,onwards]",
               "each process's Nth transfer fails, or COUNT from there", failure, WITHIN(1, 1e7)),
    [FAULT_SIGNAL] = TAKING("signal", "N,SIGNAME",
                            "INT, TERM, HUP, QUIT, PIPE or KILL comes at the Nth transfer or frame",
                            signal_at, WITHIN(1, 1e7)),
    [FAULT_SLOW] = TAKING("slow", "TIME", "each transfer takes that long", amount, WITHIN(0, 10),
                          .unit = UNIT_SECONDS),
};

const struct fault_name *sim_fault_at(size_t index)
{
    return index < FAULT_KINDS ? &entries[index].name : NULL;
}

static bool refuse_name(const char *name, const char *text, struct error *error)
{
    struct suggestions suggestions = {.typed = name};
    AUTO_TEXT struct text all = {0};
    for (size_t i = 0; i < FAULT_KINDS; i++) {
        suggest(&suggestions, entries[i].name.name);
        text_list(&all, ", ", "%s", entries[i].name.name);
    }
    error_set(error, STATUS_USAGE, "there is no fault '%.100s'", text);
    suggestions_add_to(&suggestions, error);
    return fail_add(error, "the faults are %s, and none", text_string(&all));
}

static bool refuse_argument(const struct entry *entry, const char *text, struct error *error)
{
    const struct fault_name *name = &entry->name;
    error_set(error, STATUS_USAGE, "cannot make the fault '%.100s'\nwrite %s%s%s: %s", text,
              name->name, entry->parse ? "=" : "", name->argument, name->help);
    if (entry->most > 0 && !strchr(name->argument, '|'))
        error_add(error, "it takes numbers from %s to %s",
                  show_quantity(entry->least, entry->unit).text,
                  show_quantity(entry->most, entry->unit).text);
    return false;
}

static bool parse_fault(const char *text, struct fault *fault, struct error *error)
{
    AUTO_FREE char *copy = xstrdup(text);
    char *rest = copy;
    const char *name = strsep(&rest, "=");
    const struct entry *entry = entries;
    while (!same_name(name, entry->name.name))
        if (++entry == entries + FAULT_KINDS)
            return refuse_name(name, text, error);
    *fault = (struct fault){.kind = (enum fault_kind)(entry - entries)};
    int length =
        snprintf(fault->text, sizeof fault->text, "%s%s", entry->name.name, text + strlen(name));
    if (length >= FAULT_TEXT_SIZE)
        return fail(error, STATUS_USAGE, "the fault '%s...' is longer than %d characters",
                    fault->text, FAULT_TEXT_SIZE - 1);
    bool valid = !entry->parse || (rest && entry->parse(entry, &rest, fault));
    return (valid && !rest) || refuse_argument(entry, text, error);
}

static bool replaces(const struct fault *newer, const struct fault *older)
{
    return newer->kind == older->kind &&
           (!entries[newer->kind].adds_up ||
            (newer->number == older->number && newer->second == older->second) ||
            (newer->number == older->second && newer->second == older->number));
}

static bool add_fault(struct faults *faults, const char *text, struct error *error)
{
    struct fault fault;
    if (!parse_fault(text, &fault, error))
        return false;
    size_t place = 0;
    while (place < faults->count && !replaces(&fault, &faults->items[place]))
        place++;
    if (place == MOST_FAULTS)
        return fail(error, STATUS_USAGE,
                    "a board takes at most %d faults\n'imagerctl sim fault none' clears them",
                    MOST_FAULTS);
    faults->items[place] = fault;
    faults->count += place == faults->count;
    return true;
}

bool faults_add(struct faults *faults, const char *text, struct error *error)
{
    AUTO_FREE char *copy = xstrdup(text);
    for (char *rest = copy; rest;) {
        const char *item = strsep(&rest, " \t\n");
        if (same_name(item, "none"))
            faults->count = 0;
        else if (*item && !add_fault(faults, item, error))
            return false;
    }
    return true;
}

const struct fault *fault_find(const struct faults *faults, enum fault_kind kind)
{
    for (size_t i = 0; i < faults->count; i++)
        if (faults->items[i].kind == kind)
            return &faults->items[i];
    return NULL;
}

const char *fault_argument(const struct fault *fault)
{
    const char *equals = strchr(fault->text, '=');
    return equals ? equals + 1 : "";
}

/* SplitMix64. */
uint64_t fault_random(uint64_t seed)
{
    uint64_t bits = (seed + 1) * UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}
