/* This program plays two chips with named lines, which the kernel's bench lacks. */
#include "base/interrupt.h"
#include "base/memory.h"
#include "pins/chip.h"
#include "pins/gpio.h"
#include "runner.h"

#include <errno.h>
#include <glob.h>

static struct gpiochip {
    const char *name, *lines[3];
} chips[] = {
    {"gpiochip900", {"", "LED", "ENABLE"}},
    {"gpiochip901", {"ENABLE", "", "CAM_RESET"}},
};

static struct error error;
static bool disturbed, other_version;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int glob(const char *pattern, int flags, int (*on_error)(const char *, int), glob_t *found)
{
    (void)pattern, (void)flags, (void)on_error;
    static char first[] = "/dev/gpiochip900", second[] = "/dev/gpiochip901";
    static char *paths[] = {first, second};
    *found = (glob_t){.gl_pathc = COUNT_OF(paths), .gl_pathv = paths};
    return 0;
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
void globfree(glob_t *found)
{
    (void)found;
}

struct gpiochip *gpiochip_open(const char *path, struct gpiochip_facts *facts)
{
    struct gpiochip *chip = &chips[strstr(path, chips[1].name) != NULL];
    facts->name = fact_of(chip->name);
    facts->label = fact_of("expander");
    facts->lines = COUNT_OF(chip->lines);
    return chip;
}

bool gpiochip_line_facts(struct gpiochip *chip, unsigned offset, struct line_facts *facts)
{
    *facts = (struct line_facts){.name = fact_of(chip->lines[offset])};
    /* What Linux's gpio_ioctl() gives for a call that it does not know. */
    errno = EINVAL;
    return !other_version;
}

bool gpiochip_drive(struct gpiochip *chip, unsigned offset, bool high)
{
    (void)chip, (void)offset, (void)high;
    raise(SIGTERM);
    disturbed = interrupt_signal() != 0;
    return true;
}

void gpiochip_close(struct gpiochip *chip)
{
    (void)chip;
}

START_TEST(a_line_is_found_by_its_name_on_any_chip)
{
    struct line *line = gpio_open("CAM_RESET", &error);
    ck_assert_msg(line, "%s", error.message);
    ck_assert_str_eq(line->name, "gpiochip901:2");
    line->ops->close(line);
}
END_TEST

static const struct {
    const char *which, *says;
} refusals[] = {
    {"ENABLE", "choose one of gpiochip900:2, gpiochip901:0"},
    {"expander:1", "choose one of gpiochip900, gpiochip901"},
    {"CAM_REST", "CAM_RESET"},
    {"", "no GPIO line is named"},
};

START_TEST(a_name_that_is_not_one_line_is_refused)
{
    ck_assert_ptr_null(gpio_open(refusals[_i].which, &error));
    assert_contains(error.message, refusals[_i].says);
}
END_TEST

START_TEST(a_kernel_without_the_interface_is_not_taken_for_a_missing_line)
{
    other_version = true;
    ck_assert_ptr_null(gpio_open("CAM_RESET", &error));
    assert_contains(error.message, "CONFIG_GPIO_CDEV_V1");
}
END_TEST

START_TEST(a_signal_waits_until_the_level_is_set)
{
    interrupt_catch();
    struct line *line = gpio_open("LED", &error);
    ck_assert(line && line->ops->drive(line, true, &error));
    ck_assert(!disturbed);
    ck_assert_int_eq(interrupt_signal(), SIGTERM);
    line->ops->close(line);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_line_is_found_by_its_name_on_any_chip);
    tcase_add_loop_test(tests, a_name_that_is_not_one_line_is_refused, 0, COUNT_OF(refusals));
    tcase_add_test(tests, a_kernel_without_the_interface_is_not_taken_for_a_missing_line);
    tcase_add_test(tests, a_signal_waits_until_the_level_is_set);
}
