/* Tells which chip is at an address, writing nothing until reads say that it is a known sensor. */
#ifndef SENSOR_IDENTIFY_H
#define SENSOR_IDENTIFY_H

#include "profile/catalog.h"
#include "profile/names.h"
#include "sensor/chip.h"

/* What to look for. */
struct lookout {
    struct rig *rig;
    struct catalog *catalog;
    const struct identity **known; /* those that it is safe to try */
    size_t known_count;
    const struct identity *wanted; /* named by the user, or NULL */
    /* Nothing will be written, so a fingerprint that no other sensor can share is enough. */
    bool read_only;
};

enum verdict {
    VERDICT_NOTHING,   /* no answer */
    VERDICT_DRIVER,    /* a kernel driver is bound, so it was not touched */
    VERDICT_SENSOR,    /* chip.identity */
    VERDICT_UNDECIDED, /* it may be a chip.identity on a page that does not show its version */
    VERDICT_STRANGER,
};

struct sighting {
    enum verdict verdict;
    struct chip chip; /* a sensor's page may be changed: the caller restores it */
    struct bound_driver driver;
    bool has_version;
    uint32_t version;
    const char *relative; /* of a stranger, or NULL */
    const char *swapped;  /* the sensor whose version it shows with the bytes exchanged, or NULL */
};

/* Fails only when the bus does; no answer is a verdict. */
MUST_CHECK bool identify(const struct lookout *lookout, unsigned address, struct sighting *sighting,
                         struct error *error);

/* Settles an undecided sighting by selecting the version's page. Only for a sensor that the user
 * named. */
MUST_CHECK bool identify_by_page(const struct lookout *lookout, struct sighting *sighting,
                                 struct error *error);

/* "an NAME", "an unknown chip with ID 0x1900", ... */
struct label sighting_label(const struct sighting *sighting);

#endif
