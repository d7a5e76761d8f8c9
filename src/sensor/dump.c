#include "sensor/dump.h"

#include <stdio.h>
#include <stdlib.h>

void selection_free(struct selection *selection)
{
    free(selection->items);
}

void selection_add(struct selection *selection, struct bits bits)
{
    *APPEND(selection->items, selection->count) =
        (struct selected){bits.reg->page, bits.reg, bits.whole ? UINT32_MAX : bits.mask};
}

static void add_listed(struct selection *selection, const struct profile *profile,
                       struct range range)
{
    const struct identity *identity = &profile->identity;
    for (size_t i = 0; i < profile->register_count; i++) {
        const struct reg *reg = &profile->registers[i];
        if (reg->address < range.first || reg->address > range.last)
            continue;
        for (size_t j = 0; j < identity->page_count && reg->kind != REG_LOW_BYTE; j++) {
            const struct page *each = &identity->pages[j];
            if ((!range.page || each == range.page) && (reg->page == each || reg->kind == REG_PAGE))
                *APPEND(selection->items, selection->count) =
                    (struct selected){each, reg, UINT32_MAX};
        }
    }
}

void selection_add_all(struct selection *selection, const struct profile *profile,
                       const struct page *page)
{
    add_listed(selection, profile, (struct range){page, 0, UINT32_MAX});
}

void selection_add_range(struct selection *selection, const struct profile *profile,
                         struct range range)
{
    add_listed(selection, profile, range);
    for (uint32_t at = range.first; profile_is_raw(profile) && at <= range.last; at++)
        selection_add(selection, bits_of_register(profile_register_at(profile, range.page, at)));
}

void selection_add_held(struct selection *selection, const struct overlay *values)
{
    for (size_t i = 0; i < values->capacity; i++)
        if (values->entries[i].mask)
            selection_add(selection, bits_of_register(values->entries[i].reg));
}

static int compare_places(const void *a, const void *b)
{
    const struct selected *first = a;
    const struct selected *second = b;
    if (first->page != second->page)
        return first->page->index < second->page->index ? -1 : 1;
    return (int)first->reg->address - (int)second->reg->address;
}

void selection_sort(struct selection *selection)
{
    if (selection->count < 2)
        return;
    qsort(selection->items, selection->count, sizeof *selection->items, compare_places);
    size_t last = 0;
    for (size_t i = 1; i < selection->count; i++) {
        if (compare_places(&selection->items[last], &selection->items[i]) == 0)
            selection->items[last].mask |= selection->items[i].mask;
        else
            selection->items[++last] = selection->items[i];
    }
    selection->count = last + 1;
}

struct label mask_label(uint32_t mask)
{
    struct label label;
    int high = 31 - __builtin_clz(mask);
    int low = __builtin_ctz(mask);
    if (high == low)
        snprintf(label.text, sizeof label.text, "%d", low);
    else
        snprintf(label.text, sizeof label.text, "%d:%d", high, low);
    return label;
}

/* "default" is null unless every bit's is known; "changed" goes by those that are. */
static void put_default(struct json_object *entry, struct bits bits, uint32_t word)
{
    const struct reg *reg = bits.reg;
    bool known = (reg->default_mask & bits.mask) == bits.mask && reg->kind != REG_PAGE;
    json_put(entry, "default", known ? json_new_number(bits_get(bits, reg->default_value)) : NULL);
    uint32_t comparable = reg->kind == REG_PAGE ? 0 : reg->default_mask & bits.mask & ~reg->live;
    json_put_flag(entry, "changed", ((word ^ reg->default_value) & comparable) != 0);
}

static void put_field(struct json_object *fields, const struct field *field, uint32_t word)
{
    struct bits bits = bits_of_field(field);
    struct json_object *entry = json_append_object(fields);
    json_put_string(entry, "name", field->name);
    json_put_string(entry, "bits", mask_label(field->mask).text);
    json_put_number(entry, "value", bits_get(bits, word));
    const char *meaning = field_value_name(field, bits_get(bits, word));
    if (meaning)
        json_put_string(entry, "meaning", meaning);
    if (field->reserved)
        json_put_flag(entry, "reserved", true);
    put_default(entry, bits, word);
}

static void put_register(struct json_object *registers, const struct selected *selected,
                         uint32_t word)
{
    const struct reg *reg = selected->reg;
    struct json_object *entry = json_append_object(registers);
    json_put_number(entry, "page", selected->page->number);
    json_put_number(entry, "address", reg->address);
    json_put_string(entry, "name", reg->name);
    json_put_number(entry, "value", word);
    put_default(entry, bits_of_register(reg), word);
    json_put_string(entry, "access", access_name(reg->access));
    for (size_t i = 0; i < reg->field_count; i++)
        if (reg->fields[i].mask & selected->mask)
            put_field(json_array_at(entry, "fields"), &reg->fields[i], word);
}

static void put_shape(struct json_object *document, const struct identity *identity)
{
    json_put_number(document, "address_bits", 8 * identity->address_bytes);
    json_put_number(document, "value_bits", 8 * identity->value_bytes);
    for (size_t i = 0; i < identity->page_count && identity->page_register >= 0; i++) {
        struct json_object *page = json_append_object(json_array_at(document, "pages"));
        json_put_number(page, "page", identity->pages[i].number);
        json_put_string(page, "name", identity->pages[i].name);
    }
}

/* The page register stays only beside others of its page, as its value says nothing more. */
static void keep_saved(const struct sensor *sensor, struct selection *selection)
{
    uint32_t pages = 0;
    for (size_t i = 0; i < selection->count; i++) {
        const struct selected *item = &selection->items[i];
        if (item->reg->kind != REG_PAGE && sensor_has(sensor, item->reg))
            pages |= 1U << item->page->index;
    }
    size_t kept = 0;
    for (size_t i = 0; i < selection->count; i++) {
        const struct selected item = selection->items[i];
        if (item.reg->kind == REG_PAGE ? pages >> item.page->index & 1
                                       : sensor_has(sensor, item.reg))
            selection->items[kept++] = item;
    }
    selection->count = kept;
}

bool selection_fetch(struct sensor *sensor, struct selection *selection, struct error *error)
{
    if (sensor->rig->saved) {
        keep_saved(sensor, selection);
        if (!selection->count)
            return fail(error, STATUS_USAGE, "the saved dump %s holds none of these registers",
                        sensor->rig->bus->name);
    }
    selection_sort(selection);
    AUTO_FREE const struct reg **regs = xcalloc(selection->count, sizeof(const struct reg *));
    for (size_t i = 0; i < selection->count; i++)
        regs[i] = selection->items[i].reg;
    return sensor_fetch(sensor, regs, selection->count, error);
}

bool dump_registers(struct sensor *sensor, struct selection *selection,
                    struct json_object *document, struct error *error)
{
    if (!selection_fetch(sensor, selection, error))
        return false;

    AUTO_JSON struct json_object *registers = json_object_new_array();
    for (size_t i = 0; i < selection->count; i++) {
        /* Read on any page, the page register holds that page's number. */
        uint32_t word = selection->items[i].page->number;
        const struct reg *reg = selection->items[i].reg;
        if (reg->kind != REG_PAGE && !sensor_read(sensor, reg, &word, error))
            return false;
        put_register(registers, &selection->items[i], word);
    }
    put_shape(document, &sensor->profile->identity);
    json_put_number(document, "clock", sensor->clock);
    json_put_flag(document, "clock_assumed", sensor->clock_assumed);
    json_put(document, "registers", json_object_get(registers));
    return true;
}
