#include "profile/profile.h"

#include "base/text.h"
#include "profile/store.h"

#include <stdlib.h>

void profile_free(struct profile *profile)
{
    if (!profile)
        return;
    struct profile_store *store = profile->store;
    table_free(&store->names);
    table_free(&store->fields);
    table_free(&store->shared_fields);
    table_free(&store->sequences);
    table_free(&store->presets);
    arena_free(&store->arena);
    free((void *)store->by_slot);
    free(store);
    free(profile);
}

const struct page *identity_page(const struct identity *identity, unsigned number)
{
    for (size_t i = 0; i < identity->page_count; i++)
        if (identity->pages[i].number == number)
            return &identity->pages[i];
    return NULL;
}

const struct page *identity_page_named(const struct identity *identity, const char *name)
{
    for (size_t i = 0; i < identity->page_count; i++)
        if (same_name(identity->pages[i].name, name))
            return &identity->pages[i];
    return NULL;
}

bool identity_has_address(const struct identity *identity, unsigned address)
{
    for (size_t i = 0; i < identity->address_count; i++)
        if (identity->addresses[i] == address)
            return true;
    return false;
}

bool identity_has_version(const struct identity *identity)
{
    return identity->version.value_count > 0;
}

int identity_digits(const struct identity *identity)
{
    return 2 * (int)identity->value_bytes;
}

bool profile_is_raw(const struct profile *profile)
{
    return profile->register_count == 0;
}

bool profile_check_not_raw(const struct profile *profile, const char *what, struct error *error)
{
    return !profile_is_raw(profile) ||
           fail(error, STATUS_USAGE,
                "the profile %s lists no registers, so it cannot %s\n"
                "get, set, dump and run work by address; imagerctl-profile(5) shows the way on",
                profile->identity.name, what);
}

bool mark_matches(const struct mark *mark, uint32_t value)
{
    for (size_t i = 0; i < mark->value_count; i++)
        if (mark->values[i] == value)
            return true;
    return false;
}

uint32_t word_mask(const struct identity *identity)
{
    return mask_of_range(8 * identity->value_bytes - 1, 0);
}

uint32_t last_address(const struct identity *identity)
{
    return mask_of_range(8 * identity->address_bytes - 1, 0);
}

enum reg_kind kind_of_address(const struct identity *identity, unsigned address)
{
    if ((int)address == identity->page_register)
        return REG_PAGE;
    return (int)address == identity->low_byte_register ? REG_LOW_BYTE : REG_PLAIN;
}

size_t slot_of(const struct identity *identity, const struct page *page, unsigned address)
{
    size_t index = page && kind_of_address(identity, address) == REG_PLAIN ? page->index : 0;
    return index << 8 * identity->address_bytes | address;
}

const struct reg *profile_register_at(const struct profile *profile, const struct page *page,
                                      unsigned address)
{
    const struct identity *identity = &profile->identity;
    struct profile_store *store = profile->store;
    address &= last_address(identity);
    size_t slot = slot_of(identity, page, address);
    if (store->by_slot[slot])
        return store->by_slot[slot];

    struct reg *reg = arena_alloc(&store->arena, 1, sizeof *reg);
    *reg = (struct reg){
        .kind = REG_UNLISTED,
        .page = &identity->pages[page ? page->index : 0],
        .address = address,
        .slot = slot,
        .doc = "",
        .access = ACCESS_UNKNOWN,
        .mask = word_mask(identity),
        .writable = word_mask(identity),
    };
    reg->name = arena_strdup(&store->arena, address_label(profile, reg).text);
    store->by_slot[slot] = reg;
    return reg;
}

const struct control *profile_control(const struct profile *profile, const char *name)
{
    const struct name *found = table_get(&profile->store->names, name);
    return found ? found->control : NULL;
}

const struct procedure *profile_sequence(const struct profile *profile, const char *name)
{
    return table_get(&profile->store->sequences, name);
}

const struct procedure *profile_preset(const struct profile *profile, const char *name)
{
    return table_get(&profile->store->presets, name);
}
