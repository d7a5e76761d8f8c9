/* Words to and from one chip: its wire protocol, its pages, and retries. */
#ifndef SENSOR_CHIP_H
#define SENSOR_CHIP_H

#include "sensor/rig.h"

enum {
    PAGE_UNKNOWN = -1
};

struct chip {
    struct rig *rig;
    const struct identity *identity; /* gives the shape of its transfers */
    const struct profile *profile;   /* for names in the trace; NULL while identifying */
    unsigned address;
    int page_found; /* to go back to; the first value read from the page register */
    int page_now;
};

struct chip chip_at(struct rig *rig, const struct identity *identity, unsigned address);

/*
 * Reads consecutive registers in as few transfers as the adapter allows. With a NULL `page` it
 * sends nothing but register pointers, and reads whichever page is selected.
 */
MUST_CHECK bool chip_read(struct chip *chip, const struct page *page, unsigned address,
                          uint32_t *values, size_t count, struct error *error);

enum write_outcome {
    WRITE_DONE,
    WRITE_NOT_SENT,
    WRITE_UNCERTAIN, /* the transfer failed, perhaps after the chip took it */
};

/* A failed write is sent again only if it is `repeatable`. */
MUST_CHECK enum write_outcome chip_write(struct chip *chip, const struct page *page,
                                         unsigned address, uint32_t value, bool repeatable,
                                         struct error *error);

/* Selects a page by number, unless it is selected. */
MUST_CHECK bool chip_select(struct chip *chip, unsigned page, struct error *error);

/* Writes the page register, even if that page is selected. After chip_find_page(). */
MUST_CHECK bool chip_write_page(struct chip *chip, unsigned page, struct error *error);

/* Makes `page_found` known, by reading the page register if need be. */
MUST_CHECK bool chip_find_page(struct chip *chip, struct error *error);

/* Goes back to the page found, if it was left. */
MUST_CHECK bool chip_restore_page(struct chip *chip, struct error *error);

#endif
