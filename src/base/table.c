#include "base/table.h"

#include "base/text.h"

#include <stdint.h>
#include <stdlib.h>

struct table_entry {
    const char *name;
    const void *value;
    uint32_t hash;
};

/* FNV-1a, blind to the bit that tells letter case. */
static uint32_t hash_of(const char *name)
{
    uint32_t hash = 2166136261U;
    for (; *name; name++)
        hash = (hash ^ ((unsigned char)*name | 0x20U)) * 16777619U;
    return hash ^ hash >> 16;
}

static struct table_entry *place_of(const struct table *table, const char *name, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        struct table_entry *entry = &table->entries[i & (table->capacity - 1)];
        if (!entry->name || (entry->hash == hash && same_name(entry->name, name)))
            return entry;
    }
}

static void grow(struct table *table)
{
    struct table old = *table;
    table->capacity = old.capacity ? 4 * old.capacity : 32;
    table->entries = xcalloc(table->capacity, sizeof *table->entries);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].name)
            *place_of(table, old.entries[i].name, old.entries[i].hash) = old.entries[i];
    free(old.entries);
}

void *table_add(struct table *table, const char *name, const void *value)
{
    if (4 * table->count >= 3 * table->capacity)
        grow(table);
    uint32_t hash = hash_of(name);
    struct table_entry *entry = place_of(table, name, hash);
    if (entry->name)
        return (void *)entry->value;
    *entry = (struct table_entry){name, value, hash};
    table->count++;
    return NULL;
}

void *table_get(const struct table *table, const char *name)
{
    return table->count ? (void *)place_of(table, name, hash_of(name))->value : NULL;
}

void table_free(struct table *table)
{
    free(table->entries);
    *table = (struct table){0};
}
