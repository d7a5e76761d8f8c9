#include "toy_profile.h"

static const struct {
    const char *typed, *label;
} names[] = {
    {"SHUTTER", "shutter"},
    {"Reset.Ramp", "reset.ramp"},
    {"ramp", "reset.ramp"},
    {"mode.skip", "mode_a.skip"},
    {"shutter[7:0]", "shutter[7:0]"},
    {"R9:0", "shutter"},
    {"r0X09:0", "shutter"},
    {"0x09:0", "shutter"},
    {"R13:0[2]", "reset.use_b"},
    {"R13:core [5:4]", "reset.ramp"},
    {"Reg0x0D:0[10]", "reset[10]"},
    {"0x105", "aperture"},
    {"R0x105", "aperture"},
    {"0x009", "shutter"},
    {"0xF0", "page_register"},
    {"R240", "page_register"},
    {"0x1F1", "low_byte_register"},
    {"R200:1[3]", "R0xC8:1[3]"},
    {"reserved_core_23", "reserved_core_23"},
};

START_TEST(every_form_of_a_name_resolves)
{
    struct profile *profile = load_good(toy_text);
    struct error error;
    struct name name;
    ck_assert_msg(name_resolve(profile, names[_i].typed, NULL, &name, &error), "%s", error.message);
    ck_assert_str_eq(bits_label(name.target.in[CONTEXT_A]).text, names[_i].label);
    struct name again;
    ck_assert(name_resolve(profile, names[_i].label, NULL, &again, &error));
    ck_assert_ptr_eq(again.target.in[CONTEXT_A].reg, name.target.in[CONTEXT_A].reg);
    profile_free(profile);
}
END_TEST

static const struct {
    const char *typed, *reason;
} refusals[] = {
    {"shuter", "did you mean shutter"},
    {"skip", "mode.skip, mode_a.skip, mode_b.skip"},
    {"mode.only_a", "write mode_a.only_a"},
    {"reset.rmap", "did you mean ramp"},
    {"reserved_6", "unknown name"},
    {"R5", "R0x05:0 (mode_a), R0x05:1 (aperture)"},
    {"R09:0", "decimal or hexadecimal"},
    {"R0D:0", "decimal or hexadecimal"},
    {"9", "decimal or hexadecimal"},
    {"0x0105", "too many digits"},
    {"0x105:0", "on page 1 by its first digit"},
    {"0x305", "its pages are 0 (core), 1 (ifp)"},
    {"R261:0", "from 0 to 0xFF"},
    {"R9:", "no page"},
    {"shutter[12]", "the bits are 11:0"},
    {"shutter[0:7]", "write 7:0"},
    {"shutter[7", "such as [7:0]"},
    {"exposure[1]", "only registers and fields"},
    {"", "unknown name"},
};

START_TEST(a_doubtful_name_is_refused_with_the_way_on)
{
    struct profile *profile = load_good(toy_text);
    struct error error;
    struct name name;
    ck_assert(!name_resolve(profile, refusals[_i].typed, NULL, &name, &error));
    ck_assert_int_eq(error.status, STATUS_USAGE);
    assert_contains(error.message, refusals[_i].reason);
    profile_free(profile);
}
END_TEST

static const char *address_of(const struct profile *profile, const char *text,
                              const struct page *page)
{
    static struct label label;
    struct error error;
    struct name name;
    ck_assert_msg(name_resolve(profile, text, page, &name, &error), "%s", error.message);
    label = address_label(profile, name.target.in[CONTEXT_A].reg);
    return label.text;
}

START_TEST(a_given_page_serves_only_addresses_without_one)
{
    struct profile *profile = load_good(toy_text);
    ck_assert_str_eq(address_of(profile, "Reg8[7]", &profile->identity.pages[1]), "R0x08:1");
    ck_assert_str_eq(address_of(profile, "R8:0", &profile->identity.pages[1]), "R0x08:0");
    profile_free(profile);
}
END_TEST

START_TEST(wide_addresses_have_no_page_digit)
{
    struct profile *profile =
        load_good("format: 1\nname: toy\nbus: {addresses: 0x10, address_bits: 16}\n"
                  "identity: {version: {address: 0x3000, value: 1}}\n");
    ck_assert_str_eq(address_of(profile, "0x105", NULL), "R0x0105");
    ck_assert_str_eq(address_of(profile, "R0x301A:0", NULL), "R0x301A");
    profile_free(profile);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_form_of_a_name_resolves, 0, COUNT_OF(names));
    tcase_add_loop_test(tests, a_doubtful_name_is_refused_with_the_way_on, 0, COUNT_OF(refusals));
    tcase_add_test(tests, a_given_page_serves_only_addresses_without_one);
    tcase_add_test(tests, wide_addresses_have_no_page_digit);
}
