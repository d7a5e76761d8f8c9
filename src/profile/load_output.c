/* The `output` and `simulator` sections. */
#include "profile/loader.h"

enum {
    USES_IN_SIMULATOR = USES_ORDINARY | USES_PINS
};

/* Each starts with its expressions, in the order of enum fact. */
static const char *const output_keys[] = {
    "width",  "height", "full_range", "processed",     "black_level", "top",    "left",
    "repeat", "codes",  "bad_frames", "settle_frames", "code_family", "silent", NULL,
};
static const char *const simulator_keys[] = {
    "silent", "view_left", "view_top", "view_width", "view_height", "mirror", "flip",
    "red",    "green",     "blue",     "saturation", "negative",    "bars",   "ramp",
    "flat",   "assume",    "locked",   "each_frame", NULL,
};

static bool load_facts(struct loader *loader, const struct node *section, const char *const *keys,
                       enum fact first, enum fact end, unsigned allowed)
{
    if (!load_keys(loader, section, 0, keys))
        return false;
    for (unsigned fact = first; fact < end; fact++)
        if (!load_expr(loader, node_get(section, keys[fact - first]), allowed,
                       &loader->profile->facts[fact]))
            return false;
    return true;
}

static bool load_silences(struct loader *loader)
{
    const struct node *list;
    if (!load_section(loader, "output", "silent", NODE_LIST, &list))
        return false;
    struct reason *next = NEW(loader, next, list->count);
    loader->profile->silences = next;
    loader->profile->silence_count = list->count;
    EACH_ITEM(item, list)
    {
        if (!load_keys(loader, item, 2, KEYS("when", "says")) ||
            !load_expr(loader, node_get(item, "when"), USES_ORDINARY, &next->when) ||
            !load_message(loader, node_get(item, "says"), NULL, USES_ORDINARY, &next->says))
            return false;
        next++;
    }
    return true;
}

bool load_output(struct loader *loader)
{
    const struct node *section;
    unsigned family = 0;
    if (!load_section(loader, "output", NULL, NODE_MAP, &section) ||
        !load_facts(loader, section, output_keys, FACT_WIDTH, FACT_SIM_SILENT, USES_ORDINARY) ||
        !load_word(loader, node_get(section, "code_family"), KEYS("bt656", "marked"), &family))
        return false;
    loader->profile->code_family = family ? CODES_MARKED : CODES_BT656;
    return load_silences(loader);
}

static bool assume_bits(struct loader *loader, const struct node *entry, struct bits bits)
{
    struct reg *reg = (struct reg *)(bits.reg->view_of ? bits.reg->view_of : bits.reg);
    uint32_t value = 0;
    if (!field_value_named(bits.field, entry->text ? entry->text : "", &value) &&
        !load_number(loader, entry, bits.mask >> bits.shift, &value))
        return false;
    reg->assumed_value = bits_put(bits, reg->assumed_value, value);
    if ((reg->assumed_value ^ reg->default_value) & reg->default_mask)
        return reject(loader, entry, "%s contradicts the default of %s: 0x%04X in the bits 0x%04X",
                      entry->text, reg->name, reg->default_value, reg->default_mask);
    return true;
}

/* Views, and fields with no default that are the same as another, start as their other half. */
static void share_assumptions(const struct profile *profile)
{
    struct reg *registers = (struct reg *)profile->registers;
    for (size_t i = 0; i < profile->register_count; i++) {
        struct reg *reg = &registers[i];
        for (size_t j = 0; j < reg->field_count; j++) {
            const struct field *field = &reg->fields[j];
            const struct field *twin = field->same_as;
            if (twin && !(reg->assumed_value & field->mask))
                reg->assumed_value |= bits_get(bits_of_field(twin), twin->reg->assumed_value)
                                          << field->shift &
                                      ~reg->default_mask;
        }
    }
    for (size_t i = 0; i < profile->register_count; i++)
        if (registers[i].view_of)
            registers[i].assumed_value = registers[i].view_of->assumed_value & registers[i].shows;
}

static bool load_assumptions(struct loader *loader)
{
    const struct node *map;
    if (!load_section(loader, "simulator", "assume", NODE_MAP, &map))
        return false;
    EACH_ENTRY(entry, map)
    {
        struct target target;
        if (!load_target_in(loader, entry, entry->key, &target) ||
            !assume_bits(loader, entry, target.in[CONTEXT_A]) ||
            !assume_bits(loader, entry, target.in[CONTEXT_B]))
            return false;
    }
    share_assumptions(loader->profile);
    return true;
}

static bool load_locks(struct loader *loader)
{
    struct profile *profile = loader->profile;
    const struct node *map;
    if (!load_section(loader, "simulator", "locked", NODE_MAP, &map))
        return false;
    struct write_lock *locks = NEW(loader, locks, 2 * map->count);
    profile->write_locks = locks;
    EACH_ENTRY(entry, map)
    {
        struct target target;
        const struct expr *when = NULL;
        if (!load_target_in(loader, entry, entry->key, &target) ||
            !load_expr(loader, entry, USES_IN_SIMULATOR, &when))
            return false;
        locks[profile->write_lock_count++] = (struct write_lock){target.in[CONTEXT_A], when};
        if (target.selector)
            locks[profile->write_lock_count++] = (struct write_lock){target.in[CONTEXT_B], when};
    }
    return true;
}

bool load_simulator(struct loader *loader)
{
    const struct node *section;
    const struct node *each_frame;
    return load_section(loader, "simulator", NULL, NODE_MAP, &section) &&
           load_facts(loader, section, simulator_keys, FACT_SIM_SILENT, FACT_COUNT,
                      USES_IN_SIMULATOR) &&
           load_assumptions(loader) && load_locks(loader) &&
           load_section(loader, "simulator", "each_frame", NODE_LIST, &each_frame) &&
           load_steps(loader, each_frame, USES_IN_SIMULATOR | USES_ANY_FRAME,
                      &loader->profile->each_frame);
}
