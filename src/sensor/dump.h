/* Registers as JSON: what `dump` shows, and the form in which it is saved. */
#ifndef SENSOR_DUMP_H
#define SENSOR_DUMP_H

#include "base/json.h"
#include "profile/names.h"
#include "sensor/sensor.h"

/* Some bits of some registers. Starts as {0}. */
struct selection {
    struct selected {
        const struct page *page; /* the page register stands once on each */
        const struct reg *reg;
        uint32_t mask;
    } * items;
    size_t count;
};

#define AUTO_SELECTION CLEANUP(selection_free)
void selection_free(struct selection *selection);

/* Adds bits, in any order and as often as they come. */
void selection_add(struct selection *selection, struct bits bits);

/* Adds every register that has a value of its own, on `page` or with NULL on all. */
void selection_add_all(struct selection *selection, const struct profile *profile,
                       const struct page *page);

/* Those of them that are in a range; of a raw profile, every address in it. */
void selection_add_range(struct selection *selection, const struct profile *profile,
                         struct range range);

/* Sorts the selection by address and reads it in bursts, so that sensor_read() then has it. */
MUST_CHECK bool selection_fetch(struct sensor *sensor, struct selection *selection,
                                struct error *error);

/* Adds every register of which `values` holds bits. */
void selection_add_held(struct selection *selection, const struct overlay *values);

/* Puts it in order of address, with each register once. */
void selection_sort(struct selection *selection);

/* "7:4" or "3". */
struct label mask_label(uint32_t mask);

/*
 * Reads the selection in bursts, and adds it to `document` as "registers", in order of address.
 * Of a saved dump it takes what is there.
 */
MUST_CHECK bool dump_registers(struct sensor *sensor, struct selection *selection,
                               struct json_object *document, struct error *error);

#endif
