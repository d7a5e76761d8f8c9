/* What sysfs says about I2C adapters. Private to this layer. */
#ifndef BUS_ADAPTERS_H
#define BUS_ADAPTERS_H

#include "base/sysfs.h"
#include "bus/bus.h"

/* The number of the one adapter with this name, in any letter case. */
MUST_CHECK bool adapter_find(const char *name, int *number, struct error *error);

/* Says why there is no such device file, and what there is instead. */
void adapter_explain_missing(const char *path, struct error *error);

/* The driver of the adapter's controller; for a multiplexer's channel, of the one it hangs on. */
struct fact adapter_driver(int number);

/* Finds the driver bound at an address of the adapter, or across a multiplexer from it. */
bool adapter_client_driver(int number, unsigned address, struct bound_driver *found);

#endif
