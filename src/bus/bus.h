/* A two-wire bus at the level of bytes. Failures are STATUS_DEVICE. */
#ifndef BUS_BUS_H
#define BUS_BUS_H

#include "base/notes.h"

#include <stddef.h>
#include <stdint.h>

enum {
    FIRST_DEVICE_ADDRESS = 0x08,
    LAST_DEVICE_ADDRESS = 0x77,
};

/*
 * One write, one write and then one read after a repeated start, or a read of one byte alone: all
 * that adapters share.
 */
struct transfer {
    unsigned address; /* 7-bit */
    const uint8_t *out;
    size_t out_length;
    uint8_t *in;
    size_t in_length; /* 0 for a write alone */
};

/* A kernel driver that is bound to a chip. */
struct bound_driver {
    char name[64];
    char client[32]; /* the chip's name in sysfs, perhaps across a multiplexer; "" if not known */
};

struct bus;

struct bus_ops {
    /*
     * Sends it once: only the caller knows what is safe to repeat. A NAK is CAUSE_NO_ANSWER. It
     * goes through whether or not a kernel driver is bound; ask `driver` first. Linux itself may
     * start a transfer again after a lost arbitration, which only a setting for all users stops.
     */
    bool (*transfer)(struct bus *bus, const struct transfer *transfer, struct error *error);

    /* Whether a kernel driver is bound at the address, and if so which. No bus traffic. */
    bool (*driver)(struct bus *bus, unsigned address, struct bound_driver *driver);

    void (*close)(struct bus *bus);
};

/* Back ends embed this as their first member. */
struct bus {
    const struct bus_ops *ops;
    char name[256]; /* as in messages: "/dev/i2c-1" */
    int number;     /* the N of /dev/i2c-N; -1 for other kinds */
    int lock_fd;    /* what bus_lock() locks; -1 where nothing is shared */
    bool simulated;
    /*
     * The most data bytes that one transfer carries after the register pointer. At 1, words go by
     * the sensor's bytewise protocol. A failed transfer may lower them, when the adapter turns out
     * to do less than it claims: nothing was sent then, so try again with less.
     */
    size_t most_read, most_written;
};

/*
 * Becomes the bus's one user, by flock(). Waits up to `timeout` seconds, and fairly enough that
 * busy neighbours do not starve it; then fails, naming the process that holds the bus. A note
 * names it too, after a second.
 */
MUST_CHECK bool bus_lock(struct bus *bus, double timeout, const struct notes *notes,
                         struct error *error);
void bus_unlock(struct bus *bus);

/*
 * One process at a time takes frames from the sensor at an address, since a capture switches its
 * context and lets go of the bus meanwhile. Whoever has them may need the bus to finish, so unlock
 * it before waiting. The wait is like bus_lock()'s, but runs out with STATUS_CAPTURE.
 */
MUST_CHECK bool bus_try_frames(struct bus *bus, unsigned address);
MUST_CHECK bool bus_await_frames(struct bus *bus, unsigned address, double timeout,
                                 const struct notes *notes, struct error *error);
void bus_release_frames(struct bus *bus, unsigned address);

#endif
