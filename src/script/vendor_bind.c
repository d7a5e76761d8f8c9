#include "base/text.h"
#include "profile/names.h"
#include "script/vendor_run.h"

#include <stdlib.h>
#include <string.h>

enum {
    MODE_WIDE_VALUES = 1,
    MODE_WIDE_ADDRESSES = 2,
};

void binding_free(struct binding *binding)
{
    free(binding->steps);
}

static bool fail_other_sensor(const struct vendor_file *file, unsigned line, const char *named,
                              const struct identity *identity, struct error *error)
{
    return fail(error, STATUS_USAGE,
                "%s:%u: the file is for the %.60s, but the sensor is an %s\n"
                "--force sends it all the same",
                file->name, line, named, identity->name);
}

static bool check_not_mentioned(const struct vendor_file *file, const char *other,
                                const struct identity *identity, struct error *error)
{
    const char *mention = strcasestr(file->preface, other);
    unsigned line = 1;
    for (const char *at = file->preface; mention && at < mention; at++)
        line += *at == '\n';
    return !mention || fail_other_sensor(file, line, other, identity, error);
}

/* DevWare has no key for the sensor, so its files tell it in their opening comments. */
static bool check_preface(struct board *board, const struct vendor_file *file, struct error *error)
{
    const struct profile *profile = board->sensor->profile;
    if (!file->preface || strcasestr(file->preface, profile->identity.name))
        return true;
    const struct identity *const *known;
    size_t count;
    if (!catalog_identities(board->catalog, &known, &count, error))
        return false;
    for (size_t i = 0; i < count + profile->relative_count; i++)
        if (!check_not_mentioned(file,
                                 i < count ? known[i]->name : profile->relatives[i - count].name,
                                 &profile->identity, error))
            return false;
    return true;
}

static bool check_claims(struct board *board, const struct vendor_file *file, struct error *error)
{
    const struct identity *identity = &board->sensor->profile->identity;
    /* A raw profile stands for any sensor. */
    bool any = profile_is_raw(board->sensor->profile);
    if (!any && file->sensor.line && !strcasestr(file->sensor.text, identity->name))
        return fail_other_sensor(file, file->sensor.line, file->sensor.text, identity, error);
    uint32_t address = file->i2c_address.number;
    if (file->i2c_address.line && !identity_has_address(identity, address >> 1) &&
        !identity_has_address(identity, address) && address >> 1 != board->sensor->chip.address &&
        address != board->sensor->chip.address)
        return fail(error, STATUS_USAGE,
                    "%s:%u: the file is for a chip at I2C_ADDR 0x%02X, where an %s cannot be\n"
                    "--force sends it all the same",
                    file->name, file->i2c_address.line, address, identity->name);
    return any || file->sensor.line || check_preface(board, file, error);
}

struct binder {
    const struct profile *profile;
    const struct page *page; /* the one last selected */
    bool bytewise;           /* each word is two lines, the second to the low-byte register */
};

static const struct page *page_after_reset(const struct profile *profile)
{
    const struct identity *identity = &profile->identity;
    if (identity->page_register < 0)
        return identity->pages;
    const struct reg *reg =
        profile_register_at(profile, identity->pages, (unsigned)identity->page_register);
    const struct page *page = identity_page(identity, reg->assumed_value);
    return page ? page : identity->pages;
}

static bool check_mode(struct binder *binder, const struct vendor_file *file, struct error *error)
{
    const struct identity *identity = &binder->profile->identity;
    uint32_t own = (identity->address_bytes == 2 ? MODE_WIDE_ADDRESSES : 0) |
                   (identity->value_bytes == 2 ? MODE_WIDE_VALUES : 0);
    if (!file->i2c_mode.line || file->i2c_mode.number == own)
        return true;
    binder->bytewise = identity->low_byte_register >= 0 &&
                       file->i2c_mode.number == (own & ~(uint32_t)MODE_WIDE_VALUES);
    return binder->bytewise ||
           fail(error, STATUS_USAGE,
                "%s:%u: the file is for a chip with I2C_MODE %u, but the %s has mode %u: %u-bit "
                "addresses and %u-bit values",
                file->name, file->i2c_mode.line, file->i2c_mode.number, identity->name, own,
                8 * identity->address_bytes, 8 * identity->value_bytes);
}

static bool select_page(struct binder *binder, uint32_t number, struct error *error)
{
    const struct identity *identity = &binder->profile->identity;
    binder->page = identity_page(identity, number);
    return binder->page ||
           fail(error, STATUS_USAGE, "the file is for a sensor with a page %u, which the %s lacks",
                number, identity->name);
}

static bool bind_name(struct binder *binder, const char *text, struct bits *bits,
                      struct error *error)
{
    struct name name;
    if (!name_resolve(binder->profile, text, binder->page, &name, error))
        return fail_add(error, "the vendor's names may not be ours: use REG or BITFIELD instead");
    if (name.kind != NAME_BITS || name.target.selector)
        return fail(error, STATUS_USAGE, "'%s' is not one register or field of the %s", text,
                    binder->profile->identity.name);
    *bits = name.target.in[CONTEXT_A];
    binder->page = bits->reg->page;
    return true;
}

static bool bind_place(struct binder *binder, const struct vendor_step *step, struct bits *bits,
                       struct error *error)
{
    const struct identity *identity = &binder->profile->identity;
    if (step->has_page && !select_page(binder, step->page, error))
        return false;
    if (step->address >> 8 * identity->address_bytes)
        return fail(error, STATUS_USAGE,
                    "the file is for a sensor with an address 0x%X, but the %s's have %u bits",
                    step->address, identity->name, 8 * identity->address_bytes);
    *bits = bits_of_register(profile_register_at(binder->profile, binder->page, step->address));
    if (step->mask)
        *bits = (struct bits){
            .reg = bits->reg, .mask = step->mask, .shift = (unsigned)__builtin_ctz(step->mask)};
    return true;
}

static bool bind_access(struct binder *binder, struct bound_step *bound, struct error *error)
{
    const struct vendor_step *step = bound->step;
    const struct identity *identity = &binder->profile->identity;
    struct bits *bits = &bound->bits;
    if (!(step->name ? bind_name(binder, step->name, bits, error)
                     : bind_place(binder, step, bits, error)))
        return false;
    uint32_t word = mask_of_range(8 * identity->value_bytes - 1, 0);
    if (bits->whole)
        bits->mask = word;
    if ((bits->mask | bound->value) & ~word)
        return fail(error, STATUS_USAGE, "0x%X does not fit the %s's %u-bit registers",
                    bits->mask & ~word ? bits->mask : bound->value, identity->name,
                    8 * identity->value_bytes);
    if (step->kind != VENDOR_WRITE)
        return true;
    if (bound->value & ~(bits->mask >> bits->shift))
        return fail(
            error, STATUS_USAGE,
            "0x%X does not fit the mask 0x%04X\nthe value counts from the mask's lowest bit",
            bound->value, bits->mask);
    if (bits->reg->kind != REG_PAGE)
        return true;
    bound->value = bits_put(*bits, binder->page->number, bound->value);
    return select_page(binder, bound->value, error);
}

/* Joins a write of a high byte with the step that follows it, which may be NULL. */
static bool join_bytes(const struct identity *identity, const struct vendor_step *low,
                       struct bound_step *bound, struct error *error)
{
    if (!low || low->kind != VENDOR_WRITE ||
        low->address != (uint32_t)identity->low_byte_register ||
        (bound->value | low->value) > UINT8_MAX)
        return fail(error, STATUS_USAGE,
                    "by its I2C_MODE the file is for 8-bit values, but the %s's have 16 bits\n"
                    "it takes single bytes only in pairs, the second to 0x%02X",
                    identity->name, (unsigned)identity->low_byte_register);
    bound->value = bound->value << 8 | low->value;
    return true;
}

bool vendor_bind(struct board *board, struct binding *binding, struct error *error)
{
    const struct vendor_file *file = binding->file;
    const struct profile *profile = board->sensor->profile;
    struct binder binder = {.profile = profile, .page = page_after_reset(profile)};
    if ((!board->rig.force && !check_claims(board, file, error)) ||
        !check_mode(&binder, file, error))
        return false;
    for (size_t i = 0; i < file->count; i++) {
        const struct vendor_step *step = &file->steps[i];
        struct bound_step *bound = APPEND(binding->steps, binding->count);
        *bound = (struct bound_step){.step = step, .value = step->value};
        if (step->kind == VENDOR_RESET)
            binder.page = page_after_reset(profile);
        if (step->kind != VENDOR_WRITE && step->kind != VENDOR_POLL)
            continue;
        if ((binder.bytewise &&
             !join_bytes(&profile->identity, ++i < file->count ? step + 1 : NULL, bound, error)) ||
            !bind_access(&binder, bound, error))
            return fail_prefix(error, "%s:%u", file->name, step->line);
    }
    return true;
}
