#include "capture/quirks.h"

#include "base/memory.h"

#include <string.h>

/* From the drivers' source in Linux 6.1 and 6.12. */
static const struct {
    const char *driver;
    const char *bus; /* NULL for any */
    struct quirks quirks;
} known[] = {
    /* The order that it reads is the first that the sensor's driver lists. */
    {"atmel-isi", NULL, {.converts = true}},
    {"em28xx", NULL, {.converts = true, .ycbcr_order = V4L2_PIX_FMT_UYVY, .scales = true}},
    {"rcar_vin", NULL, {.converts = true, .ycbcr_order = V4L2_PIX_FMT_UYVY}},
    /* The i.MX6UL and the i.MX7. The i.MX6Q and the i.MX8M have the same name, and go deeper. */
    {"imx-capture", "platform:21c4000.csi", {.eight_lines = true}},
    {"imx-capture", "platform:30710000.csi", {.eight_lines = true}},
};

struct quirks quirks_of(const struct v4l2_capability *about)
{
    const char *driver = (const char *)about->driver, *bus = (const char *)about->bus_info;
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (strncmp(driver, known[i].driver, sizeof about->driver) == 0 &&
            (!known[i].bus || strncmp(bus, known[i].bus, sizeof about->bus_info) == 0))
            return known[i].quirks;
    }
    return (struct quirks){0};
}
