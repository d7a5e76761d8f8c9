#include "toy_profile.h"

static bool evaluate(const char *text, double *value, struct error *error)
{
    struct profile *profile = load_good(toy_text);
    struct scope scope = toy_scope(profile);
    CLEANUP(arena_free) struct arena arena = {0};
    const struct expr *expr = expr_parse(profile, text, NULL, &arena, error);
    bool good = expr && expr_eval(expr, &scope, value, error);
    profile_free(profile);
    return good;
}

static const struct {
    const char *text;
    double value;
} values[] = {
    {"1 + 2 * 3 - 7 / 2", 3.5},
    {"8 - 2 - 1 << 1 | 1", 11},
    {"6 & 3 == 3", 0},
    {"~5 ^ -7 % 4", ~5 ^ (-7 % 4)},
    {"0 ? 1 : 0 ? 2 : 3", 3},
    {"0x105", 261},
    {"1 ? R9:0 : 1", 0x284},
    {"0 ? R0x105:7", 7},
    {"R13:0 [5:4]", 2},
    {"clock / 5MHz + 500 ms", 2.5},
    {"75% > 50% && true", 1},
    {"twice(twice(1) + 1)", 6},
    {"min(3, 1, 2) + max(1, 5) + clamp(9, 0, 4) + pick(1, 10, 20)", 30},
    {"pow(2, log2(8)) + sqrt(abs(-4)) + floor(1.5) + ceil(1.5) + round(2.5)", 16},
    {"mode.skip * 10 + in_b(mode.skip)", 12},
    {"ramp == row && ramp != off", 1},
    {"(format == grbg8+2) + (format == raw) + (in_b(format) == rgb565-le)", 3},
    {"format == uyvy ? 1 : format != custom ? 2 : 3", 2},
    {"size == 32x64 && size == TINY && size != 32x65", 1},
    {"exposure == 6.44ms", 1},
    {"flicker + (flicker == 50Hz)", 51},
    {"(0 && R99:0) + (1 || R99:0) + (1 ? 1 : R99:0)", 2},
};

START_TEST(expressions_have_their_c_values)
{
    struct error error;
    double value = 0;
    ck_assert_msg(evaluate(values[_i].text, &value, &error), "%s", error.message);
    ck_assert_double_eq(value, values[_i].value);
}
END_TEST

static const struct {
    const char *text, *reason;
} faults[] = {
    {"1 / 0", "division by zero"},
    {"1 % 0", "division by zero"},
    {"1e308 * 10", "overflow"},
    {"1 << 60", "overflow"},
    {"1.5 & 1", "whole numbers"},
    {"sqrt(-1)", "no result"},
    {"pick(2, 1, 1)", "no entry 2"},
    {"shutter = 1", "write =="},
    {"(1", "expected ')'"},
    {"", "expected a number or a name"},
    {"010", "leading zero"},
    {"4q", "'4q' is not a number"},
    {"twice", "is a function"},
    {"twice(1, 2)", "no more than 1 argument"},
    {"format == uyvz", "it takes uyvy, grbg8+2"},
    {"size > 3", "several numbers"},
    {"size == 3", "it takes #x#"},
    {"wanted", "only while a control is being set"},
    {"frame.meen", "frame.mean"},
    {"frame.mean", "no value here"},
    {"R99:0", "no answer"},
};

START_TEST(a_bad_expression_names_its_fault)
{
    struct error error;
    double value;
    ck_assert(!evaluate(faults[_i].text, &value, &error));
    assert_contains(error.message, faults[_i].reason);
}
END_TEST

static const char *const endless[] = {"(", "-", "1+", "1?1:", "abs(", "ramp==row&&"};

START_TEST(no_expression_overflows_the_stack)
{
    AUTO_TEXT struct text text = {0};
    for (int i = 0; i < 50000; i++)
        text_add(&text, "%s", endless[_i]);
    text_add(&text, "1");
    struct error error;
    double value;
    ck_assert(!evaluate(text_string(&text), &value, &error));
    assert_contains(error.message, " deep");
}
END_TEST

static void list_bits(void *user, struct bits bits)
{
    text_list(user, " ", "%s", bits_label(bits).text);
}

static void list_mention(void *user, const struct mention *mention)
{
    text_list(user, " ", "%s", mention->text);
}

START_TEST(an_expression_tells_what_it_depends_on)
{
    struct profile *profile = load_good(toy_text);
    struct error error;
    CLEANUP(arena_free) struct arena arena = {0};
    const struct expr *expr =
        expr_parse(profile, "Exposure + mode.skip + frame.fps", NULL, &arena, &error);
    ck_assert_uint_eq(expr_uses(expr), USES_CLOCK | USES_CONTEXT | USES_FRAME | USES_FRAME_RATE);
    AUTO_TEXT struct text seen = {0};
    expr_each_bits(expr, CONTEXT_ACTIVE, list_bits, &seen);
    ck_assert_str_eq(text_string(&seen), "shutter reset.use_b mode_b.skip mode_a.skip");
    text_clear(&seen);
    expr_each_mention(expr, list_mention, &seen);
    ck_assert_str_eq(text_string(&seen), "Exposure mode.skip frame.fps");
    profile_free(profile);
}
END_TEST

static const struct {
    const char *control, *typed, *label;
} readings[] = {
    {"flicker", "Yes", "on"},       {"flicker", "0", "off"},        {"flicker", "50.0", "50"},
    {"size", "tiny", "32x64"},      {"size", "0x20X0x40", "32x64"}, {"size", "0x4", "0x4"},
    {"exposure", "1/100s", "10ms"},
};

START_TEST(controls_take_what_users_type)
{
    struct profile *profile = load_good(toy_text);
    struct error error;
    struct reading reading;
    ck_assert(control_parse(profile_control(profile, readings[_i].control), readings[_i].typed,
                            &reading, &error));
    ck_assert_str_eq(reading_label(&reading).text, readings[_i].label);
    profile_free(profile);
}
END_TEST

START_TEST(output_and_messages_follow_the_registers)
{
    struct profile *profile = load_good(toy_text);
    struct scope scope = toy_scope(profile);
    struct error error;
    struct frame_mode mode;
    ck_assert_msg(output_mode(&scope, &mode, &error), "%s", error.message);
    ck_assert_str_eq(mode.format->name, "grbg8+2");
    ck_assert(mode.width == 32 && mode.height == 64 && mode.full_range);
    AUTO_TEXT struct text text = {0};
    ck_assert(message_render(&profile->rules[0].says, &scope, &text, &error));
    ck_assert(output_silences(&scope, &text, &error));
    ck_assert_str_eq(text_string(&text), "A row takes 10us, not 6\nRamp");
    profile_free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, expressions_have_their_c_values, 0, COUNT_OF(values));
    tcase_add_loop_test(tests, a_bad_expression_names_its_fault, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, no_expression_overflows_the_stack, 0, COUNT_OF(endless));
    tcase_add_test(tests, an_expression_tells_what_it_depends_on);
    tcase_add_loop_test(tests, controls_take_what_users_type, 0, COUNT_OF(readings));
    tcase_add_test(tests, output_and_messages_follow_the_registers);
}
