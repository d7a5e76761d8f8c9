/* Puts a transfer on the wire by whichever i2c-dev call the adapter takes. Private to this layer.
 */
#ifndef BUS_SHAPES_H
#define BUS_SHAPES_H

#include "bus/bus.h"

/* The I2C_FUNC_ bits that an adapter claims, less those that it has since refused. */
struct shapes {
    unsigned long reads, writes;
    size_t longest_read; /* the adapter's own limit, which no call tells; 0 while none is known */
};

/* Sets the bus's `most_read` and `most_written`. False if the adapter cannot reach registers. */
bool shapes_set_limits(const struct shapes *shapes, struct bus *bus);

/*
 * Sends exactly the transfer's bytes, at most once. A shape that the adapter refuses, which it does
 * before any traffic, is struck from `shapes` and the next is tried; but a refused read of more
 * than a word only lowers `longest_read`. Returns 0 or an errno: EOPNOTSUPP then, and when no shape
 * fits.
 */
int shapes_send(struct shapes *shapes, int fd, const struct transfer *transfer);

#endif
