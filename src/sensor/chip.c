#include "sensor/chip.h"

#include "base/text.h"

enum {
    MOST_ATTEMPTS = 3,
    LONGEST_BURST_BYTES = 512,
};

struct chip chip_at(struct rig *rig, const struct identity *identity, unsigned address)
{
    return (struct chip){
        .rig = rig,
        .identity = identity,
        .address = address,
        .page_found = PAGE_UNKNOWN,
        .page_now = PAGE_UNKNOWN,
    };
}

static uint32_t big_endian(const uint8_t *bytes, size_t length)
{
    return length == 2 ? (uint32_t)bytes[0] << 8 | bytes[1] : bytes[0];
}

static size_t put_big_endian(uint8_t *bytes, uint32_t value, size_t length)
{
    for (size_t i = 0; i < length; i++)
        bytes[i] = (uint8_t)(value >> 8 * (length - 1 - i));
    return length;
}

static const char *name_at(const struct chip *chip, unsigned address)
{
    const struct identity *identity = chip->identity;
    if ((int)address == identity->page_register && (chip->profile || chip->page_found >= 0))
        return "page";
    const struct page *page = identity->page_register < 0
                                  ? identity->pages
                                  : identity_page(identity, (unsigned)chip->page_now);
    if (!chip->profile || !page)
        return "identifying";
    return profile_register_at(chip->profile, page, address)->name;
}

static void trace(const struct chip *chip, const struct transfer *transfer, const char *failure)
{
    AUTO_TEXT struct text line = {0};
    text_add(&line, "0x%02x w", transfer->address);
    for (size_t i = 0; i < transfer->out_length; i++)
        text_add(&line, " %02x", transfer->out[i]);
    text_add(&line, "%s", transfer->in_length ? " r" : "");
    for (size_t i = 0; i < transfer->in_length && !failure; i++)
        text_add(&line, " %02x", transfer->in[i]);

    unsigned address = big_endian(transfer->out, chip->identity->address_bytes);
    size_t words = transfer->in_length / chip->identity->value_bytes;
    text_add(&line, "%*s  %s", line.length < 20 ? (int)(20 - line.length) : 0, "",
             name_at(chip, address));
    if (words > 1 && chip->profile)
        text_add(&line, " to %s", name_at(chip, address + (unsigned)words - 1));
    note(&chip->rig->trace, "%s%s", text_string(&line), failure ? failure : "");
}

/* Sends a pointer and then `data`, or reads into `in` from the pointer. */
static bool exchange(struct chip *chip, unsigned address, uint32_t data, size_t data_length,
                     uint8_t *in, size_t in_length, struct error *error)
{
    uint8_t out[4];
    size_t length = put_big_endian(out, address, chip->identity->address_bytes);
    length += put_big_endian(out + length, data, data_length);
    struct transfer transfer = {.address = chip->address, .out = out, .out_length = length};
    transfer.in = in;
    transfer.in_length = in_length;
    struct bus *bus = chip->rig->bus;
    bool done = bus->ops->transfer(bus, &transfer, error);
    if (chip->rig->trace.take)
        trace(chip, &transfer,
              done                              ? NULL
              : error->cause == CAUSE_NO_ANSWER ? ": no answer"
                                                : ": failed");
    if (!done)
        chip->page_now = PAGE_UNKNOWN;
    return done;
}

static bool check_bytewise(const struct chip *chip, struct error *error)
{
    if (chip->identity->low_byte_register >= 0)
        return true;
    return fail(error, STATUS_DEVICE,
                "%s moves single bytes only, and the %s has no way to take words like that\n"
                "use an adapter with plain I2C or SMBus word transfers",
                chip->rig->bus->name, chip->identity->name);
}

/* One attempt at the first of `count` registers and as many more as fit. Gives how many it read. */
static size_t read_some(struct chip *chip, unsigned address, uint32_t *values, size_t count,
                        struct error *error)
{
    uint8_t in[LONGEST_BURST_BYTES];
    size_t size = chip->identity->value_bytes;
    size_t most = chip->rig->bus->most_read;
    size_t fitting = (most < sizeof in ? most : sizeof in) / size;
    if (fitting == 0) {
        count = 1;
        unsigned low_byte = (unsigned)chip->identity->low_byte_register;
        if (!check_bytewise(chip, error) || !exchange(chip, address, 0, 0, in, 1, error) ||
            !exchange(chip, low_byte, 0, 0, in + 1, 1, error))
            return 0;
    } else {
        count = count < fitting ? count : fitting;
        if (!exchange(chip, address, 0, 0, in, count * size, error))
            return 0;
    }
    for (size_t i = 0; i < count; i++)
        values[i] = big_endian(in + i * size, size);
    return count;
}

static bool write_once(struct chip *chip, unsigned address, uint32_t value, struct error *error)
{
    size_t size = chip->identity->value_bytes;
    if (chip->rig->bus->most_written >= size)
        return exchange(chip, address, value, size, NULL, 0, error);
    unsigned low_byte = (unsigned)chip->identity->low_byte_register;
    return check_bytewise(chip, error) && exchange(chip, address, value >> 8, 1, NULL, 0, error) &&
           exchange(chip, low_byte, value & 0xFF, 1, NULL, 0, error);
}

static bool learn_page_once(struct chip *chip, struct error *error)
{
    if (chip->page_now != PAGE_UNKNOWN)
        return true;
    uint32_t page = 0;
    if (chip->identity->page_register >= 0 &&
        !read_some(chip, (unsigned)chip->identity->page_register, &page, 1, error))
        return false;
    chip->page_now = (int)page;
    if (chip->page_found == PAGE_UNKNOWN)
        chip->page_found = (int)page;
    return true;
}

static bool select_once(struct chip *chip, unsigned page, struct error *error)
{
    if (!learn_page_once(chip, error))
        return false;
    if (chip->page_now != (int)page &&
        !write_once(chip, (unsigned)chip->identity->page_register, page, error))
        return false;
    chip->page_now = (int)page;
    return true;
}

/* Counts failures, and tells whether to try again. */
struct attempts {
    unsigned failed;
    size_t most_read;
};

static struct attempts first_attempt(const struct chip *chip)
{
    return (struct attempts){.most_read = chip->rig->bus->most_read};
}

static bool try_again(const struct chip *chip, struct attempts *attempts)
{
    /* An adapter that only found out what it cannot do says nothing about the wires. */
    if (chip->rig->bus->most_read < attempts->most_read) {
        attempts->most_read = chip->rig->bus->most_read;
        return true;
    }
    return ++attempts->failed < MOST_ATTEMPTS;
}

static bool succeed(struct chip *chip, const struct attempts *attempts)
{
    chip->rig->retries += attempts->failed;
    return true;
}

bool chip_read(struct chip *chip, const struct page *page, unsigned address, uint32_t *values,
               size_t count, struct error *error)
{
    for (size_t done = 0; done < count;) {
        struct attempts attempts = first_attempt(chip);
        size_t read = 0;
        while (!read) {
            if (!page || select_once(chip, page->number, error))
                read =
                    read_some(chip, address + (unsigned)done, values + done, count - done, error);
            if (!read && !try_again(chip, &attempts))
                return false;
        }
        succeed(chip, &attempts);
        done += read;
    }
    return true;
}

enum write_outcome chip_write(struct chip *chip, const struct page *page, unsigned address,
                              uint32_t value, bool repeatable, struct error *error)
{
    struct attempts attempts = first_attempt(chip);
    enum write_outcome outcome = WRITE_NOT_SENT;
    do {
        if (!select_once(chip, page->number, error))
            continue;
        if (write_once(chip, address, value, error)) {
            succeed(chip, &attempts);
            return WRITE_DONE;
        }
        outcome = WRITE_UNCERTAIN;
    } while ((repeatable || outcome == WRITE_NOT_SENT) && try_again(chip, &attempts));
    return outcome;
}

bool chip_select(struct chip *chip, unsigned page, struct error *error)
{
    struct attempts attempts = first_attempt(chip);
    while (!select_once(chip, page, error))
        if (!try_again(chip, &attempts))
            return false;
    return succeed(chip, &attempts);
}

bool chip_write_page(struct chip *chip, unsigned page, struct error *error)
{
    struct attempts attempts = first_attempt(chip);
    while (!write_once(chip, (unsigned)chip->identity->page_register, page, error))
        if (!try_again(chip, &attempts))
            return false;
    chip->page_now = (int)page;
    return succeed(chip, &attempts);
}

bool chip_find_page(struct chip *chip, struct error *error)
{
    struct attempts attempts = first_attempt(chip);
    while (chip->page_found == PAGE_UNKNOWN && !learn_page_once(chip, error))
        if (!try_again(chip, &attempts))
            return false;
    return succeed(chip, &attempts);
}

bool chip_restore_page(struct chip *chip, struct error *error)
{
    if (chip->page_found == PAGE_UNKNOWN || chip_select(chip, (unsigned)chip->page_found, error))
        return true;
    return fail_prefix(error, "the sensor may have been left on another page than %d",
                       chip->page_found);
}
