#include "profile/registers.h"

#include "base/text.h"

const char *origin_name(enum origin origin)
{
    static const char *const names[] = {"datasheet", "driver", "sibling"};
    return names[origin];
}

const char *access_name(enum access access)
{
    static const char *const names[] = {"rw", "ro", "wo", "self-clearing", "unknown"};
    return names[access];
}

struct bits bits_of_register(const struct reg *reg)
{
    return (struct bits){.reg = reg, .mask = reg->mask, .whole = true};
}

struct bits bits_of_field(const struct field *field)
{
    return (struct bits){
        .reg = field->reg, .field = field, .mask = field->mask, .shift = field->shift};
}

const struct field *reg_field(const struct reg *reg, const char *name)
{
    for (size_t i = 0; i < reg->field_count; i++)
        if (same_name(reg->fields[i].name, name))
            return &reg->fields[i];
    return NULL;
}

const char *field_value_name(const struct field *field, uint32_t value)
{
    for (size_t i = 0; field && i < field->value_count; i++)
        if (field->values[i].value == value)
            return field->values[i].name;
    return NULL;
}

bool field_value_named(const struct field *field, const char *name, uint32_t *value)
{
    for (size_t i = 0; field && i < field->value_count; i++) {
        if (same_name(field->values[i].name, name)) {
            *value = field->values[i].value;
            return true;
        }
    }
    return false;
}

static uint32_t unstored_bits(const struct reg *reg)
{
    uint32_t bits = reg->momentary;
    for (size_t i = 0; i < reg->field_count; i++) {
        enum access access = reg->fields[i].access;
        /* A plain trigger is momentary too, yet it keeps what was written. */
        if (access != ACCESS_SELF_CLEARING && access != ACCESS_WRITE_ONLY)
            bits &= ~reg->fields[i].mask;
    }
    return bits;
}

/* The loader refuses a register with more effects than there is room for. */
static size_t add_effects(const struct reg *reg, uint32_t value, struct effect *effects,
                          size_t count)
{
    value &= reg->writable & ~unstored_bits(reg);
    effects[count++] = (struct effect){reg, reg->writable, value};
    for (size_t i = 0; i < reg->field_count; i++) {
        const struct field *field = &reg->fields[i];
        const struct field *twin = field->same_as;
        if (twin && (field->mask & reg->writable))
            effects[count++] = (struct effect){
                twin->reg, twin->mask, (value & field->mask) >> field->shift << twin->shift};
    }
    return count;
}

size_t write_effects(const struct reg *reg, uint32_t value, struct effect effects[MOST_EFFECTS])
{
    if (!reg->writable || reg->kind == REG_LOW_BYTE)
        return 0;
    size_t count = reg->view_of ? write_effects(reg->view_of, value, effects)
                                : add_effects(reg, value, effects, 0);
    for (size_t i = 0; i < reg->also_write_count; i++)
        count = add_effects(reg->also_writes[i], value, effects, count);
    return count;
}

uint32_t pages_in_reset(const struct reg *reg, uint32_t value)
{
    if (reg->view_of)
        reg = reg->view_of;
    uint32_t pages = 0;
    for (size_t i = 0; i < reg->field_count; i++)
        if (value & reg->fields[i].mask)
            pages |= reg->fields[i].resets;
    return pages;
}
