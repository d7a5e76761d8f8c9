/* Completion by the usage texts that --help prints, so that the two cannot drift apart. */
#include "cli/offers.h"

#include "bus/i2cdev.h"
#include "cli/export.h"
#include "image/recorder_destination.h"
#include "pins/gpio.h"
#include "script/export.h"

#include <ctype.h>
#include <string.h>

/* For a value that is seldom a file: once it looks like a path, or nothing else fits. */
static void offer_files_at_last(struct offers *offers)
{
    if (strchr(offers->typed, '/') || !offers->lines.length)
        offer_files(offers);
}

static size_t list_identities(struct offers *offers, const struct identity *const **list)
{
    size_t count;
    struct error ignored;
    return catalog_identities(offers->catalog, list, &count, &ignored) ? count : 0;
}

static void offer_catalog(struct offers *offers, const char *prefix)
{
    const struct identity *const *identities;
    size_t count = list_identities(offers, &identities);
    for (size_t i = 0; i < count; i++)
        offer(offers, identities[i]->title, "%s%s", prefix, identities[i]->name);
}

static void offer_sensors(struct offers *offers)
{
    offer_catalog(offers, "");
    const char *const *raw;
    size_t count = catalog_raw_names(offers->catalog, &raw);
    for (size_t i = 0; i < count; i++)
        offer(offers, "Any chip, by address alone", "%s", raw[i]);
    offer_files_at_last(offers);
}

static void offer_adapters(struct offers *offers)
{
    AUTO_FREE struct adapter *adapters = NULL;
    size_t count;
    struct error ignored;
    if (!i2cdev_list(&adapters, &count, &ignored))
        return;
    for (size_t i = 0; i < count; i++) {
        AUTO_FREE char *number = xasprintf("%d", adapters[i].number);
        offer(offers, adapters[i].name, "%s", number);
        if (*offers->typed)
            offer(offers, number, "%s", adapters[i].name);
    }
}

static void offer_buses(struct offers *offers)
{
    const char *spec = after_prefix(offers->typed, "sim:");
    if (spec) {
        const char *comma = strrchr(spec, ',');
        offers->typed = comma ? comma + 1 : spec;
    } else {
        offer_adapters(offers);
    }
    offer_catalog(offers, spec ? "" : "sim:");
    offer_files_at_last(offers);
}

static void offer_addresses(struct offers *offers)
{
    const struct profile *profile;
    for (size_t i = 0; (profile = offers_profile(offers, i)); i++)
        for (size_t j = 0; j < profile->identity.address_count; j++)
            offer(offers, NULL, "0x%02x", profile->identity.addresses[j]);
}

static void offer_line_as(struct offers *offers, const char *spelling, const char *description)
{
    offer(offers, description, "%s", spelling);
    const char *rest = after_prefix(offers->typed, spelling);
    if (rest && *rest == ':')
        offer(offers, "through an inverter", "%s:inverted", spelling);
}

static void offer_line(void *user, const char *place, const char *name)
{
    offer_line_as(user, place, name);
    if (*name)
        offer_line_as(user, name, place);
}

static void offer_lines(struct offers *offers)
{
    gpio_each_line(offer_line, offers);
}

static void offer_formats(struct offers *offers)
{
    const struct pixel_format *format;
    for (size_t i = 0; (format = pixel_format_at(i)); i++)
        offer(offers, NULL, "%s", format->name);
}

static void offer_kinds(struct offers *offers)
{
    const struct command *command = offers->invocation->command;
    if (!command || command->exports) {
        for (size_t i = 0; export_kinds[i]; i++)
            offer(offers, NULL, "%s", export_kinds[i]->name);
        offer_usage(offers, "json|text", NULL, 0);
    }
    if (!command || !command->exports) {
        const struct file_kind *kind;
        for (size_t i = 0; (kind = file_kind_at(i)); i++)
            offer(offers, NULL, "%s", kind->name);
    }
}

static void offer_faults(struct offers *offers)
{
    const struct fault_name *fault;
    for (size_t i = 0; (fault = sim_fault_at(i)); i++) {
        const char *rest = after_prefix(offers->typed, fault->name);
        if (rest && *rest == '=') {
            offers->typed = rest + 1;
            if (strchr(fault->argument, '|'))
                offer_usage(offers, fault->argument, NULL, 0);
            return;
        }
        bool needs_value = fault->argument[0] && fault->argument[0] != '[';
        offer(offers, fault->help, "%s%s", fault->name, needs_value ? "=" : "");
    }
}

static const struct {
    const char *placeholder;
    void (*offer)(struct offers *offers);
} sources[] = {
    {"A", offer_files},         {"ADDRESS", offer_addresses}, {"B", offer_files},
    {"BUS", offer_buses},       {"EXPR", offer_expression},   {"FAULT", offer_faults},
    {"FILE", offer_files},      {"FORMAT", offer_formats},    {"KIND", offer_kinds},
    {"LINE", offer_lines},      {"NAME", offer_names},        {"NAME=VALUE", offer_assignments},
    {"PAGE", offer_pages},      {"PICTURE", offer_files},     {"PRESET", offer_presets},
    {"PROFILE", offer_sensors}, {"SOURCE", offer_files},
};

/* `slot` is one word of a usage text, such as "[on|off]". Capitals mark a placeholder. */
static void offer_slot(struct offers *offers, char *slot)
{
    for (const char *word; (word = strsep(&slot, "[|]."));) {
        if (!isupper((unsigned char)*word) && !after_prefix(word, "--") && strcmp(word, "-") != 0)
            offer(offers, NULL, "%s", word);
        for (size_t i = 0; i < COUNT_OF(sources); i++)
            if (strcmp(word, sources[i].placeholder) == 0)
                sources[i].offer(offers);
    }
}

/* `form` is a row of slots. A subcommand in it must have been typed; an option ends it. */
static void offer_form(struct offers *offers, char *form, const char *const *before, size_t count)
{
    char *slot = strsep(&form, " ");
    for (size_t i = 0; slot && i < count && !strstr(slot, "..."); i++) {
        if (islower((unsigned char)*slot) && !same_name(slot, before[i]))
            return;
        slot = strsep(&form, " ");
    }
    if (slot && !(slot[0] == '-' && isalpha((unsigned char)slot[1])))
        offer_slot(offers, slot);
}

void offer_usage(struct offers *offers, const char *usage, const char *const *before, size_t count)
{
    AUTO_FREE char *forms = xasprintf("%s|", usage);
    int depth = 0;
    for (char *form = forms, *at = forms; *at; at++) {
        depth += (*at == '[') - (*at == ']');
        if (*at == '|' && !depth) {
            *at = '\0';
            offer_form(offers, form, before, count);
            form = at + 1;
        }
    }
}
