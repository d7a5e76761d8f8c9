/* Linux's I2C adapters, through /dev/i2c-N. */
#ifndef BUS_I2CDEV_H
#define BUS_I2CDEV_H

#include "bus/bus.h"

struct adapter {
    int number;
    char name[64];
};

/*
 * The adapters in order of number, from sysfs alone: none is opened. Fails, with the cause and
 * the way on, when there is none. The caller frees the array.
 */
MUST_CHECK bool i2cdev_list(struct adapter **adapters, size_t *count, struct error *error);

/* `which` is a number, a device path or an adapter's name. NULL on failure. */
struct bus *i2cdev_open(const char *which, struct error *error);

#endif
