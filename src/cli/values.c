#include "cli/values.h"

#include <stdio.h>

struct value value_of_reading(const struct reading *reading)
{
    struct value value = {.label = reading_label(reading)};
    if (reading->control->part_count == 1)
        value.json = json_new_number(reading->numbers[0]);
    else if (reading->choice && reading->choice->numeric)
        value.json = json_new_number(reading->choice->number);
    else
        value.json = json_new_string(value.label.text);
    return value;
}

struct value value_of_number(double number)
{
    struct value value = {.json = json_new_number(number)};
    snprintf(value.label.text, sizeof value.label.text, "%s",
             show_quantity(number, UNIT_NONE).text);
    return value;
}

static bool read_bits(const struct target *target, const struct scope *scope, struct value *value,
                      struct error *error)
{
    struct bits bits;
    uint32_t word;
    if (!target_select(target, scope, &bits, error) ||
        !scope->read(scope->user, bits.reg, &word, error))
        return false;
    /* A register shows all that the chip sent, also bits that the profile does not know of. */
    uint32_t number = bits.whole ? word : bits_get(bits, word);
    if (bits.whole)
        snprintf(value->label.text, sizeof value->label.text, "0x%0*X",
                 identity_digits(&scope->profile->identity), number);
    else
        snprintf(value->label.text, sizeof value->label.text, "%u", number);
    value->json = json_new_number(number);
    return true;
}

bool value_read(struct sensor *sensor, const struct name *name, enum context context,
                struct value *value, struct error *error)
{
    const struct scope scope = sensor_scope(sensor, context);
    if (name->kind == NAME_BITS)
        return read_bits(&name->target, &scope, value, error);
    if (name->kind == NAME_CONTROL) {
        struct reading reading;
        if (!control_read(name->control, &scope, &reading, error))
            return fail_prefix(error, "%s", name->control->name);
        sensor_mention_clock(sensor, control_uses(name->control));
        *value = value_of_reading(&reading);
        return true;
    }
    double number;
    if (name->formula->parameter_count)
        return fail(error, STATUS_USAGE, "%s is a function, for use in expressions",
                    name->formula->name);
    if (!expr_eval(name->formula->expr, &scope, &number, error))
        return fail_prefix(error, "%s", name->formula->name);
    sensor_mention_clock(sensor, expr_uses(name->formula->expr));
    *value = value_of_number(number);
    return true;
}
