/* Small facts from /sys and /proc. Each is printable text, and "" when it cannot be had. */
#ifndef BASE_SYSFS_H
#define BASE_SYSFS_H

#include "base/error.h"

/* Returned by value. */
struct fact {
    char text[64];
};

/* A name that a device or another program chose, cut to fit. NULL gives "". */
struct fact fact_of(const char *untrusted);

/* The first line of a file. */
struct fact sysfs_line(const char *path_format, ...) PRINTF_LIKE(1, 2);

/* The name of the driver that is bound to a device, given the device's directory. */
struct fact sysfs_driver(const char *device);

#endif
