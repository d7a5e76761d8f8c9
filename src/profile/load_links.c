/* What ties registers to each other: like, view_of, also_writes and same_as. */
#include "profile/drafts.h"

enum {
    LONGEST_LIKE_CHAIN = 16
};

static bool finish_register(struct loader *loader, struct reg_draft *drafts,
                            struct reg_draft *draft, unsigned depth);

/* The finished draft of the register that `node` names. */
static bool find_model(struct loader *loader, struct reg_draft *drafts, const struct node *node,
                       unsigned depth, const struct reg_draft **model)
{
    const struct reg *reg = NULL;
    const char *text = "";
    if (!load_text(loader, node, &text) || !load_register(loader, node, &reg))
        return false;
    struct reg_draft *draft = &drafts[reg - loader->profile->registers];
    if (draft->state == DRAFT_FINISHING)
        return reject(loader, node, "%s depends on itself", text);
    if (depth == LONGEST_LIKE_CHAIN)
        return reject(loader, node, "more than %d registers in a row take after each other",
                      LONGEST_LIKE_CHAIN);
    *model = draft;
    return finish_register(loader, drafts, draft, depth + 1);
}

static bool load_existing_bits(struct loader *loader, const struct node *list, uint32_t *mask)
{
    if (item_count(list))
        *mask = 0;
    EACH_ITEM(item, list)
    {
        const char *text = "";
        uint32_t range;
        if (!load_text(loader, item, &text))
            return false;
        if (!parse_bit_range(text, 8 * loader->identity->value_bytes - 1, &range, loader->error))
            return locate(loader, item);
        *mask |= range;
    }
    return true;
}

static bool load_own_default(struct loader *loader, const struct reg_draft *draft)
{
    struct reg *reg = draft->reg;
    reg->default_origin = draft->initial.has_origin ? draft->initial.origin : reg->origin;
    reg->default_mask = draft->initial.node ? reg->mask : 0;
    return load_number(loader, draft->initial.node, reg->mask, &reg->default_value);
}

static bool finish_view(struct loader *loader, struct reg_draft *draft, const struct reg *real)
{
    struct reg *reg = draft->reg;
    if (real->view_of || real->kind != REG_PLAIN)
        return reject(loader, draft->view_of, "%s cannot have a view: it is not a plain register",
                      real->name);
    if (draft->like || draft->bits)
        return reject(loader, draft->node, "a view takes no 'like' or 'bits'");
    uint32_t known = (real->default_mask | ~reg->shows) & reg->mask;
    uint32_t value = real->default_value & reg->shows;
    if ((reg->default_value ^ value) & reg->default_mask & known)
        return reject(loader, draft->node, "the default of %s disagrees with that of %s", reg->name,
                      real->name);
    reg->view_of = real;
    reg->default_value |= value;
    reg->default_mask |= real->default_mask ? known : 0;
    reg->default_origin = real->default_origin;
    if (!finish_fields(loader, draft))
        return false;
    reg->writable = reg->writable ? real->writable : 0;
    reg->checked &= real->checked & reg->shows;
    reg->momentary = real->momentary;
    reg->live = real->live & reg->shows;
    reg->reset_bits = real->reset_bits;
    reg->address_bits = real->address_bits;
    reg->batch_bits = real->batch_bits;
    return true;
}

static bool finish_register(struct loader *loader, struct reg_draft *drafts,
                            struct reg_draft *draft, unsigned depth)
{
    if (draft->state == DRAFT_FINISHED)
        return true;
    draft->state = DRAFT_FINISHING;
    struct reg *reg = draft->reg;
    const struct node *link = draft->view_of ? draft->view_of : draft->like;
    const struct reg_draft *model = NULL;
    if (draft->shows && !draft->view_of)
        return reject(loader, draft->shows, "'shows' needs 'view_of'");
    if (link && !find_model(loader, drafts, link, depth, &model))
        return false;
    if (model) {
        reg->mask = model->reg->mask;
        reg->access = draft->has_access ? reg->access : model->reg->access;
        reg->shows = draft->view_of ? reg->mask : 0;
        if (!load_number(loader, draft->shows, word_mask(loader->identity), &reg->shows))
            return false;
        inherit_fields(draft, model, draft->view_of ? reg->shows : UINT32_MAX);
    }
    if (!load_existing_bits(loader, draft->bits, &reg->mask) || !load_own_default(loader, draft) ||
        !(model && draft->view_of ? finish_view(loader, draft, model->reg)
                                  : finish_fields(loader, draft)))
        return false;
    if (reg->kind == REG_LOW_BYTE)
        reg->checked = 0;
    reg->assumed_value = reg->default_value;
    draft->state = DRAFT_FINISHED;
    return true;
}

static void index_register(struct profile_store *store, const struct reg *reg)
{
    /* The name was entered before the register's bits were known. */
    struct name *name = table_get(&store->names, reg->name);
    name->target = target_of_bits(bits_of_register(reg));
    for (size_t i = 0; i < reg->field_count && !reg->view_of; i++) {
        const struct field *field = &reg->fields[i];
        if (!field->reserved && table_add(&store->fields, field->name, field))
            table_add(&store->shared_fields, field->name, field);
    }
}

static bool tie_same_bits(struct loader *loader, const struct node *node, struct field *field)
{
    const struct field *twin = NULL;
    if (!load_field(loader, node, &twin))
        return false;
    const struct reg *a = field->reg;
    const struct reg *b = twin->reg;
    if (a == b || a->view_of || b->view_of)
        return reject(loader, node, "'same_as' ties fields of two registers that are not views");
    if (field->mask >> field->shift != twin->mask >> twin->shift)
        return reject(loader, node, "%s and %s differ in width", field->name, node->text);
    if ((field->same_as && field->same_as != twin) || (twin->same_as && twin->same_as != field))
        return reject(loader, node, "a field can be the same as only one other");
    if ((a->default_mask & field->mask) && (b->default_mask & twin->mask) &&
        bits_get(bits_of_field(field), a->default_value) !=
            bits_get(bits_of_field(twin), b->default_value))
        return reject(loader, node, "the defaults of %s and %s disagree", field->name, node->text);
    field->same_as = twin;
    ((struct field *)twin)->same_as = field;
    return true;
}

static size_t own_effect_count(const struct reg *reg)
{
    size_t count = 1;
    for (size_t i = 0; i < reg->field_count; i++)
        count += reg->fields[i].same_as != NULL;
    return count;
}

/* At least as many as write_effects() gives. */
static size_t effect_count(const struct reg *reg)
{
    size_t count = reg->view_of ? effect_count(reg->view_of) : own_effect_count(reg);
    for (size_t i = 0; i < reg->also_write_count; i++)
        count += own_effect_count(reg->also_writes[i]);
    return count;
}

static bool load_also_writes(struct loader *loader, const struct reg_draft *draft)
{
    struct reg *reg = draft->reg;
    const struct reg **others =
        arena_alloc(loader->arena, item_count(draft->also_writes), sizeof(struct reg *));
    reg->also_writes = others;
    EACH_ITEM(item, draft->also_writes)
    {
        const struct reg **other = &others[reg->also_write_count++];
        if (!load_register(loader, item, other))
            return false;
        if (*other == reg || (*other)->view_of || (*other)->kind != REG_PLAIN)
            return reject(loader, item, "'also_writes' takes other plain registers, not %s",
                          item->text);
    }
    return true;
}

bool finish_registers(struct loader *loader, struct reg_draft *drafts)
{
    size_t count = loader->profile->register_count;
    for (size_t i = 0; i < count; i++) {
        if (!finish_register(loader, drafts, &drafts[i], 0))
            return false;
        index_register(loader->profile->store, drafts[i].reg);
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < drafts[i].field_count; j++) {
            const struct node *node = drafts[i].fields[j].same_as;
            if (node && !tie_same_bits(loader, node, (struct field *)&drafts[i].reg->fields[j]))
                return false;
        }
    }
    for (size_t i = 0; i < count; i++)
        if (!load_also_writes(loader, &drafts[i]))
            return false;
    for (size_t i = 0; i < count; i++)
        if (effect_count(drafts[i].reg) > MOST_EFFECTS)
            return reject(loader, drafts[i].node,
                          "one write would change more than %d registers and fields", MOST_EFFECTS);
    return true;
}
