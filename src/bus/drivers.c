#include "bus/drivers.h"

#include "base/memory.h"

#include <errno.h>
#include <string.h>

/* The drivers whose source shows which errno a NAK gives, if not ENXIO or EREMOTEIO. */
static const struct {
    const char *name;
    int other_nak;
} known[] = {
    {"at91_i2c", 0},
    {"cdns-i2c", 0},
    {"dln2-i2c", EPROTO},
    {"i2c-bcm2835", 0},
    {"i2c-qcom-cci", 0},
    {"i2c-rcar", 0},
    {"i2c_designware", 0},
    {"imx-i2c", EIO}, /* in older kernels */
    {"imx-lpi2c", EIO},
    {"meson-i2c", 0},
    {"mv64xxx_i2c", EIO}, /* when the transfer is offloaded */
    {"omap_i2c", 0},
    {"rk3x-i2c", 0},
    {"stm32f7-i2c", 0},
    {"tegra-i2c", 0},
    {"viperboard-i2c", EPROTO},
};

bool driver_means_nak(const char *driver, int reason)
{
    if (reason == ENXIO || reason == EREMOTEIO)
        return true;
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (strcmp(driver, known[i].name) == 0)
            return reason == known[i].other_nak;
    }
    /*
     * Any other gets the benefit of the doubt, since a search must get past an empty address. In
     * this order: FT260; CP2112 and CH341; Allwinner's own kernels; Samsung and PXA, for data.
     */
    return reason == EIO || reason == ETIMEDOUT || reason == ECOMM || reason == ECONNREFUSED;
}

size_t driver_longest_read(const char *driver)
{
    /* What fits a USB packet of 32 with its commands. More gives EIO, like a NAK elsewhere. */
    return strcmp(driver, "i2c-ch341-usb") == 0 ? 26 : 0;
}
