/* The register database: pages, registers, fields, and ways to point into them. */
#ifndef PROFILE_REGISTERS_H
#define PROFILE_REGISTERS_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* How sure a fact is. */
enum origin {
    ORIGIN_DATASHEET,
    ORIGIN_DRIVER,  /* public drivers and their tables */
    ORIGIN_SIBLING, /* inferred from a related chip */
};

enum access {
    ACCESS_READ_WRITE,
    ACCESS_READ_ONLY,
    ACCESS_WRITE_ONLY,
    ACCESS_SELF_CLEARING,
    ACCESS_UNKNOWN, /* may be written, but a read-back proves nothing */
};

/* As profiles spell them. */
const char *origin_name(enum origin origin);
const char *access_name(enum access access);

/* A sensor without pages has one, with the number 0 and the name "". */
struct page {
    unsigned index;  /* in the profile's list */
    unsigned number; /* the value that selects it */
    const char *name;
};

struct named_value {
    uint32_t value;
    const char *name;
};

/* Strings in the database are never NULL unless a comment says so. */
struct field {
    const struct reg *reg;
    const char *name, *doc;
    uint32_t mask; /* in place in the register */
    unsigned shift;
    enum access access;
    enum origin origin;
    enum origin default_origin; /* the default itself is in the register's */
    bool reserved;
    const struct named_value *values;
    size_t value_count;
    uint32_t resets; /* bit i: while this is set, page index i is held at its defaults */
    const struct field *same_as; /* the same bits in another register; set on both */
};

enum reg_kind {
    REG_PLAIN,
    REG_PAGE,     /* on every page */
    REG_LOW_BYTE, /* on every page; a means of transfer with no value of its own */
    REG_UNLISTED, /* known by address alone */
};

struct reg {
    enum reg_kind kind;
    const struct page *page;
    unsigned address;
    size_t slot; /* one number for page and address, below the profile's slot_count */
    const char *name, *doc;
    enum access access;
    enum origin origin, default_origin;
    bool reserved;
    const struct field *fields; /* lowest bit first */
    size_t field_count;

    uint32_t default_value; /* 0 outside default_mask */
    uint32_t default_mask;  /* the bits whose reset value is known */
    uint32_t assumed_value; /* what the simulator starts from: never to be shown as a default */

    uint32_t mask;         /* the bits that exist */
    uint32_t writable;     /* of those, all that are not read-only */
    uint32_t checked;      /* documented, read-write and stable: a read-back must match here */
    uint32_t momentary;    /* triggers, self-clearing and write-only bits: never written back */
    uint32_t live;         /* bits that change on their own: counters, measurements, status */
    uint32_t reset_bits;   /* of fields that reset pages */
    uint32_t address_bits; /* of the field that moves the chip to its other address */
    uint32_t batch_bits;   /* of the field that holds updates back until a batch's last write */

    const struct reg *view_of; /* reads give that register & shows; writes go to it whole */
    uint32_t shows;
    const struct reg *const *also_writes;
    size_t also_write_count;
};

/* A whole register, one of its fields, or any run of its bits. */
struct bits {
    const struct reg *reg;
    const struct field *field; /* NULL unless the bits are exactly a field */
    uint32_t mask;
    unsigned shift;
    bool whole; /* named as a register, without a field or a bit range */
};

struct bits bits_of_register(const struct reg *reg);
struct bits bits_of_field(const struct field *field);

/* A register's field by name in any letter case, or NULL. */
const struct field *reg_field(const struct reg *reg, const char *name);

/* Bits `high` down to `low`, both below 32. */
static inline uint32_t mask_of_range(unsigned high, unsigned low)
{
    return (UINT32_MAX >> (31 - high)) & (UINT32_MAX << low);
}

static inline uint32_t bits_get(struct bits bits, uint32_t word)
{
    return (word & bits.mask) >> bits.shift;
}

static inline uint32_t bits_put(struct bits bits, uint32_t word, uint32_t value)
{
    return (word & ~bits.mask) | (value << bits.shift & bits.mask);
}

/* A value's name, or NULL; and the reverse, in any letter case. `field` may be NULL. */
const char *field_value_name(const struct field *field, uint32_t value);
bool field_value_named(const struct field *field, const char *name, uint32_t *value);

enum context {
    CONTEXT_A,
    CONTEXT_B,
    CONTEXT_ACTIVE, /* whichever the selector bits say, which may be a mix */
};

/* Bits that may have a copy for each context. */
struct target {
    struct bits in[2];            /* by context; both the same where there is no selector */
    const struct field *selector; /* 1 selects B */
};

/* Sets the `mask` bits of a register. */
struct effect {
    const struct reg *reg;
    uint32_t mask, value;
};

enum {
    MOST_EFFECTS = 32
};

/*
 * What a write leaves stored, by the profile: it follows views, shared bits and registers that set
 * others, keeps read-only bits, and leaves self-clearing and write-only bits 0. No effect names a
 * view. Resets are the caller's business. Returns the number of effects.
 */
size_t write_effects(const struct reg *reg, uint32_t value, struct effect effects[MOST_EFFECTS]);

/* The pages, as in field.resets, that a register with this value holds in reset. */
uint32_t pages_in_reset(const struct reg *reg, uint32_t value);

#endif
