#include "sim_bench.h"

static bool answers(unsigned address)
{
    uint8_t byte;
    return exchange(address, BYTES(0x00), &byte, 1);
}

static const struct {
    const char *spec;
    uint8_t address, page_register, core_page, low_byte_register;
} sensors[] = {
    {"mt9m111@0xBA", 0x5D, 0xF0, 0, 0xF1},
    {"mt9v112@0x90", 0x48, 0xF0, 0, 0xF1},
    {"mt9v111@0xB8", 0x5C, 0x01, 4, 0x7F},
    {"mt9d011@0xBA", 0x5D, 0xF0, 0, 0xF1},
};

START_TEST(words_go_high_byte_first_or_bytewise)
{
    unsigned address = sensors[_i].address;
    uint8_t low = sensors[_i].low_byte_register;
    open_board(sensors[_i].spec);
    SEND(address, sensors[_i].page_register, 0x00);
    SEND(address, low, sensors[_i].core_page);
    SEND(address, 0x09, 0x02, 0x84);
    ck_assert_uint_eq(receive(address, 0x09, 1), 0x02);
    ck_assert_uint_eq(receive(address, low, 1), 0x84);

    SEND(address, 0x09, 0x01);
    ck_assert_uint_eq(receive(address, 0x09, 2), 0x0284);
    SEND(address, low, 0x23);
    ck_assert_uint_eq(receive(address, 0x09, 2), 0x0123);
}
END_TEST

START_TEST(bursts_move_on_and_drop_a_half_word)
{
    open_board("mt9m111@0x5d");
    SEND(0x5D, 0x05, 0x01, 0x11, 0x00, 0x22, 0x01, 0x33);
    SEND(0x5D, 0x06, 0x00, 0x44, 0x00);
    ck_assert_uint_eq(receive(0x5D, 0x05, 4), 0x01110044);
    uint8_t in[2];
    assert_ok(exchange(0x5D, NULL, 0, in, 2));
    ck_assert_mem_eq(in, "\x01\x33", 2);
    uint8_t many[256];
    ck_assert(!exchange(0x5D, BYTES(0x00), many, bus->most_read + 1));
}
END_TEST

START_TEST(the_context_register_has_a_view_on_each_page)
{
    open_board(sensors[_i].spec);
    unsigned address = sensors[_i].address;
    SEND(address, 0xF0, 0x00, 0x02);
    SEND(address, 0xC8, 0x9F, 0x0B);
    for (uint8_t page = 0; page < 3; page++) {
        SEND(address, 0xF0, 0x00, page);
        ck_assert_uint_eq(receive(address, 0xC8, 2), page ? 0x1F0B : 0x000B);
    }
}
END_TEST

START_TEST(an_unknown_page_reads_back_and_selects_nothing)
{
    open_board("mt9v111");
    ck_assert_uint_eq(receive(0x5C, 0x01, 2), 1);
    SEND(0x5C, 0x01, 0x00, 0x02);
    SEND(0x5C, 0x09, 0x00, 0x55);
    ck_assert_uint_eq(receive(0x5C, 0x01, 2), 2);
    ck_assert_uint_eq(receive(0x5C, 0x36, 2), 0);
    SEND(0x5C, 0x01, 0x00, 0x04);
    ck_assert_uint_eq(receive(0x5C, 0x09, 2), 248);
    SEND(0x5C, 0x36, 0x00, 0x00);
    ck_assert_uint_eq(receive(0x5C, 0x36, 2), 0x823A);
}
END_TEST

START_TEST(a_soft_reset_holds_its_own_page_at_the_defaults)
{
    open_board("mt9v111");
    SEND(0x5C, 0x02, 0x00, 0x11);
    SEND(0x5C, 0x01, 0x00, 0x04);
    SEND(0x5C, 0x09, 0x02, 0x84);
    SEND(0x5C, 0x0D, 0x00, 0x01);
    SEND(0x5C, 0x09, 0x02, 0x84);
    ck_assert_uint_eq(receive(0x5C, 0x0D, 2), 1);
    SEND(0x5C, 0x0D, 0x00, 0x00);
    ck_assert_uint_eq(receive(0x5C, 0x01, 2), 4);
    ck_assert_uint_eq(receive(0x5C, 0x09, 2), 248);
    SEND(0x5C, 0x01, 0x00, 0x01);
    ck_assert_uint_eq(receive(0x5C, 0x02, 2), 0x11);
}
END_TEST

START_TEST(the_address_swaps_unless_in_standby_and_until_a_reset)
{
    open_board("mt9d011@0x5d");
    drive(PIN_STANDBY, 0x5D, true);
    SEND(0x5D, 0x0D, 0x04, 0x00);
    ck_assert(answers(0x5D));
    drive(PIN_STANDBY, 0x5D, false);
    SEND(0x5D, 0x0D, 0x04, 0x00);
    ck_assert(!answers(0x5D));
    SEND(0x48, 0x0D, 0x04, 0x11);
    ck_assert_uint_eq(receive(0x5D, 0x0D, 2), 0x0011);
}
END_TEST

START_TEST(the_reset_pin_silences_the_simchip_and_restores_it)
{
    open_board("mt9v111");
    SEND(0x5C, 0x01, 0x00, 0x04);
    SEND(0x5C, 0x09, 0x02, 0x84);
    drive(PIN_RESET, 0x5C, false);
    open_board("mt9v111");
    ck_assert(!answers(0x5C));
    ck_assert_int_eq(error.cause, CAUSE_NO_ANSWER);
    ck_assert_int_eq(error.status, STATUS_DEVICE);

    struct line *inverted = sim_line(sim, PIN_RESET, "line", 0x5C, true);
    assert_ok(inverted->ops->drive(inverted, false, &error));
    inverted->ops->close(inverted);
    ck_assert_uint_eq(receive(0x5C, 0x01, 2), 1);
    SEND(0x5C, 0x01, 0x00, 0x04);
    ck_assert_uint_eq(receive(0x5C, 0x09, 2), 248);
}
END_TEST

START_TEST(two_chips_at_one_address_both_listen_and_pull_low)
{
    open_board("mt9m111@0x48,mt9v112@0x48");
    ck_assert_uint_eq(receive(0x48, 0x00, 2), 0x143A & 0x1229);
    SEND(0x48, 0x09, 0x02, 0x84);
    SEND(0x48, 0x0D, 0x04, 0x08);
    ck_assert_uint_eq(receive(0x48, 0x00, 2), 0x143A);
    ck_assert_uint_eq(receive(0x5D, 0x00, 2), 0x1229);
    ck_assert_uint_eq(receive(0x48, 0x09, 2), 0x0284);
    ck_assert_uint_eq(receive(0x5D, 0x09, 2), 0x0284);
}
END_TEST

START_TEST(a_bare_profile_with_wide_pointers_is_plain_memory)
{
    open_made_up("address_bits: 16, value_bits: 8", "");
    uint8_t in[3];
    SEND(0x10, 0xFF, 0xFE, 0xAB, 0xCD);
    assert_ok(exchange(0x10, BYTES(0xFF, 0xFE), in, 3));
    ck_assert_mem_eq(in, "\xAB\xCD\x42", 3);
}
END_TEST

START_TEST(a_reset_bit_that_clears_itself_still_resets)
{
    open_made_up("value_bits: 8",
                 "registers:\n"
                 "  1: {name: level, default: 7}\n"
                 "  2: {name: command, fields: {0: {name: go, access: self-clearing, "
                 "resets: all}}}\n");
    SEND(0x10, 0x01, 0x09, 0x01);
    ck_assert_uint_eq(receive(0x10, 0x01, 2), 0x0700);
}
END_TEST

static const struct {
    const char *spec, *reason;
} bad_specs[] = {
    {"", "name is missing"},  {"mt9m111,", "name is missing"},  {"@0x5d", "name is missing"},
    {"mt9m111@0x5c", "0x5d"}, {"mt9m111@0x15d", "cannot have"}, {"mt9m111@", "sim:mt9m111@"},
    {"mt9m11", "mt9m111"},
};

START_TEST(a_bad_spec_is_bad_usage)
{
    ck_assert(!try_board(bad_specs[_i].spec));
    ck_assert_int_eq(error.status, STATUS_USAGE);
    assert_contains(error.message, bad_specs[_i].reason);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_bench, remove_bench);
    tcase_add_loop_test(tests, words_go_high_byte_first_or_bytewise, 0, COUNT_OF(sensors));
    tcase_add_test(tests, bursts_move_on_and_drop_a_half_word);
    tcase_add_loop_test(tests, the_context_register_has_a_view_on_each_page, 0, 2);
    tcase_add_test(tests, an_unknown_page_reads_back_and_selects_nothing);
    tcase_add_test(tests, a_soft_reset_holds_its_own_page_at_the_defaults);
    tcase_add_test(tests, the_address_swaps_unless_in_standby_and_until_a_reset);
    tcase_add_test(tests, the_reset_pin_silences_the_simchip_and_restores_it);
    tcase_add_test(tests, two_chips_at_one_address_both_listen_and_pull_low);
    tcase_add_test(tests, a_bare_profile_with_wide_pointers_is_plain_memory);
    tcase_add_test(tests, a_reset_bit_that_clears_itself_still_resets);
    tcase_add_loop_test(tests, a_bad_spec_is_bad_usage, 0, COUNT_OF(bad_specs));
}
