#include "profile/names.h"

#include "base/suggest.h"
#include "base/text.h"
#include "profile/store.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_CANDIDATES = 12
};

struct target target_of_bits(struct bits bits)
{
    return (struct target){.in = {bits, bits}};
}

static struct name name_of_bits(struct bits bits)
{
    return (struct name){.kind = NAME_BITS, .target = target_of_bits(bits)};
}

static unsigned highest_bit(uint32_t mask)
{
    return 31 - (unsigned)__builtin_clz(mask);
}

static struct label dotted(const char *owner, const char *field)
{
    struct label label;
    snprintf(label.text, sizeof label.text, "%s.%s", owner, field);
    return label;
}

struct label bits_label(struct bits bits)
{
    if (bits.field && !bits.whole)
        return dotted(bits.reg->name, bits.field->name);
    struct label label;
    if (bits.whole || !bits.mask)
        snprintf(label.text, sizeof label.text, "%s", bits.reg->name);
    else if (highest_bit(bits.mask) == bits.shift)
        snprintf(label.text, sizeof label.text, "%s[%u]", bits.reg->name, bits.shift);
    else
        snprintf(label.text, sizeof label.text, "%s[%u:%u]", bits.reg->name, highest_bit(bits.mask),
                 bits.shift);
    return label;
}

/* Narrows whole registers to a field that each of them has. */
static bool select_field(struct target *target, const char *name)
{
    const struct field *a = reg_field(target->in[CONTEXT_A].reg, name);
    const struct field *b = reg_field(target->in[CONTEXT_B].reg, name);
    if (!a || !b || !target->in[CONTEXT_A].whole || !target->in[CONTEXT_B].whole)
        return false;
    target->in[CONTEXT_A] = bits_of_field(a);
    target->in[CONTEXT_B] = bits_of_field(b);
    return true;
}

static void visit_with_fields(const char *text, const struct target *target,
                              void (*visit)(void *, const char *, const struct name *), void *user)
{
    visit(user, text, &(struct name){.kind = NAME_BITS, .target = *target});
    const struct reg *reg = target->in[CONTEXT_A].reg;
    for (size_t i = 0; i < reg->field_count; i++) {
        struct name name = {.kind = NAME_BITS, .target = *target};
        if (select_field(&name.target, reg->fields[i].name))
            visit(user, dotted(text, reg->fields[i].name).text, &name);
    }
}

void names_each(const struct profile *profile,
                void (*visit)(void *user, const char *text, const struct name *name), void *user)
{
    for (size_t i = 0; i < profile->control_count; i++) {
        const struct control *control = &profile->controls[i];
        visit(user, control->name, &(struct name){.kind = NAME_CONTROL, .control = control});
    }
    for (size_t i = 0; i < profile->formula_count; i++) {
        const struct formula *formula = &profile->formulas[i];
        visit(user, formula->name, &(struct name){.kind = NAME_FORMULA, .formula = formula});
    }
    for (size_t i = 0; i < profile->contexts.switched_count; i++) {
        const struct switched *switched = &profile->contexts.switched[i];
        visit_with_fields(switched->name, &switched->target, visit, user);
    }
    for (size_t i = 0; i < profile->register_count; i++) {
        struct target target = target_of_bits(bits_of_register(&profile->registers[i]));
        visit_with_fields(profile->registers[i].name, &target, visit, user);
    }
}

static void suggest_name(void *user, const char *text, const struct name *name)
{
    struct suggestions *near = user;
    const char *dot = strchr(text, '.');
    const struct field *field = name->target.in[CONTEXT_A].field;
    if (field && field->reserved)
        return;
    suggest(near, dot && !strchr(near->typed, '.') ? dot + 1 : text);
}

struct candidates {
    const char *field;
    size_t count;
    struct text list;
};

static void collect_candidate(void *user, const char *text, const struct name *name)
{
    struct candidates *candidates = user;
    const struct field *field = name->target.in[CONTEXT_A].field;
    if (!field || !strchr(text, '.') || !same_name(field->name, candidates->field) ||
        field->reg->view_of)
        return;
    if (candidates->count++ <= MOST_CANDIDATES)
        text_list(&candidates->list, ", ", "%s",
                  candidates->count > MOST_CANDIDATES ? "..." : text);
}

static bool fail_ambiguous(const struct profile *profile, const char *text, struct error *error)
{
    struct candidates candidates = {.field = text};
    names_each(profile, collect_candidate, &candidates);
    error_set(error, STATUS_USAGE, "'%s' is ambiguous: several registers have such a field", text);
    error_add(error, "it could be %s", text_string(&candidates.list));
    text_free(&candidates.list);
    return false;
}

static bool fail_unknown(const struct profile *profile, const char *text, struct error *error)
{
    struct suggestions near = {.typed = text};
    names_each(profile, suggest_name, &near);
    error_set(error, STATUS_USAGE,
              "unknown name '%.80s': %s has no such register, field or control", text,
              profile->identity.name);
    if (profile_is_raw(profile))
        return fail_add(error, "it lists no registers: give an address, such as 0x09 or R9[3:0]");
    suggestions_add_to(&near, error);
    error->cause = CAUSE_UNKNOWN_NAME;
    return false;
}

static bool resolve_word(const struct profile *profile, const char *word, const struct page *page,
                         struct name *name, struct error *error)
{
    const struct profile_store *store = profile->store;
    const struct name *known = table_get(&store->names, word);
    if (known) {
        *name = *known;
        return true;
    }
    if (is_notation(word)) {
        const struct reg *reg = notation_resolve(profile, word, page, error);
        if (reg)
            *name = name_of_bits(bits_of_register(reg));
        return reg != NULL;
    }
    const struct field *field = table_get(&store->fields, word);
    if (!field)
        return fail_unknown(profile, word, error);
    if (table_get(&store->shared_fields, word))
        return fail_ambiguous(profile, word, error);
    *name = name_of_bits(bits_of_field(field));
    return true;
}

bool field_stands_alone(const struct profile *profile, const struct field *field)
{
    const struct profile_store *store = profile->store;
    return table_get(&store->fields, field->name) == field &&
           !table_get(&store->shared_fields, field->name) && !table_get(&store->names, field->name);
}

static bool resolve_field(const char *owner, const char *field, struct name *name,
                          struct error *error)
{
    if (name->kind != NAME_BITS || !name->target.in[CONTEXT_A].whole)
        return fail(error, STATUS_USAGE, "'%s' is not a register, so it has no fields", owner);
    if (select_field(&name->target, field))
        return true;
    const struct reg *reg = name->target.in[CONTEXT_A].reg;
    const struct reg *other = name->target.in[CONTEXT_B].reg;
    error_set(error, STATUS_USAGE, "%s has no field '%.80s'", owner, field);
    if (reg_field(reg, field) || reg_field(other, field))
        return fail_add(error, "only one context has it: write %s.%s",
                        (reg_field(reg, field) ? reg : other)->name, field);
    struct suggestions near = {.typed = field};
    AUTO_TEXT struct text all = {0};
    for (size_t i = 0; i < reg->field_count; i++) {
        if (!reg_field(other, reg->fields[i].name))
            continue;
        suggest(&near, reg->fields[i].name);
        text_list(&all, ", ", "%s", reg->fields[i].name);
    }
    if (!suggestions_add_to(&near, error) && all.length)
        error_add(error, "its fields are %s", text_string(&all));
    return false;
}

/* The bits of a field count from its own lowest. */
static bool narrow(struct bits *bits, const char *range, struct error *error)
{
    uint32_t mask;
    if (!parse_bit_range(range, highest_bit(bits->mask) - bits->shift, &mask, error))
        return fail_prefix(error, "%s", bits_label(*bits).text);
    mask <<= bits->shift;
    if (mask & ~bits->mask)
        return fail(error, STATUS_USAGE, "%s has only the bits 0x%04X, so not all of [%s]",
                    bits_label(*bits).text, bits->mask, range);
    const struct reg *reg = bits->reg;
    *bits = (struct bits){.reg = reg, .mask = mask, .shift = (unsigned)__builtin_ctz(mask)};
    for (size_t i = 0; i < reg->field_count; i++)
        if (reg->fields[i].mask == mask)
            bits->field = &reg->fields[i];
    return true;
}

static bool resolve_range(const char *text, char *range, struct name *name, struct error *error)
{
    char *end = strchr(range, ']');
    if (!end || end[1])
        return fail(error, STATUS_USAGE, "'%.80s' does not end in bits such as [7:0]", text);
    *end = '\0';
    if (name->kind != NAME_BITS)
        return fail(error, STATUS_USAGE, "'%.80s': only registers and fields have bits", text);
    return narrow(&name->target.in[CONTEXT_A], range, error) &&
           narrow(&name->target.in[CONTEXT_B], range, error);
}

bool name_resolve(const struct profile *profile, const char *text, const struct page *page,
                  struct name *name, struct error *error)
{
    AUTO_FREE char *copy = xstrdup(text);
    char *range = trim(copy);
    char *field = trim(strsep(&range, "["));
    const char *word = strsep(&field, ".");
    return resolve_word(profile, word, page, name, error) &&
           (!field || resolve_field(word, field, name, error)) &&
           (!range || resolve_range(text, range, name, error));
}
