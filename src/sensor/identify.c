#include "sensor/identify.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>

/* Most chips keep their ID in their first register. */
enum {
    FIRST_REGISTER = 0
};

enum match {
    MATCH_NONE,
    MATCH_PAGE, /* only the page register looks right */
    MATCH_FINGERPRINT,
    MATCH_VERSION,
};

/* One chip under examination. No register is read twice, however many profiles ask about it. */
struct examination {
    const struct lookout *lookout;
    unsigned address;
    const struct identity **candidates;
    size_t candidate_count;
    struct seen {
        unsigned address, address_bytes, value_bytes;
        uint32_t value;
    } * seen;
    size_t seen_count;
};

static void examination_free(struct examination *examination)
{
    free(examination->candidates);
    free(examination->seen);
}

static const struct seen *recall(const struct examination *examination,
                                 const struct identity *shape, unsigned address)
{
    for (size_t i = 0; i < examination->seen_count; i++) {
        const struct seen *seen = &examination->seen[i];
        if (seen->address == address && seen->address_bytes == shape->address_bytes &&
            seen->value_bytes == shape->value_bytes)
            return seen;
    }
    return NULL;
}

/* Gives the register at `address`. If that takes a transfer, `run` registers come in it. */
static bool look(struct examination *examination, const struct identity *shape, unsigned address,
                 size_t run, uint32_t *value, struct error *error)
{
    const struct seen *seen = recall(examination, shape, address);
    if (seen) {
        *value = seen->value;
        return true;
    }
    AUTO_FREE uint32_t *values = xcalloc(run, sizeof *values);
    struct chip chip = chip_at(examination->lookout->rig, shape, examination->address);
    if (!chip_read(&chip, NULL, address, values, run, error))
        return false;
    for (size_t i = 0; i < run; i++)
        *APPEND(examination->seen, examination->seen_count) = (struct seen){
            address + (unsigned)i, shape->address_bytes, shape->value_bytes, values[i]};
    *value = values[0];
    return true;
}

static bool shows(struct examination *examination, const struct identity *shape,
                  const struct mark *mark, size_t run, bool *matches, struct error *error)
{
    uint32_t value;
    if (!look(examination, shape, mark->address, run, &value, error))
        return false;
    *matches = mark->value_count && mark_matches(mark, value);
    return true;
}

static bool match_fingerprint(struct examination *examination, const struct identity *identity,
                              const struct fingerprint *print, enum match *match,
                              struct error *error)
{
    size_t matching = 0;
    for (size_t i = 0; i < print->mark_count && matching < print->need; i++) {
        size_t run = 1;
        while (i + run < print->mark_count &&
               print->marks[i + run].address == print->marks[i].address + run)
            run++;
        bool matches;
        if (!shows(examination, identity, &print->marks[i], run, &matches, error))
            return false;
        matching += matches;
    }
    if (matching >= print->need)
        *match = MATCH_FINGERPRINT;
    return true;
}

static bool match_version(struct examination *examination, const struct identity *identity,
                          enum match *match, struct error *error)
{
    bool matches;
    struct mark mark = identity->version;
    if (!shows(examination, identity, &mark, 1, &matches, error))
        return false;
    if (matches && identity->version_copy >= 0) {
        mark.address = (unsigned)identity->version_copy;
        if (!shows(examination, identity, &mark, 1, &matches, error))
            return false;
    }
    *match = matches ? MATCH_VERSION : MATCH_NONE;
    return true;
}

/* How far reads alone say that the chip is this sensor. `chip` gets the page that it is on. */
static bool match_by_reads(struct examination *examination, const struct identity *identity,
                           struct chip *chip, enum match *match, struct error *error)
{
    *match = MATCH_NONE;
    uint32_t number = 0;
    if (identity->page_register >= 0 &&
        !look(examination, identity, (unsigned)identity->page_register, 1, &number, error))
        return false;
    *chip = chip_at(examination->lookout->rig, identity, examination->address);
    chip->page_found = chip->page_now = (int)number;

    const struct page *page = identity_page(identity, number);
    if (!page)
        return true;
    if (page == identity->version_page)
        return match_version(examination, identity, match, error);
    *match = MATCH_PAGE;
    for (size_t i = 0; i < identity->fingerprint_count; i++)
        if (identity->fingerprints[i].page == page)
            return match_fingerprint(examination, identity, &identity->fingerprints[i], match,
                                     error);
    return true;
}

static void put_first(struct examination *examination, size_t index)
{
    const struct identity *chosen = examination->candidates[index];
    for (; index > 0; index--)
        examination->candidates[index] = examination->candidates[index - 1];
    examination->candidates[0] = chosen;
}

/* Wide pointers last, as they are writes to other chips; else by page register, to share reads. */
static int compare_candidates(const void *a, const void *b)
{
    const struct identity *first = *(const struct identity *const *)a;
    const struct identity *second = *(const struct identity *const *)b;
    if (first->address_bytes != second->address_bytes)
        return first->address_bytes < second->address_bytes ? -1 : 1;
    unsigned left = (unsigned)first->page_register;
    unsigned right = (unsigned)second->page_register;
    return left < right ? -1 : left > right;
}

static void list_candidates(struct examination *examination)
{
    const struct lookout *lookout = examination->lookout;
    /* An address that no sensor has may be a translator's, with any of them behind it. */
    for (int anywhere = 0; anywhere < 2 && !examination->candidate_count; anywhere++)
        for (size_t i = 0; i < lookout->known_count; i++)
            if (anywhere || lookout->known[i] == lookout->wanted ||
                identity_has_address(lookout->known[i], examination->address))
                *APPEND(examination->candidates, examination->candidate_count) = lookout->known[i];
    if (examination->candidate_count > 1)
        qsort(examination->candidates, examination->candidate_count,
              sizeof(const struct identity *), compare_candidates);
    for (size_t i = 0; i < examination->candidate_count; i++)
        if (examination->candidates[i] == lookout->wanted)
            put_first(examination, i);
}

/* With several page registers to try, one look at the first register saves transfers. */
static bool favour_by_first_register(struct examination *examination, struct error *error)
{
    const struct identity *first = examination->candidates[0];
    bool varied = false;
    for (size_t i = 0; i < examination->candidate_count; i++) {
        int page_register = examination->candidates[i]->page_register;
        varied |= page_register >= 0 && page_register != first->page_register;
    }
    for (size_t i = 0; i < examination->candidate_count && varied; i++) {
        const struct identity *identity = examination->candidates[i];
        bool matches = false;
        if (identity->version.address == FIRST_REGISTER && identity->address_bytes == 1 &&
            !shows(examination, identity, &identity->version, 1, &matches, error))
            return false;
        if (matches)
            put_first(examination, i);
    }
    return true;
}

static bool same_family(const struct identity *a, const struct identity *b)
{
    return a->page_register == b->page_register && a->address_bytes == b->address_bytes &&
           a->value_bytes == b->value_bytes && a->version.address == b->version.address &&
           a->version_page->number == b->version_page->number;
}

/* Names a stranger by the value that it showed at `address`. */
static void name_stranger(const struct lookout *lookout, unsigned address, uint32_t value,
                          struct sighting *sighting)
{
    sighting->has_version = true;
    sighting->version = value;
    for (size_t i = 0; i < lookout->known_count && !sighting->relative; i++) {
        const struct identity *identity = lookout->known[i];
        uint32_t swapped = (value >> 8 | value << 8) & 0xFFFF;
        if (identity->version.address == address && identity->version.value_count &&
            swapped != value && mark_matches(&identity->version, swapped))
            sighting->swapped = identity->name;
        /* A profile that does not load has no relatives to offer; its turn to fail comes when used.
         */
        struct error ignored;
        const struct profile *profile = catalog_profile(lookout->catalog, identity->path, &ignored);
        for (size_t j = 0; profile && j < profile->relative_count; j++) {
            const struct mark *mark = &profile->relatives[j].version;
            if (mark->address == address && mark_matches(mark, value))
                sighting->relative = profile->relatives[j].name;
        }
    }
}

bool identify_by_page(const struct lookout *lookout, struct sighting *sighting, struct error *error)
{
    struct chip *chip = &sighting->chip;
    const struct identity *family = chip->identity;
    if (!chip_read(chip, family->version_page, family->version.address, &sighting->version, 1,
                   error))
        return false;
    sighting->has_version = true;
    for (size_t i = 0; i < lookout->known_count; i++) {
        const struct identity *identity = lookout->known[i];
        if (same_family(identity, family) && mark_matches(&identity->version, sighting->version)) {
            sighting->verdict = VERDICT_SENSOR;
            chip->identity = identity;
            return true;
        }
    }
    sighting->verdict = VERDICT_STRANGER;
    name_stranger(lookout, family->version.address, sighting->version, sighting);
    return true;
}

static bool fingerprint_is_enough(const struct lookout *lookout, const struct identity *identity)
{
    for (size_t i = 0; i < lookout->known_count; i++)
        if (lookout->known[i] != identity && same_family(lookout->known[i], identity))
            return false;
    return lookout->read_only && !lookout->wanted;
}

static bool examine_stranger(struct examination *examination, struct sighting *sighting,
                             struct error *error)
{
    uint32_t value;
    if (!look(examination, examination->candidates[0], FIRST_REGISTER, 1, &value, error))
        return false;
    name_stranger(examination->lookout, FIRST_REGISTER, value, sighting);
    if (sighting->verdict != VERDICT_UNDECIDED || sighting->relative || sighting->swapped) {
        sighting->verdict = VERDICT_STRANGER;
        sighting->chip.page_found = sighting->chip.page_now = PAGE_UNKNOWN;
    }
    return true;
}

/* With no version to compare, any answer will do. */
static bool take_on_trust(struct examination *examination, struct sighting *sighting,
                          struct error *error)
{
    uint32_t value;
    if (!look(examination, examination->lookout->wanted, FIRST_REGISTER, 1, &value, error))
        return false;
    sighting->verdict = VERDICT_SENSOR;
    return true;
}

static bool examine(struct examination *examination, struct sighting *sighting, struct error *error)
{
    const struct lookout *lookout = examination->lookout;
    if (lookout->wanted && !identity_has_version(lookout->wanted))
        return take_on_trust(examination, sighting, error);
    if (!lookout->wanted && !favour_by_first_register(examination, error))
        return false;
    for (size_t i = 0; i < examination->candidate_count; i++) {
        const struct identity *identity = examination->candidates[i];
        struct chip chip;
        enum match match;
        if (!match_by_reads(examination, identity, &chip, &match, error))
            return false;
        if (match == MATCH_NONE || (match == MATCH_PAGE && sighting->verdict == VERDICT_UNDECIDED))
            continue;
        sighting->chip = chip;
        sighting->verdict = match == MATCH_PAGE ? VERDICT_UNDECIDED : VERDICT_SENSOR;
        if (match == MATCH_FINGERPRINT)
            return fingerprint_is_enough(lookout, identity) ||
                   identify_by_page(lookout, sighting, error);
        if (match == MATCH_VERSION) {
            sighting->has_version = true;
            return look(examination, identity, identity->version.address, 1, &sighting->version,
                        error);
        }
    }
    return examine_stranger(examination, sighting, error);
}

bool identify(const struct lookout *lookout, unsigned address, struct sighting *sighting,
              struct error *error)
{
    CLEANUP(examination_free)
    struct examination examination = {.lookout = lookout, .address = address};
    list_candidates(&examination);
    if (!examination.candidate_count)
        return fail(error, STATUS_USAGE, "no profile can be tried safely\nname one with --sensor");

    struct rig *rig = lookout->rig;
    *sighting = (struct sighting){.chip = chip_at(rig, examination.candidates[0], address)};
    if (rig->bus->ops->driver(rig->bus, address, &sighting->driver) && !rig->force) {
        sighting->verdict = VERDICT_DRIVER;
        return true;
    }
    if (examine(&examination, sighting, error))
        return true;
    bool never_answered = !examination.seen_count && error->cause == CAUSE_NO_ANSWER;
    return never_answered;
}

struct label sighting_label(const struct sighting *sighting)
{
    struct label label;
    const size_t size = sizeof label.text;
    unsigned version = sighting->version;
    if (sighting->verdict == VERDICT_NOTHING)
        snprintf(label.text, size, "nothing");
    else if (sighting->verdict == VERDICT_DRIVER)
        snprintf(label.text, size, "a chip in use by the kernel driver '%s'",
                 sighting->driver.name);
    else if (sighting->verdict == VERDICT_SENSOR)
        snprintf(label.text, size, "an %s", sighting->chip.identity->name);
    else if (sighting->verdict == VERDICT_UNDECIDED)
        snprintf(label.text, size,
                 "a chip that reads alone cannot identify (perhaps a sensor left on page %d)",
                 sighting->chip.page_found);
    else if (sighting->relative)
        snprintf(label.text, size, "an %s (ID 0x%04X), a relative that has no profile",
                 sighting->relative, version);
    else if (sighting->swapped)
        snprintf(label.text, size,
                 "a chip with ID 0x%04X: an %s's with its bytes swapped by the adapter", version,
                 sighting->swapped);
    else
        snprintf(label.text, size, "an unknown chip with ID 0x%0*X",
                 identity_digits(sighting->chip.identity), version);
    return label;
}
