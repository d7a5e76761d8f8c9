#include "base/memory.h"
#include "base/units.h"
#include "runner.h"

static const char *const ten_milliseconds[] = {
    "10ms", "10 ms", "10MS", "10000us", "10000\u00B5s", "10000\u03BCs", "0.01s", "1/100s", "1e-2s",
};

START_TEST(every_spelling_of_a_time_is_the_same_value)
{
    struct error error;
    double value;
    ck_assert(parse_quantity(ten_milliseconds[_i], UNIT_SECONDS, &value, &error));
    ck_assert(value == 0.01);
}
END_TEST

static const struct {
    const char *typed, *reason;
} bad_times[] = {
    {"10", "no unit"},         {"10MHz", "not a time"},     {"1,5ms", "comma"},
    {"010ms", "leading zero"}, {"1/0s", "divides by zero"}, {"", "not a time"},
    {"1e999s", "too large"},   {"nan", "not a time"},
};

START_TEST(a_bad_time_names_its_cause)
{
    struct error error;
    double value;
    ck_assert(!parse_quantity(bad_times[_i].typed, UNIT_SECONDS, &value, &error));
    ck_assert_int_eq(error.status, STATUS_USAGE);
    assert_contains(error.message, bad_times[_i].reason);
}
END_TEST

START_TEST(whole_numbers_come_in_three_bases)
{
    struct error error;
    uint32_t value;
    ck_assert(parse_unsigned("644", &value, &error) && value == 644);
    ck_assert(parse_unsigned("0X028e", &value, &error) && value == 0x28E);
    ck_assert(parse_unsigned("0b101", &value, &error) && value == 5);
    ck_assert(parse_unsigned("0", &value, &error) && value == 0);
}
END_TEST

static const char *const not_whole[] = {"",   "0x",  "1e3",        "0E1", "1.0",
                                        "-1", "012", "4294967296", "1 "};

START_TEST(doubtful_whole_numbers_are_refused)
{
    struct error error;
    uint32_t value;
    ck_assert(!parse_unsigned(not_whole[_i], &value, &error));
}
END_TEST

START_TEST(quantities_are_shown_with_a_fitting_prefix)
{
    ck_assert_str_eq(show_quantity(3352 / 54e6, UNIT_SECONDS).text, "62.074074us");
    ck_assert_str_eq(show_quantity(36e6, UNIT_HERTZ).text, "36MHz");
    ck_assert_str_eq(show_quantity(0, UNIT_SECONDS).text, "0s");
    ck_assert_str_eq(show_rounded(2399936, UNIT_NONE).text, "2399936");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_of_a_time_is_the_same_value, 0,
                        COUNT_OF(ten_milliseconds));
    tcase_add_loop_test(tests, a_bad_time_names_its_cause, 0, COUNT_OF(bad_times));
    tcase_add_test(tests, whole_numbers_come_in_three_bases);
    tcase_add_loop_test(tests, doubtful_whole_numbers_are_refused, 0, COUNT_OF(not_whole));
    tcase_add_test(tests, quantities_are_shown_with_a_fitting_prefix);
}
