/* The fields of one register, and the default and the masks that follow from them. */
#include "profile/drafts.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NAMED_VALUES = 256
};

static const char *const field_keys[] = {
    "name",   "doc",     "source", "access",        "default", "default_source", "live", "reserved",
    "values", "trigger", "resets", "swaps_address", "batches", "same_as",        NULL,
};

bool matches_pattern(const char *pattern, const char *name)
{
    return fnmatch(pattern, name, FNM_CASEFOLD) == 0;
}

bool load_default(struct loader *loader, const struct node *map, const struct node *value,
                  struct default_draft *initial)
{
    const struct node *source = node_get(map, "default_source");
    if (value)
        initial->node = is_null(value) ? NULL : value;
    initial->has_origin |= source != NULL;
    return load_origin(loader, source, &initial->origin);
}

static bool load_named_values(struct loader *loader, const struct node *map, struct field *field)
{
    if (!map)
        return true;
    if (!load_map(loader, map))
        return false;
    if (map->count > MOST_NAMED_VALUES)
        return reject(loader, map, "more than %d named values", MOST_NAMED_VALUES);
    struct named_value *values = NEW(loader, values, map->count);
    field->values = values;
    field->value_count = 0;
    EACH_ENTRY(entry, map)
    {
        struct named_value *named = &values[field->value_count];
        if (!load_number_in(loader, entry, entry->key, field->mask >> field->shift,
                            &named->value) ||
            !load_text(loader, entry, &named->name))
            return false;
        const char *name = named->name;
        uint32_t other;
        if (strpbrk(name, " \t\n") || strlen(name) > LONGEST_NAME || !name[0])
            return reject(loader, entry, "a value's name has 1 to %d characters and no space",
                          LONGEST_NAME);
        if (name[0] >= '0' && name[0] <= '9' && parse_unsigned(name, &other, loader->error))
            return reject(loader, entry,
                          "the name '%s' would read as a number\nadd a unit, as in 4x", name);
        if (field_value_name(field, named->value) || field_value_named(field, name, &other))
            return reject(loader, entry, "the value %s or its name '%s' is given twice", entry->key,
                          name);
        field->value_count++;
    }
    return true;
}

static bool load_resets(struct loader *loader, const struct node *list, uint32_t *pages)
{
    if (list)
        *pages = 0;
    EACH_ITEM(item, list)
    {
        const char *text = "";
        const struct page *page;
        if (!load_text(loader, item, &text))
            return false;
        if (same_name(text, "all"))
            *pages |= (1U << loader->identity->page_count) - 1;
        else if (load_page(loader, item, text, &page))
            *pages |= 1U << page->index;
        else
            return false;
    }
    return true;
}

static bool apply_field_keys(struct loader *loader, const struct node *map,
                             struct field_draft *draft)
{
    struct field *field = &draft->field;
    const struct node *access = node_get(map, "access");
    const struct node *source = node_get(map, "source");
    const struct node *same_as = node_get(map, "same_as");
    draft->has_access |= access != NULL;
    draft->has_origin |= source != NULL;
    draft->same_as = same_as ? same_as : draft->same_as;
    return load_text(loader, node_get(map, "doc"), &field->doc) &&
           load_origin(loader, source, &field->origin) &&
           load_access(loader, access, &field->access) &&
           load_default(loader, map, node_get(map, "default"), &draft->initial) &&
           load_flag(loader, node_get(map, "live"), &draft->live) &&
           load_flag(loader, node_get(map, "reserved"), &field->reserved) &&
           load_flag(loader, node_get(map, "trigger"), &draft->trigger) &&
           load_flag(loader, node_get(map, "swaps_address"), &draft->swaps_address) &&
           load_flag(loader, node_get(map, "batches"), &draft->batches) &&
           load_named_values(loader, node_get(map, "values"), field) &&
           load_resets(loader, node_get(map, "resets"), &field->resets);
}

static bool name_field(struct loader *loader, const struct node *entry, struct field *field)
{
    if (!load_text(loader, node_get(entry, "name"), &field->name))
        return false;
    if (field->name)
        return check_name(loader, entry, field->name);
    if (!field->reserved)
        return reject(loader, entry, "a field needs a 'name', or 'reserved: true'");
    char name[24];
    snprintf(name, sizeof name, "reserved_%u", field->shift);
    field->name = arena_strdup(loader->arena, name);
    return true;
}

static bool add_field(struct loader *loader, const struct node *entry, struct reg_draft *draft)
{
    struct field_draft added = {.field.doc = "", .node = entry};
    struct field *field = &added.field;
    if (!parse_bit_range(entry->key, 8 * loader->identity->value_bytes - 1, &field->mask,
                         loader->error))
        return locate(loader, entry);
    field->shift = (unsigned)__builtin_ctz(field->mask);
    if (!load_keys(loader, entry, 0, field_keys) || !apply_field_keys(loader, entry, &added) ||
        !name_field(loader, entry, field))
        return false;
    for (size_t i = 0; i < draft->field_count; i++) {
        const struct field_draft *other = &draft->fields[i];
        if (other->field.mask & field->mask)
            return reject(loader, entry, "in %s, %s overlaps %s (%s:%u)", draft->reg->name,
                          field->name, other->field.name, other->node->file, other->node->line);
        if (same_name(other->field.name, field->name))
            return reject(loader, entry, "in %s, the name '%s' is given twice", draft->reg->name,
                          field->name);
    }
    *APPEND(draft->fields, draft->field_count) = added;
    return true;
}

static bool apply_edit(struct loader *loader, const struct field_edit *edit,
                       struct reg_draft *draft)
{
    if (!edit->pattern) {
        if (!load_map(loader, edit->node))
            return false;
        EACH_ENTRY(entry, edit->node)
        if (!add_field(loader, entry, draft))
            return false;
        return true;
    }
    for (size_t i = 0; i < draft->field_count; i++) {
        if (!matches_pattern(edit->pattern, draft->fields[i].field.name))
            continue;
        *edit->matched = true;
        /* All keys but the first, the name. */
        if (!load_keys(loader, edit->node, 0, field_keys + 1) ||
            !apply_field_keys(loader, edit->node, &draft->fields[i]))
            return false;
    }
    return true;
}

void inherit_fields(struct reg_draft *draft, const struct reg_draft *model, uint32_t mask)
{
    for (size_t i = 0; i < model->field_count; i++) {
        if (model->fields[i].field.mask & ~mask)
            continue;
        struct field_draft *copy = APPEND(draft->fields, draft->field_count);
        *copy = model->fields[i];
        copy->initial = (struct default_draft){0};
        copy->same_as = NULL;
    }
}

static bool merge_default(struct loader *loader, struct reg *reg, const struct field_draft *from,
                          struct field *field)
{
    const struct node *node = from->initial.node;
    field->default_origin = node ? field->origin : reg->default_origin;
    if (from->initial.has_origin)
        field->default_origin = from->initial.origin;
    if (!node)
        return true;
    uint32_t value = 0;
    if (!load_number(loader, node, field->mask >> field->shift, &value))
        return false;
    if ((value << field->shift ^ reg->default_value) & reg->default_mask & field->mask)
        return reject(loader, node, "the default of %s.%s disagrees with the register's, 0x%04X",
                      reg->name, field->name, reg->default_value);
    reg->default_value |= value << field->shift;
    reg->default_mask |= field->mask;
    return true;
}

/* Enters bits that are alike into the register's masks. */
static void classify(struct reg *reg, uint32_t bits, enum access access, bool live, bool documented)
{
    if (access == ACCESS_READ_ONLY)
        reg->live |= bits & ~reg->default_mask;
    else
        reg->writable |= bits;
    if (access == ACCESS_WRITE_ONLY || access == ACCESS_SELF_CLEARING)
        reg->momentary |= bits;
    if (live)
        reg->live |= bits;
    if (access == ACCESS_READ_WRITE && !live && documented && !reg->reserved)
        reg->checked |= bits;
}

static bool finish_field(struct loader *loader, const struct reg_draft *draft,
                         const struct field_draft *from, struct field *field)
{
    struct reg *reg = draft->reg;
    *field = from->field;
    field->reg = reg;
    field->access = from->has_access ? field->access : reg->access;
    field->origin = from->has_origin ? field->origin : reg->origin;
    if (field->mask & ~reg->mask)
        return reject(loader, from->node, "%s lies outside the bits of %s", field->name, reg->name);
    if (from->swaps_address && loader->identity->address_count != 2)
        return reject(loader, from->node, "'swaps_address' needs a bus with two addresses");
    if (!merge_default(loader, reg, from, field))
        return false;
    classify(reg, field->mask, field->access, draft->live || from->live,
             !field->reserved && !from->trigger);
    reg->momentary |= from->trigger ? field->mask : 0;
    reg->reset_bits |= field->resets ? field->mask : 0;
    reg->address_bits |= from->swaps_address ? field->mask : 0;
    reg->batch_bits |= from->batches ? field->mask : 0;
    return true;
}

static int by_shift(const void *a, const void *b)
{
    return (int)((const struct field_draft *)a)->field.shift -
           (int)((const struct field_draft *)b)->field.shift;
}

bool finish_fields(struct loader *loader, struct reg_draft *draft)
{
    for (const struct field_edit *edit = draft->edits; edit; edit = edit->next)
        if (!apply_edit(loader, edit, draft))
            return false;
    if (draft->field_count)
        qsort(draft->fields, draft->field_count, sizeof *draft->fields, by_shift);

    struct reg *reg = draft->reg;
    struct field *fields = NEW(loader, fields, draft->field_count);
    uint32_t outside = reg->mask;
    enum origin least_sure = reg->default_origin;
    for (size_t i = 0; i < draft->field_count; i++) {
        if (!finish_field(loader, draft, &draft->fields[i], &fields[i]))
            return false;
        outside &= ~fields[i].mask;
        if (draft->fields[i].initial.node && fields[i].default_origin > least_sure)
            least_sure = fields[i].default_origin;
    }
    if (!draft->initial.node)
        reg->default_origin = least_sure;
    reg->fields = fields;
    reg->field_count = draft->field_count;
    classify(reg, outside, reg->access, draft->live, reg->field_count == 0);
    return true;
}
