/* What profiles give to complete: names, their values, pages and presets. */
#include "cli/offers.h"

#include "profile/names.h"
#include "sensor/assignment.h"

#include <ctype.h>
#include <string.h>

struct naming {
    struct offers *offers;
    const struct profile *profile;
    const struct page *page; /* from --page, or NULL */
    bool to_set;
};

static struct naming naming_of(struct offers *offers, const struct profile *profile, bool to_set)
{
    const char *page = offers->invocation->values[OPTION_PAGE];
    struct error ignored;
    return (struct naming){offers, profile,
                           page ? page_resolve(&profile->identity, page, &ignored) : NULL, to_set};
}

static bool resolve(const struct naming *naming, const char *text, struct name *name)
{
    struct error ignored;
    return name_resolve(naming->profile, text, naming->page, name, &ignored);
}

/* The judge is the parser that `set` uses. */
static bool can_set_bits(const struct naming *naming, const char *text)
{
    AUTO_FREE char *trial = xasprintf("%s=0", text);
    bool force = naming->offers->invocation->values[OPTION_FORCE];
    struct assignment assignment;
    struct error ignored;
    return assignment_parse(naming->profile, trial, naming->page, force, &assignment, &ignored);
}

static void offer_bits(const struct naming *naming, const char *text, const char *description)
{
    if (after_prefix(text, naming->offers->typed) &&
        (!naming->to_set || can_set_bits(naming, text)))
        offer(naming->offers, description, "%s%s", text, naming->to_set ? "=" : "");
}

/* Fields wait for a first letter, or they would bury the rest. */
static void offer_name(void *user, const char *text, const struct name *name)
{
    const struct naming *naming = user;
    struct offers *offers = naming->offers;
    struct bits bits = name->target.in[CONTEXT_A];
    if (name->kind == NAME_CONTROL) {
        if (!naming->to_set || !name->control->read_only)
            offer(offers, name->control->doc, "%s%s", text, naming->to_set ? "=" : "");
    } else if (name->kind == NAME_FORMULA) {
        if (!naming->to_set && !name->formula->parameter_count)
            offer(offers, "follows from registers", "%s", text);
    } else if (bits.whole || !bits.field) {
        if (!bits.reg->reserved)
            offer_bits(naming, text, bits.reg->doc);
    } else if (*offers->typed && !bits.field->reserved) {
        offer_bits(naming, text, bits.field->doc);
        if (field_stands_alone(naming->profile, bits.field))
            offer_bits(naming, bits.field->name, bits.field->doc);
    }
}

/* After a register in any spelling: its fields, by name after '.' and by their bits after '['. */
static void offer_parts(const struct naming *naming, const char *mark)
{
    const char *typed = naming->offers->typed;
    AUTO_FREE char *owner = xstrndup(typed, (size_t)(mark - typed));
    struct name name;
    if (!resolve(naming, owner, &name) || name.kind != NAME_BITS)
        return;
    const struct reg *reg = name.target.in[CONTEXT_A].reg;
    for (size_t i = 0; i < reg->field_count; i++) {
        const struct field *field = &reg->fields[i];
        struct label range =
            bits_label((struct bits){.reg = reg, .mask = field->mask, .shift = field->shift});
        AUTO_FREE char *text = *mark == '.' ? xasprintf("%s.%s", owner, field->name)
                                            : xasprintf("%s%s", owner, strchr(range.text, '['));
        if (!field->reserved && resolve(naming, text, &name))
            offer_bits(naming, text, *mark == '.' ? field->doc : field->name);
    }
}

static void offer_names_of(struct naming *naming)
{
    const struct profile *profile = naming->profile;
    const char *typed = naming->offers->typed;
    const char *mark = strpbrk(typed, ".[");
    if (mark) {
        offer_parts(naming, mark);
        return;
    }
    names_each(profile, offer_name, naming);
    if (!after_prefix(typed, "r") || !isdigit((unsigned char)typed[1]))
        return;
    for (size_t i = 0; i < profile->register_count; i++) {
        const struct reg *reg = &profile->registers[i];
        offer_bits(naming, address_label(profile, reg).text, reg->name);
    }
}

static void offer_control_values(struct offers *offers, const struct control *control)
{
    for (size_t i = 0; i < control->choice_count; i++)
        offer(offers, NULL, "%s", control->choices[i].name);
    for (size_t i = 0; i < control->shorthand_count; i++)
        offer(offers, control->shorthands[i].value, "%s", control->shorthands[i].name);
    if (control->takes_full)
        offer(offers, NULL, "full");
}

static void offer_bits_values(struct offers *offers, struct bits bits)
{
    size_t count = bits.field ? bits.field->value_count : 0;
    for (size_t i = 0; i < count; i++) {
        AUTO_FREE char *number = xasprintf("%u", bits.field->values[i].value);
        offer(offers, number, "%s", bits.field->values[i].name);
    }
    if (!count && bits.mask >> bits.shift == 1) {
        offer(offers, "0", "off");
        offer(offers, "1", "on");
    }
}

static void offer_values(const struct naming *naming, const char *text)
{
    struct name name;
    if (!resolve(naming, text, &name))
        return;
    if (name.kind == NAME_CONTROL && !name.control->read_only)
        offer_control_values(naming->offers, name.control);
    else if (name.kind == NAME_BITS && can_set_bits(naming, text))
        offer_bits_values(naming->offers, name.target.in[CONTEXT_A]);
}

void offer_names(struct offers *offers)
{
    const struct profile *profile;
    for (size_t i = 0; (profile = offers_profile(offers, i)); i++) {
        struct naming naming = naming_of(offers, profile, false);
        offer_names_of(&naming);
    }
}

void offer_assignments(struct offers *offers)
{
    const char *equals = strchr(offers->typed, '=');
    AUTO_FREE char *name = xstrndup(offers->typed, strcspn(offers->typed, "="));
    if (equals)
        offers->typed = equals + 1;
    const struct profile *profile;
    for (size_t i = 0; (profile = offers_profile(offers, i)); i++) {
        struct naming naming = naming_of(offers, profile, true);
        if (equals)
            offer_values(&naming, name);
        else
            offer_names_of(&naming);
    }
}

void offer_expression(struct offers *offers)
{
    for (const char *sign; (sign = strpbrk(offers->typed, " !%&(*+,-/<=>?^|~"));)
        offers->typed = sign + 1;
    offer_names(offers);
}

void offer_pages(struct offers *offers)
{
    const struct profile *profile;
    for (size_t i = 0; (profile = offers_profile(offers, i)); i++) {
        for (size_t j = 0; j < profile->identity.page_count; j++) {
            const struct page *page = &profile->identity.pages[j];
            AUTO_FREE char *number = xasprintf("%u", page->number);
            offer(offers, number, "%s", page->name);
            if (isdigit((unsigned char)*offers->typed))
                offer(offers, page->name, "%s", number);
        }
    }
}

void offer_presets(struct offers *offers)
{
    const struct profile *profile;
    for (size_t i = 0; (profile = offers_profile(offers, i)); i++)
        for (size_t j = 0; j < profile->preset_count; j++)
            offer(offers, profile->presets[j].doc, "%s", profile->presets[j].name);
}
