/* A sparse set of register bits: a cache of reads, or writes that have not really happened. */
#ifndef SENSOR_OVERLAY_H
#define SENSOR_OVERLAY_H

#include "profile/profile.h"

struct overlay_entry {
    const struct reg *reg;
    uint32_t mask, value; /* the bits that are held, and what they are */
    unsigned stamp;       /* for the owner's use */
};

/* Starts as {0}. */
struct overlay {
    struct overlay_entry *entries;
    size_t used, capacity;
};

/* Adds an entry that holds no bits if there is none. Valid until the next call. */
struct overlay_entry *overlay_at(struct overlay *overlay, const struct reg *reg);

/* A copy of the entry; one that holds no bits if there is none. */
struct overlay_entry overlay_peek(const struct overlay *overlay, const struct reg *reg);

/* Sets the `mask` bits of a register, and of no other. */
void overlay_put(struct overlay *overlay, const struct reg *reg, uint32_t mask, uint32_t value);

/* Takes in all that follows, by the profile, from writing the `mask` bits of a register. */
void overlay_write(struct overlay *overlay, const struct profile *profile, const struct reg *reg,
                   uint32_t mask, uint32_t value);

/* Marks the `mask` bits of a register, and the bits elsewhere that a write makes follow them. */
void overlay_mark(struct overlay *overlay, const struct reg *reg, uint32_t mask);

/* Takes in a reset of these pages, guessing as the simulator does where no default is known. */
void overlay_reset(struct overlay *overlay, const struct profile *profile, uint32_t pages);

/* A register as seen through the overlay; `read` is called only if it does not hold all bits. */
MUST_CHECK bool overlay_read(const struct overlay *overlay, const struct reg *reg,
                             bool (*read)(void *, const struct reg *, uint32_t *, struct error *),
                             void *user, uint32_t *value, struct error *error);

struct overlay overlay_copy(const struct overlay *overlay);

/* Both leave it empty and usable; the first keeps its memory. */
void overlay_clear(struct overlay *overlay);
void overlay_free(struct overlay *overlay);

#endif
