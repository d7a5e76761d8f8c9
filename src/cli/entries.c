#include "cli/entries.h"

#include "profile/reading.h"
#include "sensor/controls.h"
#include "sensor/dump.h"
#include "sensor/loops.h"
#include "sensor/rules.h"

static struct json_object *add_entry(struct json_object *entries, const struct profile *profile,
                                     const char *kind, const char *name, const char *doc)
{
    struct json_object *entry = json_append_object(entries);
    json_put_string(entry, "sensor", profile->identity.name);
    json_put_string(entry, "kind", kind);
    json_put_string(entry, "name", name);
    json_put_string(entry, "doc", doc);
    return entry;
}

static void add_once(struct json_object *entry, const char *key, const char *string)
{
    JSON_EACH (item, json_get(entry, key))
        if (same_name(json_object_get_string(item), string))
            return;
    json_append_string(json_array_at(entry, key), string);
}

static void put_default(struct json_object *entry, struct bits bits, enum origin origin)
{
    bool known = (bits.reg->default_mask & bits.mask) == bits.mask;
    json_put(entry, "default",
             known ? json_new_number(bits_get(bits, bits.reg->default_value)) : NULL);
    json_put_string(entry, "default_source", known ? origin_name(origin) : NULL);
}

static void put_field(struct json_object *entry, const struct field *field)
{
    json_put_string(entry, "bits", mask_label(field->mask).text);
    json_put_string(entry, "access", access_name(field->access));
    json_put_string(entry, "source", origin_name(field->origin));
    put_default(entry, bits_of_field(field), field->default_origin);
    for (size_t i = 0; i < field->value_count; i++) {
        struct json_object *value = json_append_object(json_array_at(entry, "values"));
        json_put_number(value, "value", field->values[i].value);
        json_put_string(value, "name", field->values[i].name);
    }
}

static void put_place(struct json_object *entry, const struct profile *profile, struct bits bits)
{
    AUTO_TEXT struct text notation = {0};
    text_add(&notation, "%s", address_label(profile, bits.reg).text);
    if (!bits.whole)
        text_add(&notation, "[%s]", mask_label(bits.mask).text);
    json_put_string(entry, "notation", text_string(&notation));
    json_put_number(entry, "value_bits", 8 * profile->identity.value_bytes);
    json_put_number(entry, "page", bits.reg->page->number);
    json_put_number(entry, "address", bits.reg->address);
}

static void put_register(struct json_object *entry, const struct reg *reg, uint32_t mask)
{
    json_put_string(entry, "bits", mask_label(reg->mask).text);
    json_put_string(entry, "access", access_name(reg->access));
    json_put_string(entry, "source", reg->kind == REG_UNLISTED ? NULL : origin_name(reg->origin));
    put_default(entry, bits_of_register(reg), reg->default_origin);
    for (size_t i = reg->field_count; i-- > 0;) {
        if (!(reg->fields[i].mask & mask))
            continue;
        struct json_object *field = json_append_object(json_array_at(entry, "fields"));
        json_put_string(field, "name", reg->fields[i].name);
        json_put_string(field, "doc", reg->fields[i].doc);
        put_field(field, &reg->fields[i]);
    }
}

/* With no sensor at hand, the values in a rule's words are left open. */
static void put_rules(struct json_object *entry, const struct profile *profile,
                      const struct overlay *bits)
{
    for (size_t i = 0; i < profile->rule_count; i++) {
        const struct rule *rule = &profile->rules[i];
        if (!rule_depends_on((struct bound_rule){rule, CONTEXT_ACTIVE}, bits))
            continue;
        AUTO_TEXT struct text words = {0};
        for (size_t j = 0; j < rule->says.count; j++)
            text_add(&words, "%s%s", rule->says.pieces[j].text,
                     rule->says.pieces[j].expr ? "..." : "");
        add_once(entry, "rules", text_string(&words));
    }
}

static void add_bits_entry(struct json_object *entries, const struct profile *profile,
                           struct bits bits)
{
    const struct reg *reg = bits.reg;
    struct json_object *entry;
    if (bits.field) {
        entry = add_entry(entries, profile, "field", bits_label(bits).text, bits.field->doc);
        put_place(entry, profile, bits);
        put_field(entry, bits.field);
    } else {
        entry = add_entry(entries, profile, "register", reg->name,
                          reg->kind == REG_UNLISTED ? "Not in the profile" : reg->doc);
        put_place(entry, profile, bits_of_register(reg));
        put_register(entry, reg, bits.mask);
    }
    for (size_t i = 0; i < profile->control_count; i++)
        if (loop_owns(&profile->controls[i], reg))
            add_once(entry, "rewritten_by", profile->controls[i].name);
    CLEANUP(overlay_free) struct overlay these = {0};
    overlay_put(&these, reg, reg == profile->contexts.reg ? 0 : bits.mask, 0);
    put_rules(entry, profile, &these);
}

static void add_dependency(void *user, struct bits bits)
{
    add_once(user, "registers", bits.reg->name);
}

/* A control is no surer than the bits that it moves, which differ between sensors that share it. */
static enum origin control_origin(const struct profile *profile, const struct control *control,
                                  const struct overlay *moves)
{
    enum origin origin = control->origin;
    for (size_t i = 0; i < profile->register_count; i++) {
        const struct reg *reg = &profile->registers[i];
        uint32_t moved = overlay_peek(moves, reg).mask;
        if (moved && reg->origin > origin)
            origin = reg->origin;
        for (size_t j = 0; j < reg->field_count; j++)
            if ((moved & reg->fields[j].mask) && reg->fields[j].origin > origin)
                origin = reg->fields[j].origin;
    }
    return origin;
}

static void add_control_entry(struct json_object *entries, const struct profile *profile,
                              const struct control *control)
{
    const struct scope scope = {.profile = profile, .context = CONTEXT_ACTIVE};
    CLEANUP(overlay_free) struct overlay moves = {0};
    control_mark_moves(&moves, control, 0, control->part_count, &scope);

    struct json_object *entry = add_entry(entries, profile, "control", control->name, control->doc);
    json_put_string(entry, "access", control->read_only ? "ro" : "rw");
    json_put_string(entry, "source", origin_name(control_origin(profile, control, &moves)));
    json_put_string(entry, "unit", control->unit == UNIT_NONE ? NULL : unit_symbol(control->unit));
    for (size_t i = 0; i < control->choice_count; i++)
        add_once(entry, "choices", control->choices[i].name);
    for (size_t i = 0; i < control->own_count; i++)
        add_once(entry, "rewrites", control->owns[i]->name);
    control_each_bits(control, CONTEXT_ACTIVE, add_dependency, entry);
    json_put_string(entry, "pattern", control->part_count > 1 ? control->pattern : NULL);
    if (control->takes_full)
        add_once(entry, "shorthands", "full");
    for (size_t i = 0; i < control->shorthand_count; i++) {
        AUTO_FREE char *shorthand =
            xasprintf("%s=%s", control->shorthands[i].name, control->shorthands[i].value);
        add_once(entry, "shorthands", shorthand);
    }

    for (size_t i = 0; i < profile->register_count; i++)
        if (overlay_peek(&moves, &profile->registers[i]).mask)
            add_once(entry, "writes", profile->registers[i].name);
    put_rules(entry, profile, &moves);
}

static void put_steps(struct json_object *lines, const struct steps *steps, int depth)
{
    for (size_t i = 0; i < steps->count; i++) {
        const struct step *step = &steps->items[i];
        bool conditional = step->kind == STEP_IF && step->expr;
        AUTO_FREE char *line =
            step->kind == STEP_CONTROL
                ? xasprintf("%*s%s = %s", 2 * depth, "", step->control->name, step->text)
                : xasprintf("%*s%s%s", 2 * depth, "", conditional ? "if " : "", step->text);
        json_append_string(lines, line);
        put_steps(lines, &step->then, depth + 1);
        if (step->otherwise.count) {
            AUTO_FREE char *otherwise = xasprintf("%*selse", 2 * depth, "");
            json_append_string(lines, otherwise);
            put_steps(lines, &step->otherwise, depth + 1);
        }
    }
}

void add_preset_entry(struct json_object *entries, const struct profile *profile,
                      const struct procedure *preset, bool brief)
{
    struct json_object *entry = add_entry(entries, profile, "preset", preset->name, preset->doc);
    if (brief)
        return;
    json_put_string(entry, "source", origin_name(preset->origin));
    put_steps(json_array_at(entry, "steps"), &preset->steps, 0);
}

void add_name_entries(struct json_object *entries, const struct profile *profile,
                      const struct name *name)
{
    if (name->kind == NAME_CONTROL) {
        add_control_entry(entries, profile, name->control);
    } else if (name->kind == NAME_FORMULA) {
        struct json_object *entry = add_entry(entries, profile, "value", name->formula->name, "");
        expr_each_bits(name->formula->expr, CONTEXT_ACTIVE, add_dependency, entry);
    } else {
        add_bits_entry(entries, profile, name->target.in[CONTEXT_A]);
        if (name->target.selector)
            add_bits_entry(entries, profile, name->target.in[CONTEXT_B]);
    }
}

const char *name_doc(const struct name *name)
{
    struct bits bits = name->target.in[CONTEXT_A];
    if (name->kind == NAME_BITS)
        return bits.field ? bits.field->doc : bits.reg->doc;
    return name->kind == NAME_CONTROL ? name->control->doc : "";
}

void add_brief_entry(struct json_object *entries, const struct profile *profile, const char *text,
                     const struct name *name)
{
    struct bits bits = name->target.in[CONTEXT_A];
    const char *kind = name->kind == NAME_CONTROL   ? "control"
                       : name->kind == NAME_FORMULA ? "value"
                       : bits.field                 ? "field"
                                                    : "register";
    struct json_object *entry = add_entry(entries, profile, kind, text, name_doc(name));
    if (name->kind == NAME_BITS)
        put_place(entry, profile, bits);
}

void add_sensor_entry(struct json_object *entries, const struct profile *profile)
{
    const struct identity *identity = &profile->identity;
    struct json_object *entry =
        add_entry(entries, profile, "sensor", identity->title, profile->doc);
    json_put_string(entry, "path", identity->path);
    json_put_number(entry, "clock", profile->clock);
    for (size_t i = 0; i < identity->page_count && identity->page_register >= 0; i++) {
        AUTO_FREE char *page =
            xasprintf("%u=%s", identity->pages[i].number, identity->pages[i].name);
        add_once(entry, "pages", page);
    }
    struct json_object *counts = json_object_at(entry, "registers_by_source");
    for (size_t i = 0; i < profile->register_count; i++) {
        const char *origin = origin_name(profile->registers[i].origin);
        json_put_number(counts, origin, json_number(counts, origin) + 1);
    }
    for (size_t i = 0; i < profile->control_count; i++)
        add_once(entry, "controls", profile->controls[i].name);
    for (size_t i = 0; i < profile->preset_count; i++)
        add_once(entry, "presets", profile->presets[i].name);
}
