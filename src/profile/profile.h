/* All that the program knows of one sensor. imagerctl-profile(5) gives each member's meaning. */
#ifndef PROFILE_PROFILE_H
#define PROFILE_PROFILE_H

#include "image/format.h"
#include "profile/behaviour.h"

enum {
    PROFILE_FORMAT = 1,
    MOST_PAGES = 16,
    MOST_ADDRESSES = 8,
};

/* What a register that is only read should hold. With no values, it is read and not judged. */
struct mark {
    unsigned address;
    const uint32_t *values;
    size_t value_count;
};

/* Tells the sensor on a page that does not show its version. */
struct fingerprint {
    const struct page *page;
    const struct mark *marks; /* in the order to read them */
    size_t mark_count;
    size_t need; /* how many must match */
};

struct pin_facts {
    bool present;
    bool active_high;
    double after_assert, after_release; /* seconds to wait */
};

/* The little that it takes to find a sensor, which can be had without parsing all of its file. */
struct identity {
    const char *name, *title, *path;
    unsigned addresses[MOST_ADDRESSES]; /* 7-bit; the usual one first. There may be none. */
    size_t address_count;
    unsigned address_bytes, value_bytes;
    int page_register, low_byte_register; /* -1 for none */
    struct page pages[MOST_PAGES];
    size_t page_count;
    const struct page *version_page;
    struct mark version; /* where none is given: no values, at address 0 of the first page */
    int version_copy;    /* an address that must show the version too; -1 for none */
    const struct fingerprint *fingerprints;
    size_t fingerprint_count;
    struct pin_facts pins[PIN_COUNT];
};

/* A chip that has no profile, but is worth naming. */
struct relative {
    const char *name;
    struct mark version;
};

/* A name for whichever of two registers the context selects. */
struct switched {
    const char *name;
    struct target target;
};

struct contexts {
    const struct reg *reg;       /* NULL for a sensor without contexts */
    uint32_t words[2];           /* by context; a switch writes the bits in which they differ */
    uint32_t ignored;            /* of those, the ones that do not count when telling the context */
    const struct field *restart; /* may be NULL */
    const struct switched *switched;
    size_t switched_count;
};

/* The keys of `output` and `simulator` that are one expression each. */
enum fact {
    FACT_WIDTH,
    FACT_HEIGHT,
    FACT_FULL_RANGE,
    FACT_PROCESSED,
    FACT_BLACK_LEVEL,
    FACT_TOP,
    FACT_LEFT,
    FACT_REPEAT,
    FACT_CODES,
    FACT_BAD_FRAMES,
    FACT_SETTLE_FRAMES,
    FACT_SIM_SILENT,
    FACT_SIM_VIEW_LEFT,
    FACT_SIM_VIEW_TOP,
    FACT_SIM_VIEW_WIDTH,
    FACT_SIM_VIEW_HEIGHT,
    FACT_SIM_MIRROR,
    FACT_SIM_FLIP,
    FACT_SIM_RED,
    FACT_SIM_GREEN,
    FACT_SIM_BLUE,
    FACT_SIM_SATURATION,
    FACT_SIM_NEGATIVE,
    FACT_SIM_BARS,
    FACT_SIM_RAMP,
    FACT_SIM_FLAT,
    FACT_COUNT,
};

/* Simulator: writes leave these bits alone while `when` is true. */
struct write_lock {
    struct bits bits;
    const struct expr *when;
};

struct profile {
    struct identity identity;
    const char *doc;
    double clock; /* nominal CLKIN, in hertz */

    const struct reg *registers; /* by page index, then address */
    size_t register_count;
    size_t slot_count;

    struct contexts contexts;
    const struct relative *relatives;
    size_t relative_count;
    const struct formula *formulas;
    size_t formula_count;
    const struct control *controls; /* in the order in which they are solved */
    size_t control_count;
    const struct rule *rules;
    size_t rule_count;
    const struct procedure *sequences, *presets;
    size_t sequence_count, preset_count;
    const struct parking *parkings;
    size_t parking_count;
    const struct reg *scratch; /* takes any value without harm; may be NULL */

    const struct expr *facts[FACT_COUNT]; /* NULL where the profile is silent */
    enum sync_codes code_family;          /* when FACT_CODES is true */
    const struct reason *silences;        /* why no frames come */
    size_t silence_count;
    const struct write_lock *write_locks;
    size_t write_lock_count;
    struct steps each_frame;

    struct profile_store *store; /* the memory and the indexes behind all this */
};

/* Reads and checks a whole profile. Failures are STATUS_USAGE, with file and line. */
struct profile *profile_load(const char *path, struct error *error);
void profile_free(struct profile *profile);

/* By number or name, or NULL. */
const struct page *identity_page(const struct identity *identity, unsigned number);
const struct page *identity_page_named(const struct identity *identity, const char *name);

bool identity_has_address(const struct identity *identity, unsigned address);

/* Without a version a chip cannot be identified: the user's word stands for it. */
bool identity_has_version(const struct identity *identity);

/* How many hexadecimal digits show one of its values. */
int identity_digits(const struct identity *identity);

/* A raw profile lists no registers, so its chip is used by address alone. */
bool profile_is_raw(const struct profile *profile);

/* Fails with STATUS_USAGE for a raw profile, saying that it cannot `what` ("give a status"). */
MUST_CHECK bool profile_check_not_raw(const struct profile *profile, const char *what,
                                      struct error *error);

bool mark_matches(const struct mark *mark, uint32_t value);

/*
 * The register there. Never NULL: an address that the profile does not list gets a REG_UNLISTED
 * one, named in the sheets' notation, which lasts as long as the profile.
 */
const struct reg *profile_register_at(const struct profile *profile, const struct page *page,
                                      unsigned address);

/* By name in any letter case, or NULL. */
const struct control *profile_control(const struct profile *profile, const char *name);
const struct procedure *profile_sequence(const struct profile *profile, const char *name);
const struct procedure *profile_preset(const struct profile *profile, const char *name);

#endif
