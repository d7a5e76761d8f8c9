#include "bus/adapters.h"

#include "base/suggest.h"
#include "base/text.h"
#include "bus/i2cdev.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CLASS "/sys/class/i2c-dev"
#define DEVICES "/sys/bus/i2c/devices"

static int by_number(const void *a, const void *b)
{
    return ((const struct adapter *)a)->number - ((const struct adapter *)b)->number;
}

static bool fail_no_adapters(struct error *error)
{
    if (access(CLASS, F_OK) != 0)
        return fail(error, STATUS_DEVICE,
                    "no I2C adapter can be reached: the kernel's i2c-dev module is not loaded\n"
                    "load it with 'sudo modprobe i2c-dev'");
    return fail(error, STATUS_DEVICE,
                "this machine has no I2C adapter\n"
                "enable the controller in the device tree (on a Raspberry Pi, dtparam=i2c_arm=on),"
                " or plug in a USB adapter");
}

bool i2cdev_list(struct adapter **adapters, size_t *count, struct error *error)
{
    *adapters = NULL;
    *count = 0;
    CLEANUP(globfree) glob_t found = {0};
    if (glob(CLASS "/i2c-[0-9]*", 0, NULL, &found) != 0)
        return fail_no_adapters(error);
    *count = found.gl_pathc;
    *adapters = xcalloc(*count, sizeof **adapters);
    for (size_t i = 0; i < *count; i++) {
        struct adapter *adapter = &(*adapters)[i];
        const char *directory = found.gl_pathv[i];
        adapter->number = (int)strtol(directory + strlen(CLASS "/i2c-"), NULL, 10);
        snprintf(adapter->name, sizeof adapter->name, "%s", sysfs_line("%s/name", directory).text);
    }
    qsort(*adapters, *count, sizeof **adapters, by_number);
    return true;
}

/* Those with the name, or all of them for NULL. */
static void add_choices(const struct adapter *adapters, size_t count, const char *name,
                        struct error *error)
{
    error_add(error, "choose one by its number:");
    for (size_t i = 0; i < count; i++) {
        if (!name || same_name(adapters[i].name, name))
            error_add(error, "  %d  %s", adapters[i].number, adapters[i].name);
    }
}

bool adapter_find(const char *name, int *number, struct error *error)
{
    AUTO_FREE struct adapter *adapters = NULL;
    size_t count, matches = 0;
    if (!i2cdev_list(&adapters, &count, error))
        return fail_prefix(error, "bus '%s'", fact_of(name).text);
    struct suggestions near = {.typed = name};
    for (size_t i = 0; i < count; i++) {
        suggest(&near, adapters[i].name);
        if (same_name(adapters[i].name, name)) {
            *number = adapters[i].number;
            matches++;
        }
    }
    if (matches == 1)
        return true;
    if (matches) {
        error_set(error, STATUS_DEVICE, "%zu I2C adapters are named '%s'", matches, name);
    } else {
        error_set(error, STATUS_DEVICE, "no I2C adapter is named '%s'", fact_of(name).text);
        suggestions_add_to(&near, error);
    }
    add_choices(adapters, count, matches ? name : NULL, error);
    return false;
}

void adapter_explain_missing(const char *path, struct error *error)
{
    AUTO_FREE struct adapter *adapters = NULL;
    size_t count;
    if (!i2cdev_list(&adapters, &count, error)) {
        error_prefix(error, "%s does not exist", path);
        return;
    }
    error_set(error, STATUS_DEVICE, "%s does not exist: there is no such I2C adapter", path);
    for (size_t i = 0; i < count; i++) {
        AUTO_FREE char *its_path = xasprintf("/dev/i2c-%d", adapters[i].number);
        if (strcmp(path, its_path) == 0) {
            error_set(error, STATUS_DEVICE,
                      "%s does not exist, though the kernel has that adapter\n"
                      "in a container, pass the device in; otherwise check that /dev is mounted",
                      path);
            return;
        }
    }
    add_choices(adapters, count, NULL, error);
}

struct fact adapter_driver(int number)
{
    AUTO_FREE char *link = xasprintf(DEVICES "/i2c-%d", number);
    AUTO_FREE char *device = realpath(link, NULL);
    struct fact driver = {0};
    /* Adapters have no driver of their own, so the nearest above is the controller's. */
    for (char *slash; device && !*driver.text && (slash = strrchr(device, '/'));) {
        *slash = '\0';
        driver = sysfs_driver(device);
    }
    return driver;
}

/* By whole components: i2c-10 is not within i2c-1. */
static bool is_within(const char *inner, const char *outer)
{
    size_t length = strlen(outer);
    return strncmp(inner, outer, length) == 0 && (inner[length] == '/' || !inner[length]);
}

bool adapter_client_driver(int number, unsigned address, struct bound_driver *found)
{
    AUTO_FREE char *link = xasprintf(DEVICES "/i2c-%d", number);
    AUTO_FREE char *ours = realpath(link, NULL);
    /* Clients are named after their address, unless ACPI describes them. */
    AUTO_FREE char *pattern = xasprintf(DEVICES "/[0-9]*-%04x", address);
    CLEANUP(globfree) glob_t clients = {0};
    if (!ours || glob(pattern, 0, NULL, &clients) != 0)
        return false;
    for (size_t i = 0; i < clients.gl_pathc; i++) {
        /* A multiplexer's channels are directories within their parent adapter's. */
        AUTO_FREE char *parent = xasprintf("%s/..", clients.gl_pathv[i]);
        AUTO_FREE char *theirs = realpath(parent, NULL);
        struct fact driver = sysfs_driver(clients.gl_pathv[i]);
        if (*driver.text && theirs && (is_within(ours, theirs) || is_within(theirs, ours))) {
            snprintf(found->name, sizeof found->name, "%s", driver.text);
            snprintf(found->client, sizeof found->client, "%s",
                     strrchr(clients.gl_pathv[i], '/') + 1);
            return true;
        }
    }
    return false;
}
