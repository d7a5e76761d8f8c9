/* How the drivers of Linux's I2C adapters differ, where no call tells. Private to this layer. */
#ifndef BUS_DRIVERS_H
#define BUS_DRIVERS_H

#include <stdbool.h>
#include <stddef.h>

/* Whether this errno is, or may be, the driver's word for a NAK. `driver` is its name in sysfs. */
bool driver_means_nak(const char *driver, int reason);

/* The most bytes that it reads, if it does not refuse more in the documented way. Else 0. */
size_t driver_longest_read(const char *driver);

#endif
