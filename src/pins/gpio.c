#include "pins/gpio.h"

#include "base/interrupt.h"
#include "base/suggest.h"
#include "base/text.h"
#include "base/units.h"
#include "pins/chip.h"

#include <ctype.h>
#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

struct gpio {
    struct line line;
    struct gpiochip *chip;
    unsigned offset;
};

/* A look through all chips for a line's name, or for a chip's label. */
struct search {
    const char *kind; /* as in messages */
    struct suggestions near;
    struct text matches, chips;
    size_t count;
    struct fact chip; /* of the last match */
    unsigned offset;
};

static void search_free(struct search *search)
{
    text_free(&search->matches);
    text_free(&search->chips);
}

/* Both versions of the kernel's interface have one call for a chip's facts, but not a line's. */
static bool speaks_our_version(struct gpiochip *chip)
{
    struct line_facts line;
    return gpiochip_line_facts(chip, 0, &line) || errno != EINVAL;
}

static struct gpiochip *open_chip(const char *path, struct gpiochip_facts *facts,
                                  struct error *error)
{
    struct gpiochip *chip = gpiochip_open(path, facts);
    if (chip && speaks_our_version(chip))
        return chip;
    if (chip) {
        gpiochip_close(chip);
        error_set(error, STATUS_DEVICE,
                  "cannot use %s: the kernel lacks the GPIO interface that this libgpiod speaks\n"
                  "build imagerctl with the other: libgpiod 1.6 needs CONFIG_GPIO_CDEV_V1, and "
                  "2.x needs Linux 5.10",
                  path);
        return NULL;
    }
    if (errno == EACCES || errno == EPERM)
        error_set(error, STATUS_DEVICE,
                  "no permission to use %s\n"
                  "join the gpio group ('sudo usermod -aG gpio $USER', then log in again), or use "
                  "sudo",
                  path);
    else
        error_set(error, STATUS_DEVICE, "cannot open the GPIO chip %s: %s\n'gpiodetect' lists them",
                  path, strerror(errno));
    return NULL;
}

/* `place` is how the user can name this match alone. */
static void consider(struct search *search, const char *name, const struct gpiochip_facts *chip,
                     const char *place, unsigned offset)
{
    if (!*name)
        return;
    suggest(&search->near, name);
    if (strcmp(name, search->near.typed) != 0)
        return;
    search->count++;
    search->chip = chip->name;
    search->offset = offset;
    text_list(&search->matches, ", ", "%s", place);
}

static void look_at_label(struct search *search, struct gpiochip *chip,
                          const struct gpiochip_facts *facts)
{
    (void)chip;
    consider(search, facts->label.text, facts, facts->name.text, 0);
}

static void look_at_lines(struct search *search, struct gpiochip *chip,
                          const struct gpiochip_facts *facts)
{
    for (unsigned offset = 0; offset < facts->lines; offset++) {
        struct line_facts line;
        AUTO_FREE char *place = xasprintf("%s:%u", facts->name.text, offset);
        if (gpiochip_line_facts(chip, offset, &line))
            consider(search, line.name.text, facts, place, offset);
    }
}

static bool list_chips(glob_t *paths)
{
    return glob("/dev/gpiochip[0-9]*", 0, NULL, paths) == 0;
}

/* Distributions keep a chip's old number as a link, which is not a second chip. */
static bool is_link(const char *path)
{
    struct stat file;
    return lstat(path, &file) == 0 && S_ISLNK(file.st_mode);
}

void gpio_each_line(void (*visit)(void *user, const char *place, const char *name), void *user)
{
    CLEANUP(globfree) glob_t paths = {0};
    if (!list_chips(&paths))
        return;
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        const char *path = paths.gl_pathv[i];
        struct gpiochip_facts facts;
        struct gpiochip *chip = is_link(path) ? NULL : gpiochip_open(path, &facts);
        if (!chip)
            continue;
        for (unsigned offset = 0; offset < facts.lines; offset++) {
            struct line_facts line;
            AUTO_FREE char *place = xasprintf("%s:%u", facts.name.text, offset);
            if (gpiochip_line_facts(chip, offset, &line))
                visit(user, place, line.name.text);
        }
        gpiochip_close(chip);
    }
}

static bool search_chips(struct search *search,
                         void (*look)(struct search *, struct gpiochip *,
                                      const struct gpiochip_facts *),
                         struct error *error)
{
    struct fact typed = fact_of(search->near.typed);
    CLEANUP(globfree) glob_t paths = {0};
    if (!list_chips(&paths))
        return fail(error, STATUS_DEVICE,
                    "no GPIO %s is named '%s': this machine has no /dev/gpiochipN\n"
                    "load the GPIO controller's driver, or leave the pin out",
                    search->kind, typed.text);
    bool saw_all = true;
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        if (is_link(paths.gl_pathv[i]))
            continue;
        struct gpiochip_facts facts;
        struct gpiochip *chip = open_chip(paths.gl_pathv[i], &facts, error);
        if (!chip) {
            saw_all = false;
            continue;
        }
        text_list(&search->chips, ", ", "%s (%s)", facts.name.text, facts.label.text);
        look(search, chip, &facts);
        gpiochip_close(chip);
    }
    if (search->count == 1)
        return true;
    if (search->count)
        return fail(error, STATUS_DEVICE, "%zu GPIO %ss are named '%s'\nchoose one of %s",
                    search->count, search->kind, typed.text, text_string(&search->matches));
    if (!saw_all)
        return fail_prefix(error, "looking for the GPIO %s '%s'", search->kind, typed.text);
    error_set(error, STATUS_DEVICE, "no GPIO %s is named '%s'", search->kind, typed.text);
    suggestions_add_to(&search->near, error);
    return fail_add(error, "give a line's name or CHIP:OFFSET; the chips are %s",
                    text_string(&search->chips));
}

static bool is_number(const char *string)
{
    return *string && !string[strspn(string, "0123456789")];
}

/* The path with its links resolved. */
static char *resolve_chip(const char *path, struct error *error)
{
    char *resolved = realpath(path, NULL);
    if (!resolved) {
        error_set(error, STATUS_DEVICE, "there is no GPIO chip %s: %s\n'gpiodetect' lists them",
                  path, strerror(errno));
        return NULL;
    }
    /* Look first: merely opening some other device, such as a watchdog, sets it going. */
    struct stat file;
    if (stat(resolved, &file) == 0 && S_ISCHR(file.st_mode)) {
        AUTO_FREE char *link =
            xasprintf("/sys/dev/char/%u:%u/subsystem", major(file.st_rdev), minor(file.st_rdev));
        AUTO_FREE char *subsystem = realpath(link, NULL);
        if (subsystem && has_suffix(subsystem, "/gpio"))
            return resolved;
    }
    free(resolved);
    error_set(error, STATUS_DEVICE, "%s is not a GPIO chip\n'gpiodetect' lists them", path);
    return NULL;
}

static char *find_chip(const char *which, struct error *error)
{
    if (which[0] == '/' || which[0] == '.')
        return resolve_chip(which, error);
    const char *number = after_prefix(which, "gpiochip");
    if (!number)
        number = which;
    if (is_number(number)) {
        AUTO_FREE char *path = xasprintf("/dev/gpiochip%s", number);
        if (access(path, F_OK) == 0)
            return resolve_chip(path, error);
    }
    CLEANUP(search_free) struct search search = {.kind = "chip", .near = {.typed = which}};
    if (!search_chips(&search, look_at_label, error))
        return NULL;
    return xasprintf("/dev/%s", search.chip.text);
}

/* Returns the path of the line's chip. */
static char *find_line(const char *which, uint32_t *offset, struct error *error)
{
    const char *colon = strrchr(which, ':');
    if (colon && isdigit((unsigned char)colon[1])) {
        if (!parse_unsigned(colon + 1, offset, error)) {
            error_prefix(error, "GPIO line '%s'", fact_of(which).text);
            return NULL;
        }
        AUTO_FREE char *chip = xstrndup(which, (size_t)(colon - which));
        return find_chip(chip, error);
    }
    CLEANUP(search_free) struct search search = {.kind = "line", .near = {.typed = which}};
    if (!search_chips(&search, look_at_lines, error))
        return NULL;
    *offset = search.offset;
    return xasprintf("/dev/%s", search.chip.text);
}

/* Linux promises nothing of a released line. These drivers are known to leave it as it is. */
static bool keeps_levels(const struct gpiochip_facts *chip)
{
    static const struct {
        const char *label, *module;
    } by_parameter[] = {
        {"pinctrl-bcm2835", "pinctrl_bcm2835"},
        {"pinctrl-bcm2711", "pinctrl_bcm2835"},
        {"pinctrl-rp1", "pinctrl_rp1"},
    };
    for (size_t i = 0; i < COUNT_OF(by_parameter); i++) {
        if (strcmp(chip->label.text, by_parameter[i].label) == 0)
            return sysfs_line("/sys/module/%s/parameters/persist_gpio_outputs",
                              by_parameter[i].module)
                       .text[0] == 'Y';
    }
    AUTO_FREE char *device = xasprintf("/sys/bus/gpio/devices/%s/..", chip->name.text);
    return strcmp(sysfs_driver(device).text, "pca953x") == 0;
}

/* "" for a free line. */
static struct fact line_user(const struct gpio *self)
{
    struct line_facts facts;
    if (!gpiochip_line_facts(self->chip, self->offset, &facts) || !facts.used)
        return fact_of(NULL);
    return *facts.consumer.text ? facts.consumer : fact_of("the kernel");
}

static bool gpio_drive(struct line *line, bool high, struct error *error)
{
    const struct gpio *self = (struct gpio *)line;
    /* The line may be on an I2C expander, whose driver does not report a write that was lost. */
    sigset_t before;
    interrupt_defer(&before);
    bool driven = gpiochip_drive(self->chip, self->offset, high);
    int reason = errno;
    interrupt_resume(&before);
    if (driven)
        return true;
    struct fact user = line_user(self);
    /* Pin controllers refuse a pin that has another function with EINVAL. */
    if (reason == EBUSY || (reason == EINVAL && *user.text))
        return fail(error, STATUS_DEVICE,
                    "the GPIO line %s is busy: it is held by %s\n"
                    "stop that program or unbind that driver, or leave the pin out",
                    line->name, *user.text ? user.text : "another user");
    return fail(error, STATUS_DEVICE, "cannot drive the GPIO line %s %s: %s", line->name,
                high ? "high" : "low", strerror(reason));
}

static void gpio_close(struct line *line)
{
    gpiochip_close(((struct gpio *)line)->chip);
    free(line);
}

struct line *gpio_open(const char *which, struct error *error)
{
    uint32_t offset = 0;
    struct gpiochip_facts facts;
    AUTO_FREE char *path = find_line(which, &offset, error);
    struct gpiochip *chip = path ? open_chip(path, &facts, error) : NULL;
    if (!chip)
        return NULL;
    if (offset >= facts.lines) {
        error_set(error, STATUS_DEVICE,
                  "%s (%s) has no line %u: its offsets are 0 to %u\n"
                  "offsets count within the chip, not along a header; 'gpioinfo' lists them",
                  facts.name.text, facts.label.text, offset, facts.lines - 1);
        gpiochip_close(chip);
        return NULL;
    }
    static const struct line_ops ops = {.drive = gpio_drive, .close = gpio_close};
    struct gpio *self = xcalloc(1, sizeof *self);
    *self = (struct gpio){{.ops = &ops, .transient = !keeps_levels(&facts)}, chip, offset};
    snprintf(self->line.name, sizeof self->line.name, "%s:%u", facts.name.text, offset);
    snprintf(self->line.user, sizeof self->line.user, "%s", line_user(self).text);
    return &self->line;
}
