#include "bus/i2cdev.h"

#include "base/interrupt.h"
#include "base/text.h"
#include "bus/adapters.h"
#include "bus/drivers.h"
#include "bus/shapes.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum {
    I2C_DEV_MAJOR = 89
};

struct i2cdev {
    struct bus bus;
    int fd;
    struct fact driver;
    struct shapes shapes;
};

static const char *explain_fault(int reason)
{
    switch (reason) {
    case EAGAIN:
        return "the adapter lost arbitration\nlook for another master, noise, or SDA held low";
    case EBUSY:
        return "the bus never became idle\ncheck the pull-ups, and that no line is held low";
    case ETIMEDOUT:
    case ETIME:
        return "it timed out\ncheck the pull-ups, and that no line is held low";
    case EIO:
        return "the adapter saw an error on the bus\n"
               "check the pull-ups, and look for noise or a line held low";
    case EPROTO:
        return "the answer was cut short or malformed\ncheck the wiring and the pull-ups";
    case ENODEV:
    case ESHUTDOWN:
        return "the adapter is suspended or gone";
    default:
        return strerror(reason);
    }
}

static bool fail_transfer(const struct i2cdev *self, const struct transfer *transfer, int reason,
                          struct error *error)
{
    const char *name = self->bus.name;
    if (reason == EOPNOTSUPP)
        return fail(error, STATUS_DEVICE,
                    "%s cannot write %zu bytes and read %zu in one transfer; nothing was sent\n"
                    "use an adapter that does plain I2C, such as the kernel's i2c-gpio",
                    name, transfer->out_length, transfer->in_length);
    if (driver_means_nak(self->driver.text, reason))
        return fail_because(
            error, STATUS_DEVICE, CAUSE_NO_ANSWER, "nothing acknowledged at 0x%02x on %s%s",
            transfer->address, name,
            reason == ETIMEDOUT ? " (or a line is held low: some adapters report both alike)" : "");
    return fail_because(error, STATUS_DEVICE, CAUSE_BUS_FAULT,
                        "a transfer to 0x%02x on %s failed: %s", transfer->address, name,
                        explain_fault(reason));
}

static bool i2cdev_transfer(struct bus *bus, const struct transfer *transfer, struct error *error)
{
    struct i2cdev *self = (struct i2cdev *)bus;
    sigset_t before;
    interrupt_defer(&before);
    int reason = shapes_send(&self->shapes, self->fd, transfer);
    interrupt_resume(&before);
    shapes_set_limits(&self->shapes, bus);
    return !reason || fail_transfer(self, transfer, reason, error);
}

static bool i2cdev_driver(struct bus *bus, unsigned address, struct bound_driver *driver)
{
    const struct i2cdev *self = (struct i2cdev *)bus;
    if (ioctl(self->fd, I2C_SLAVE, (unsigned long)address) == 0 || errno != EBUSY)
        return false;
    if (!adapter_client_driver(bus->number, address, driver))
        *driver = (struct bound_driver){.name = "unknown"};
    return true;
}

static void i2cdev_close(struct bus *bus)
{
    close(((struct i2cdev *)bus)->fd);
    free(bus);
}

static bool fail_open(const char *path, int reason, struct error *error)
{
    if (reason == ENOENT || reason == ENODEV || reason == ENXIO) {
        adapter_explain_missing(path, error);
        return false;
    }
    if (reason == EACCES || reason == EPERM)
        return fail_because(
            error, STATUS_DEVICE, CAUSE_DENIED,
            "no permission to use %s\n"
            "join the i2c group ('sudo usermod -aG i2c $USER', then log in again), or use "
            "sudo",
            path);
    return fail(error, STATUS_DEVICE, "cannot open %s: %s", path, strerror(reason));
}

static bool attach(struct i2cdev *self, const char *path, struct error *error)
{
    /* Look first: merely opening some other device, such as a watchdog, sets it going. */
    struct stat file;
    if (stat(path, &file) != 0)
        return fail_open(path, errno, error);
    if (!S_ISCHR(file.st_mode) || major(file.st_rdev) != I2C_DEV_MAJOR)
        return fail(error, STATUS_DEVICE,
                    "%s is not an I2C adapter\n"
                    "adapters are /dev/i2c-N; 'imagerctl probe' with no bus lists them",
                    path);
    self->fd = open(path, O_RDWR | O_CLOEXEC);
    unsigned long functions = 0;
    if (self->fd < 0 || ioctl(self->fd, I2C_FUNCS, &functions) < 0)
        return fail_open(path, errno, error);

    static const struct bus_ops ops = {i2cdev_transfer, i2cdev_driver, i2cdev_close};
    self->bus = (struct bus){.ops = &ops, .number = (int)minor(file.st_rdev), .lock_fd = self->fd};
    snprintf(self->bus.name, sizeof self->bus.name, "/dev/i2c-%d", self->bus.number);
    self->driver = adapter_driver(self->bus.number);
    self->shapes = (struct shapes){functions, functions, driver_longest_read(self->driver.text)};
    if (!shapes_set_limits(&self->shapes, &self->bus))
        return fail(error, STATUS_DEVICE,
                    "%s cannot read and write registers: it offers neither plain I2C nor SMBus "
                    "blocks, words or bytes\nuse another adapter",
                    path);
    return true;
}

static char *device_path(const char *which, struct error *error)
{
    if (which[0] == '/' || which[0] == '.')
        return xstrdup(which);
    const char *digits = after_prefix(which, "i2c-");
    if (!digits)
        digits = which;
    if (*digits && !digits[strspn(digits, "0123456789")])
        return xasprintf("/dev/i2c-%s", digits);
    int number = 0;
    return adapter_find(which, &number, error) ? xasprintf("/dev/i2c-%d", number) : NULL;
}

struct bus *i2cdev_open(const char *which, struct error *error)
{
    AUTO_FREE char *path = device_path(which, error);
    if (!path)
        return NULL;
    struct i2cdev *self = xcalloc(1, sizeof *self);
    self->fd = -1;
    if (attach(self, path, error))
        return &self->bus;
    close_indirect(&self->fd);
    free(self);
    return NULL;
}
