#include "script/devware_keys.h"

#include "base/units.h"

#include <string.h>

enum {
    MOST_TRIES = 100000,
    MOST_STEPS = 1000000, /* only bursts can make more than a file has lines */
    POLL_OPERANDS = 3,    /* after those that say what to read */
};

static bool parse_mask(const char *text, struct vendor_step *step, struct error *error)
{
    return parse_unsigned(text, &step->mask, error) &&
           (step->mask || fail(error, STATUS_USAGE, "a mask of 0 selects no bits"));
}

/* Takes "REGISTER[, FIELD]" from the operands, of which `others` more follow them. */
static const char *take_name(const struct statement *statement, size_t others,
                             struct vendor_file *file)
{
    AUTO_TEXT struct text name = {0};
    for (size_t i = 0; i + others < statement->count; i++)
        text_list(&name, ".", "%s", statement->operands[i]);
    return arena_strdup(&file->arena, text_string(&name));
}

static bool parse_bitfield(struct statement *statement, struct vendor_file *file,
                           struct error *error)
{
    struct vendor_step *step = vendor_add(file, VENDOR_WRITE, statement->line);
    return statement_operands(statement, 3, 4, "[PAGE,] ADDRESS, MASK, VALUE", error) &&
           statement_place(statement, 2, step, error) &&
           parse_mask(statement->operands[statement->count - 2], step, error) &&
           parse_unsigned(statement->operands[statement->count - 1], &step->value, error);
}

static bool parse_field_write(struct statement *statement, struct vendor_file *file,
                              struct error *error)
{
    if (!statement_operands(statement, 2, 3, "REGISTER, [FIELD,] VALUE", error))
        return false;
    struct vendor_step *step = vendor_add(file, VENDOR_WRITE, statement->line);
    step->name = take_name(statement, 1, file);
    return parse_unsigned(statement->operands[statement->count - 1], &step->value, error);
}

static bool parse_burst(struct statement *statement, struct vendor_file *file, struct error *error)
{
    uint32_t address;
    if (!statement_operands(statement, 2, SIZE_MAX, "ADDRESS, VALUE, VALUE...", error) ||
        !parse_unsigned(statement->operands[0], &address, error))
        return false;
    if (file->count + statement->count - 1 > MOST_STEPS)
        return fail(error, STATUS_USAGE, "the preset has more than %d writes", MOST_STEPS);
    for (size_t i = 1; i < statement->count; i++) {
        struct vendor_step *step = vendor_add(file, VENDOR_WRITE, statement->line);
        step->address = address++;
        if (!parse_unsigned(statement->operands[i], &step->value, error))
            return false;
    }
    return true;
}

static bool parse_condition(const char *text, struct vendor_step *step, struct error *error)
{
    static const struct {
        const char *symbol;
        unsigned holds;
    } relations[] = {
        {"==", POLL_EQUAL},
        {"!=", POLL_BELOW | POLL_ABOVE},
        {"<=", POLL_BELOW | POLL_EQUAL},
        {">=", POLL_ABOVE | POLL_EQUAL},
        {"<", POLL_BELOW},
        {">", POLL_ABOVE},
    };
    for (size_t i = 0; i < COUNT_OF(relations); i++) {
        const char *number = after_prefix(text, relations[i].symbol);
        step->waits_while = relations[i].holds;
        if (number)
            return parse_unsigned(number + strspn(number, " "), &step->value, error);
    }
    return fail(error, STATUS_USAGE,
                "'%.60s' is not a condition\nit is ==, !=, <, <=, > or >= and then a number", text);
}

/* What follows "NAME =" in either of two operands, or NULL. */
static const char *find_setting(char *const operands[2], const char *name)
{
    for (int i = 0; i < 2; i++) {
        const char *rest = after_prefix(operands[i], name);
        const char *value = rest ? after_prefix(rest + strspn(rest, " "), "=") : NULL;
        if (value)
            return value + strspn(value, " ");
    }
    return NULL;
}

static bool parse_poll_operands(const struct statement *statement, struct vendor_step *step,
                                struct error *error)
{
    char *const *operands = statement->operands + statement->count - POLL_OPERANDS;
    const char *delay = find_setting(operands + 1, "DELAY");
    const char *tries = find_setting(operands + 1, "TIMEOUT");
    if (!delay || !tries)
        return fail(error, STATUS_USAGE, "%s must end in DELAY=MILLISECONDS, TIMEOUT=TRIES",
                    statement->key);
    if (!parse_condition(operands[0], step, error) ||
        !parse_milliseconds(delay, &step->seconds, error) ||
        !parse_unsigned(tries, &step->tries, error))
        return false;
    if (step->tries > MOST_TRIES || step->tries * step->seconds > LONGEST_VENDOR_WAIT_SECONDS)
        return fail(error, STATUS_USAGE, "a poll may take %d tries and %d s at most", MOST_TRIES,
                    LONGEST_VENDOR_WAIT_SECONDS);
    return true;
}

static bool parse_poll_reg(struct statement *statement, struct vendor_file *file,
                           struct error *error)
{
    struct vendor_step *step = vendor_add(file, VENDOR_POLL, statement->line);
    return statement_operands(statement, 2 + POLL_OPERANDS, 3 + POLL_OPERANDS,
                              "[PAGE,] ADDRESS, MASK, CONDITION, DELAY=MS, TIMEOUT=TRIES", error) &&
           parse_poll_operands(statement, step, error) &&
           statement_place(statement, 1 + POLL_OPERANDS, step, error) &&
           parse_mask(statement->operands[statement->count - POLL_OPERANDS - 1], step, error);
}

static bool parse_poll_field(struct statement *statement, struct vendor_file *file,
                             struct error *error)
{
    if (!statement_operands(statement, 1 + POLL_OPERANDS, 2 + POLL_OPERANDS,
                            "REGISTER, [FIELD,] CONDITION, DELAY=MS, TIMEOUT=TRIES", error))
        return false;
    struct vendor_step *step = vendor_add(file, VENDOR_POLL, statement->line);
    step->name = take_name(statement, POLL_OPERANDS, file);
    return parse_poll_operands(statement, step, error);
}

bool devware_take(struct statement *statement, struct vendor_file *file, struct error *error)
{
    static const struct vendor_key keys[] = {
        {"BITFIELD", parse_bitfield, NULL},
        {"FIELD_WR", parse_field_write, NULL},
        {"REG_BURST", parse_burst, NULL},
        {"POLL_REG", parse_poll_reg, NULL},
        {"POLL_FIELD", parse_poll_field, NULL},
        {"XMCLK", NULL, "XMCLK is the clock of the vendor's board"},
        {"IMAGE", NULL, "IMAGE is a setting of the vendor's program"},
        {"SERIAL_REG", NULL, "SERIAL_REG is for another chip"},
        {"VAR", NULL, "VAR is for a chip with firmware"},
        {"VAR8", NULL, "VAR8 is for a chip with firmware"},
    };
    return vendor_take(keys, COUNT_OF(keys), statement, file, error);
}
