#include "script/compare.h"

#include "profile/names.h"
#include "script/saved.h"
#include "sensor/context.h"
#include "sensor/loops.h"

static struct scope scope_of(const struct comparison *comparison, const struct overlay *side,
                             enum context context)
{
    return (struct scope){
        .profile = comparison->profile,
        .context = context,
        .clock = comparison->clock,
        .read = saved_read,
        .user = (void *)side,
    };
}

/* Where a side does not tell, nothing is hidden on its account. */
static bool runs_on(const struct comparison *comparison, const struct control *loop,
                    const struct overlay *side)
{
    const struct scope scope = scope_of(comparison, side, CONTEXT_ACTIVE);
    struct error unknown;
    bool running;
    return loop_is_running(loop, &scope, &running, &unknown) && running;
}

static bool is_moved_by_loop(const struct comparison *comparison, const struct reg *reg)
{
    for (size_t i = 0; i < comparison->profile->control_count; i++) {
        const struct control *loop = &comparison->profile->controls[i];
        if (loop_owns(loop, reg) && (runs_on(comparison, loop, comparison->from) ||
                                     runs_on(comparison, loop, comparison->to)))
            return true;
    }
    return false;
}

static uint32_t bits_that_count(const struct comparison *comparison, const struct reg *reg)
{
    if (!comparison->with_loops && is_moved_by_loop(comparison, reg))
        return 0;
    uint32_t restless = comparison->with_counters ? 0 : reg->live | reg->momentary;
    if ((restless & reg->mask) == reg->mask)
        return 0;
    uint32_t selected = comparison->only ? 0 : UINT32_MAX;
    for (size_t i = 0; comparison->only && i < comparison->only->count; i++)
        if (comparison->only->items[i].reg == reg)
            selected |= comparison->only->items[i].mask;
    return selected & ~restless;
}

static struct json_object *add_register(const struct comparison *comparison, const struct reg *reg,
                                        struct json_object *list)
{
    struct json_object *entry = json_append_object(list);
    json_put_number(entry, "page", reg->page->number);
    json_put_number(entry, "address", reg->address);
    json_put_string(entry, "name", reg->name);
    json_put_string(entry, "place", address_label(comparison->profile, reg).text);
    return entry;
}

static void add_field(struct json_object *fields, struct bits bits, uint32_t from, uint32_t to)
{
    struct json_object *entry = json_append_object(fields);
    json_put_string(entry, "name", bits.field ? bits.field->name : NULL);
    json_put_string(entry, "bits", mask_label(bits.mask).text);
    json_put_number(entry, "from", bits_get(bits, from));
    json_put_number(entry, "to", bits_get(bits, to));
    json_put_string(entry, "from_meaning", field_value_name(bits.field, bits_get(bits, from)));
    json_put_string(entry, "to_meaning", field_value_name(bits.field, bits_get(bits, to)));
}

static void add_fields(struct json_object *fields, const struct reg *reg, uint32_t differing,
                       uint32_t from, uint32_t to)
{
    /* A register with no fields is one number, but for bits that it should not have. */
    uint32_t stray = reg->field_count ? differing : differing & ~reg->mask;
    for (size_t i = 0; i < reg->field_count; i++) {
        if (differing & reg->fields[i].mask)
            add_field(fields, bits_of_field(&reg->fields[i]), from, to);
        stray &= ~reg->fields[i].mask;
    }
    for (unsigned bit = 0; bit < 32; bit++)
        if (stray >> bit & 1)
            add_field(fields, (struct bits){.reg = reg, .mask = 1U << bit, .shift = bit}, from, to);
}

/* Gives the bits that differ and are left out. */
static uint32_t compare_register(const struct comparison *comparison, const struct reg *reg,
                                 struct json_object *result)
{
    struct overlay_entry from = overlay_peek(comparison->from, reg);
    struct overlay_entry to = overlay_peek(comparison->to, reg);
    uint32_t differing = from.mask && to.mask ? from.value ^ to.value : UINT32_MAX;
    uint32_t counted = differing ? differing & bits_that_count(comparison, reg) : 0;
    if (!counted)
        return differing;
    if (!from.mask || !to.mask) {
        struct json_object *list = json_get(result, from.mask ? "only_from" : "only_to");
        json_put_number(add_register(comparison, reg, list), "value",
                        from.mask ? from.value : to.value);
        return 0;
    }
    struct json_object *entry = add_register(comparison, reg, json_get(result, "registers"));
    json_put_number(entry, "from", from.value);
    json_put_number(entry, "to", to.value);
    add_fields(json_array_at(entry, "fields"), reg, counted, from.value, to.value);
    return differing & ~counted;
}

/* Empty where the side lacks a register, or its registers make no sense. */
static struct label control_label(const struct comparison *comparison,
                                  const struct control *control, const struct overlay *side,
                                  enum context context)
{
    const struct scope scope = scope_of(comparison, side, context);
    struct reading reading;
    struct error unknown;
    return control_read(control, &scope, &reading, &unknown) ? reading_label(&reading)
                                                             : (struct label){""};
}

static struct json_object *add_control(struct json_object *controls, const char *name,
                                       const char *from, const char *to)
{
    struct json_object *entry = json_append_object(controls);
    json_put_string(entry, "name", name);
    json_put_string(entry, "from", from);
    json_put_string(entry, "to", to);
    return entry;
}

static bool is_listed(const struct json_object *controls, const char *name, const char *from,
                      const char *to)
{
    JSON_EACH (entry, controls)
        if (same_name(json_string(entry, "name"), name) &&
            same_name(json_string(entry, "from"), from) && same_name(json_string(entry, "to"), to))
            return true;
    return false;
}

/* `settled` is the second side without the differences that are left out. */
static void compare_control(const struct comparison *comparison, const struct control *control,
                            const struct overlay *settled, struct json_object *controls)
{
    static const enum context contexts[] = {CONTEXT_ACTIVE, CONTEXT_A, CONTEXT_B};
    size_t count = control_uses(control) & USES_CONTEXT ? COUNT_OF(contexts) : 1;
    for (size_t i = 0; i < count; i++) {
        struct label from = control_label(comparison, control, comparison->from, contexts[i]);
        struct label to = control_label(comparison, control, comparison->to, contexts[i]);
        if (!from.text[0] || !to.text[0] || same_name(from.text, to.text) ||
            same_name(from.text, control_label(comparison, control, settled, contexts[i]).text) ||
            is_listed(controls, control->name, from.text, to.text))
            continue;
        struct json_object *entry = add_control(controls, control->name, from.text, to.text);
        if (contexts[i] != CONTEXT_ACTIVE)
            json_put_string(entry, "context", context_name(contexts[i]));
    }
}

static void compare_contexts(const struct comparison *comparison, const struct overlay *settled,
                             struct json_object *controls)
{
    const struct profile *profile = comparison->profile;
    const struct scope first = scope_of(comparison, comparison->from, CONTEXT_ACTIVE);
    const struct scope second = scope_of(comparison, settled, CONTEXT_ACTIVE);
    struct error unknown;
    uint32_t from, to;
    if (profile->contexts.reg && context_read(&first, &from, &unknown) &&
        context_read(&second, &to, &unknown) &&
        context_of(profile, from) != context_of(profile, to))
        add_control(controls, "context", context_name(context_of(profile, from)),
                    context_name(context_of(profile, to)));
}

bool compare(const struct comparison *comparison, struct json_object *result)
{
    static const char *const lists[] = {"controls", "registers", "only_from", "only_to"};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        json_put(result, lists[i], json_object_new_array());
    json_put_number(result, "value_bits", 8 * comparison->profile->identity.value_bytes);

    AUTO_SELECTION struct selection held = {0};
    selection_add_held(&held, comparison->from);
    selection_add_held(&held, comparison->to);
    selection_sort(&held);
    CLEANUP(overlay_free) struct overlay settled = overlay_copy(comparison->to);
    unsigned left_out = 0, not_compared = 0;
    for (size_t i = 0; i < held.count; i++) {
        const struct reg *reg = held.items[i].reg;
        struct overlay_entry from = overlay_peek(comparison->from, reg);
        if (!from.mask && comparison->from_may_be_partial) {
            not_compared++;
            continue;
        }
        uint32_t hidden = compare_register(comparison, reg, result);
        if (hidden && from.mask)
            overlay_put(&settled, reg, hidden, from.value);
        left_out += hidden != 0;
    }
    json_put_number(result, "left_out", left_out);
    json_put_number(result, "not_compared", not_compared);

    if (json_length(json_get(result, "registers"))) {
        struct json_object *controls = json_get(result, "controls");
        compare_contexts(comparison, &settled, controls);
        for (size_t i = 0; i < comparison->profile->control_count; i++)
            compare_control(comparison, &comparison->profile->controls[i], &settled, controls);
    }
    size_t listed = 0;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        listed += json_length(json_get(result, lists[i]));
    return listed > 0;
}
