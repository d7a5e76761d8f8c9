/* The memory and the indexes behind a profile. Private to this directory. */
#ifndef PROFILE_STORE_H
#define PROFILE_STORE_H

#include "base/table.h"
#include "profile/names.h"

struct profile_store {
    struct arena arena;
    const struct reg **by_slot; /* NULL where none is listed and none was asked for */
    struct table names;         /* struct name: registers, switched names, formulas, controls */
    struct table fields;        /* struct field, by its own name: the first that may stand alone */
    struct table shared_fields; /* the same, for names that several fields have */
    struct table sequences, presets;
};

/* For the page and low-byte registers, the address alone decides. */
enum reg_kind kind_of_address(const struct identity *identity, unsigned address);
size_t slot_of(const struct identity *identity, const struct page *page, unsigned address);

/* All the bits of one of the sensor's words, and of its register addresses. */
uint32_t word_mask(const struct identity *identity);
uint32_t last_address(const struct identity *identity);

struct target target_of_bits(struct bits bits);

/* Whether a name starts as the sheets' notation does: R9, Reg0x0D, 0x105. */
bool is_notation(const char *text);

/* The register of such a name, without field or bit range. As name_resolve() otherwise. */
const struct reg *notation_resolve(const struct profile *profile, const char *text,
                                   const struct page *page, struct error *error);

/* "7" or "7:0", with no bit above `highest`. */
MUST_CHECK bool parse_bit_range(const char *text, unsigned highest, uint32_t *mask,
                                struct error *error);

/* The number that a choice such as 50, 0.45 or 2x is named after. */
bool number_in_choice(const struct control *control, const char *text, double *number);

#endif
