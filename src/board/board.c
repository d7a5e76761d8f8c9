#include "board/board.h"

#include "board/survey.h"
#include "bus/i2cdev.h"
#include "pins/gpio.h"

#include <string.h>
#include <sys/stat.h>

static const double slowest_clock = 100e3;
static const double fastest_clock = 1e9;
static const char inverted_suffix[] = ":inverted";

static bool parse_address(struct board *board, const char *text, struct error *error)
{
    uint32_t typed;
    if (!parse_unsigned(text, &typed, error))
        return fail_add(error, "give the address like 0x5d");
    board->address = typed > 0x7F ? typed >> 1 : typed;
    if (board->address < FIRST_DEVICE_ADDRESS || board->address > LAST_DEVICE_ADDRESS)
        return fail(
            error, STATUS_USAGE,
            "%s is not a device's address\nuse 0x%02x to 0x%02x, or a data sheet's 8-bit form",
            text, FIRST_DEVICE_ADDRESS, LAST_DEVICE_ADDRESS);
    /* Whoever copies 48 from i2cdetect's table, or 90 from a data sheet, means hexadecimal. */
    if (typed > 0x7F)
        note(&board->rig.notes, "0x%02X is the 8-bit form of the address that Linux calls 0x%02x",
             typed, board->address);
    else if (!after_prefix(text, "0x"))
        note(&board->rig.notes, "address %s is taken as decimal, which is 0x%02x", text, typed);
    return true;
}

static bool parse_clock(struct board *board, const char *text, struct error *error)
{
    if (!parse_quantity(text, UNIT_HERTZ, &board->clock, error))
        return false;
    if (board->clock < slowest_clock || board->clock > fastest_clock)
        return fail(error, STATUS_USAGE,
                    "%s is no sensor's clock\ngive it with its unit, like 27MHz",
                    show_rounded(board->clock, UNIT_HERTZ).text);
    return true;
}

bool board_init(struct board *board, const char *const flags[SETTING_COUNT], struct error *error)
{
    board->catalog = catalog_new(&board->rig.notes);
    const struct bench *bench = &board->bench;
    if (!bench_load(&board->bench, flags, error))
        return false;
    const char *address = bench->values[SETTING_ADDRESS];
    if (address && !parse_address(board, address, error))
        return fail_prefix(error, "%s", bench->origins[SETTING_ADDRESS]);
    const char *clock = bench->values[SETTING_CLOCK];
    if (clock && !parse_clock(board, clock, error))
        return fail_prefix(error, "%s", bench->origins[SETTING_CLOCK]);
    return true;
}

bool board_finish(struct board *board, struct error *error)
{
    return !board->sensor || sensor_release(board->sensor, error);
}

void board_free(struct board *board)
{
    sensor_free(board->sensor);
    rig_close(&board->rig);
    sim_close(board->sim);
    if (board->catalog)
        catalog_free(board->catalog);
    bench_free(&board->bench);
}

bool board_use_bus(struct board *board, const char *which, struct error *error)
{
    struct rig *rig = &board->rig;
    rig_unlock(rig);
    if (rig->bus)
        rig->bus->ops->close(rig->bus);
    rig->bus = NULL;
    sim_close(board->sim);
    board->sim = NULL;

    const char *spec = after_prefix(which, "sim:");
    if (spec) {
        board->sim = sim_open(spec, board->catalog, board->clock, error);
        rig->bus = board->sim && sim_check_adapter(board->sim, error) ? sim_bus(board->sim) : NULL;
    } else {
        rig->bus = i2cdev_open(which, error);
    }
    return rig->bus != NULL;
}

bool board_is_saved(const struct board *board)
{
    const char *which = board->bench.values[SETTING_BUS];
    /* A number is a bus, even beside the file that a mistyped 2>1 leaves. */
    if (!which || !board->open_saved || !which[strspn(which, "0123456789")] ||
        after_prefix(which, "sim:"))
        return false;
    struct stat file;
    return has_suffix(which, ".json") || (stat(which, &file) == 0 && S_ISREG(file.st_mode));
}

bool board_bus(struct board *board, struct error *error)
{
    if (board->rig.bus)
        return true;
    const char *which = board->bench.values[SETTING_BUS];
    if (!which)
        return fail(
            error, STATUS_USAGE,
            "no bus is given\n"
            "name one with --bus, IMAGERCTL_BUS or a bench file; 'imagerctl probe' lists them\n"
            "with no hardware, try --bus sim:NAME with a name from 'imagerctl profile list'");
    return board_is_saved(board) ? board->open_saved(board, which, error)
                                 : board_use_bus(board, which, error);
}

bool board_wanted_profile(struct board *board, const struct profile **profile, struct error *error)
{
    const char *name = board->bench.values[SETTING_SENSOR];
    *profile = name ? catalog_profile(board->catalog, name, error) : NULL;
    return !name || *profile;
}

bool board_named_profile(struct board *board, const struct profile **profile, struct error *error)
{
    const char *bus = board->bench.values[SETTING_BUS];
    if (!board_wanted_profile(board, profile, error))
        return false;
    if (*profile || !bus || !(after_prefix(bus, "sim:") || board_is_saved(board)))
        return true;
    if (!board_bus(board, error))
        return false;
    if (board->rig.saved)
        *profile = board->sensor->profile;
    else
        *profile = sim_profile(board->sim, 1) ? NULL : sim_profile(board->sim, 0);
    return true;
}

static bool open_pin(struct board *board, enum pin pin, const char *text, struct error *error)
{
    struct wiring *wiring = &board->rig.pins[pin];
    wiring->inverted = has_suffix(text, inverted_suffix);
    AUTO_FREE char *name =
        xstrndup(text, strlen(text) - (wiring->inverted ? strlen(inverted_suffix) : 0));
    wiring->line = board->sim ? sim_line(board->sim, pin, name, board->address, wiring->inverted)
                              : gpio_open(name, error);
    if (!wiring->line)
        return false;
    for (int other = 0; other < (int)pin; other++) {
        const struct line *line = board->rig.pins[other].line;
        if (line && strcmp(line->name, wiring->line->name) == 0)
            return fail(error, STATUS_USAGE, "%s is already named as the %s line", line->name,
                        pin_title((enum pin)other));
    }
    return true;
}

bool board_pins(struct board *board, struct error *error)
{
    for (int pin = 0; pin < PIN_COUNT && !board->rig.saved; pin++) {
        const char *text = board->bench.values[SETTING_RESET_GPIO + pin];
        if (text && !board->rig.pins[pin].line && !open_pin(board, (enum pin)pin, text, error))
            return fail_prefix(error, "%s", board->bench.origins[SETTING_RESET_GPIO + pin]);
    }
    return true;
}

bool board_need_source(const struct board *board, struct error *error)
{
    if (!rig_check_live(&board->rig, "give frames", error))
        return false;
    return board->bench.values[SETTING_CAPTURE] || board->sim ||
           fail(error, STATUS_USAGE,
                "there is nothing to capture from\n"
                "name a V4L2 node, a file or a FIFO with --capture, such as /dev/video0");
}

struct source *board_source(struct board *board, bool paced, struct error *error)
{
    if (!board_bus(board, error) || !board_need_source(board, error))
        return NULL;
    const char *path = board->bench.values[SETTING_CAPTURE];
    if (path)
        return source_open(path, error);
    struct sensor *sensor = board_sensor(board, error);
    return sensor ? sim_source(board->sim, sensor->chip.address, paced, error) : NULL;
}
