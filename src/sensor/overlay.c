#include "sensor/overlay.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 32
};

/* Open addressing; the capacity is a power of two, and at most half is used. */
static struct overlay_entry *place_of(const struct overlay *overlay, const struct reg *reg)
{
    size_t index = (uint32_t)reg->slot * 2654435761U >> 8;
    for (;; index++) {
        struct overlay_entry *entry = &overlay->entries[index & (overlay->capacity - 1)];
        if (!entry->reg || entry->reg->slot == reg->slot)
            return entry;
    }
}

static void grow(struct overlay *overlay)
{
    struct overlay old = *overlay;
    overlay->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    overlay->entries = xcalloc(overlay->capacity, sizeof *overlay->entries);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].reg)
            *place_of(overlay, old.entries[i].reg) = old.entries[i];
    free(old.entries);
}

struct overlay_entry *overlay_at(struct overlay *overlay, const struct reg *reg)
{
    if (2 * overlay->used >= overlay->capacity)
        grow(overlay);
    struct overlay_entry *entry = place_of(overlay, reg);
    overlay->used += !entry->reg;
    entry->reg = reg;
    return entry;
}

struct overlay_entry overlay_peek(const struct overlay *overlay, const struct reg *reg)
{
    return overlay->capacity ? *place_of(overlay, reg) : (struct overlay_entry){0};
}

void overlay_put(struct overlay *overlay, const struct reg *reg, uint32_t mask, uint32_t value)
{
    struct overlay_entry *entry = overlay_at(overlay, reg);
    entry->mask |= mask;
    entry->value = (entry->value & ~mask) | (value & mask);
}

void overlay_write(struct overlay *overlay, const struct profile *profile, const struct reg *reg,
                   uint32_t mask, uint32_t value)
{
    /* The bits that come out the same whatever the rest of the word holds are the ones decided. */
    struct effect low[MOST_EFFECTS];
    struct effect high[MOST_EFFECTS];
    size_t count = write_effects(reg, value & mask, low);
    write_effects(reg, value | ~mask, high);

    uint32_t pages = pages_in_reset(reg, value & mask);
    if (pages)
        overlay_reset(overlay, profile, pages);
    for (size_t i = 0; i < count; i++)
        overlay_put(overlay, low[i].reg, low[i].mask & ~(low[i].value ^ high[i].value),
                    low[i].value);
}

void overlay_mark(struct overlay *overlay, const struct reg *reg, uint32_t mask)
{
    struct effect effects[MOST_EFFECTS];
    size_t count = write_effects(reg, mask, effects);
    overlay_put(overlay, reg->view_of ? reg->view_of : reg, mask, 0);
    for (size_t i = 0; i < count; i++)
        overlay_put(overlay, effects[i].reg, effects[i].value, 0);
}

void overlay_reset(struct overlay *overlay, const struct profile *profile, uint32_t pages)
{
    for (size_t i = 0; i < profile->register_count; i++) {
        const struct reg *reg = &profile->registers[i];
        if (reg->kind == REG_PLAIN && !reg->view_of && (pages >> reg->page->index & 1))
            overlay_put(overlay, reg, UINT32_MAX, reg->assumed_value);
    }
}

bool overlay_read(const struct overlay *overlay, const struct reg *reg,
                  bool (*read)(void *, const struct reg *, uint32_t *, struct error *), void *user,
                  uint32_t *value, struct error *error)
{
    uint32_t shown = reg->view_of ? reg->shows : UINT32_MAX;
    struct overlay_entry entry = overlay_peek(overlay, reg->view_of ? reg->view_of : reg);
    uint32_t below = 0;
    if ((~entry.mask & reg->mask & shown) && !read(user, reg, &below, error))
        return false;
    *value = (below & ~(entry.mask & shown)) | (entry.value & shown);
    return true;
}

struct overlay overlay_copy(const struct overlay *overlay)
{
    struct overlay copy = *overlay;
    copy.entries = xcalloc(copy.capacity, sizeof *copy.entries);
    for (size_t i = 0; i < copy.capacity; i++)
        copy.entries[i] = overlay->entries[i];
    return copy;
}

void overlay_clear(struct overlay *overlay)
{
    if (overlay->used)
        memset(overlay->entries, 0, overlay->capacity * sizeof *overlay->entries);
    overlay->used = 0;
}

void overlay_free(struct overlay *overlay)
{
    free(overlay->entries);
    *overlay = (struct overlay){0};
}
