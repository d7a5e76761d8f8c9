#include "base/memory.h"
#include "image/picture.h"
#include "runner.h"

#include <stdio.h>

static const struct pixel_format *named(const char *name)
{
    struct error error;
    const struct pixel_format *format = pixel_format_find(name, &error);
    ck_assert_msg(format != NULL, "%s", error.message);
    return format;
}

/* From the kernel's documentation of its pixel formats. */
static const char *const fourccs[][2] = {
    {"UYVY", "uyvy"},       {"YVYU", "yvyu"},       {"RGBP", "rgb565-le"},  {"RGBR", "rgb565"},
    {"RGBO", "rgb555-le"},  {"XR15", "rgb555-le"},  {"RGBQ", "rgb555"},     {"XR15-BE", "rgb555"},
    {"XB15", "bgr555-le"},  {"R444", "rgbx444-le"}, {"XR12", "rgbx444-le"}, {"RX12", "rgb444x-le"},
    {"XB12", "bgrx444-le"}, {"BX12", "bgr444x-le"}, {"GRBG", "grbg8"},      {"BA81", "bggr8"},
    {"BA10", "grbg10"},     {"pgAA", "grbg10p"},    {"pGAA", "gbrg10p"},    {"RG12", "rggb12"},
    {"BYR2", "bggr16"},     {"GREY", "grey8"},      {"Y10", "grey10"},      {"Y10P", "grey10p"},
};

START_TEST(a_fourcc_names_its_format)
{
    ck_assert_str_eq(named(fourccs[_i][0])->name, fourccs[_i][1]);
}
END_TEST

START_TEST(no_two_formats_share_a_name_or_a_fourcc)
{
    size_t count = 0;
    for (const struct pixel_format *format; (format = pixel_format_at(count)); count++) {
        ck_assert_ptr_eq(named(format->name), format);
        uint32_t fourcc = pixel_format_fourcc(format);
        ck_assert_ptr_eq(pixel_format_of_fourcc(fourcc), fourcc ? format : NULL);
    }
    ck_assert_uint_eq(count, 4 + 4 * 4 + 4 * 6 + 5);
}
END_TEST

START_TEST(a_mistyped_format_gets_the_nearest_names)
{
    struct error error;
    ck_assert_ptr_eq(named("RGB565-LE"), named("rgb565-le"));
    ck_assert_ptr_null(pixel_format_find("rgb566", &error));
    ck_assert_int_eq(error.status, STATUS_USAGE);
    assert_contains(error.message, "rgb565");
    ck_assert_ptr_null(pixel_format_find("", &error));
}
END_TEST

START_TEST(a_bridge_may_change_the_packing_but_not_the_colours)
{
    ck_assert(pixel_format_carries(named("grbg8"), named("grbg10")));
    ck_assert(pixel_format_carries(named("grey8"), named("grey12")));
    ck_assert(pixel_format_carries(named("uyvy"), named("uyvy")));
    ck_assert(!pixel_format_carries(named("rggb8"), named("grbg10")));
    ck_assert(!pixel_format_carries(named("grey8"), named("rggb8")));
    ck_assert(!pixel_format_carries(named("yuyv"), named("uyvy")));
}
END_TEST

static const struct {
    struct frame_mode mode;
    const char *reason;
} bad_modes[] = {
    {{.width = 0, .height = 4}, "no pixels"},
    {{.width = 16385, .height = 4}, "limit"},
    {{.width = 16384, .height = 4097}, "limit"},
    {{.width = 65536, .height = 65536}, "limit"},
    {{.width = 4, .height = 4, .stride = 7}, "too short"},
    {{.width = 4, .height = 4, .stride = SIZE_MAX / 2}, "limit"},
    {{.width = 4, .height = 4, .top = 5}, "nothing is left"},
    {{.width = 4, .height = 4, .left = 1, .repeat = 4}, "nothing is left"},
    {{.width = 4, .height = 4, .black_level = 1}, "black level"},
};

START_TEST(a_bad_mode_names_its_cause)
{
    struct error error;
    struct frame_mode mode = bad_modes[_i].mode;
    mode.format = named("uyvy");
    ck_assert(!frame_mode_check(&mode, &error));
    ck_assert_int_eq(error.status, STATUS_USAGE);
    assert_contains(error.message, bad_modes[_i].reason);
}
END_TEST

static void assert_packs_as(const struct frame_mode *mode, const uint8_t colour[3], const char *hex)
{
    uint8_t rgb[16 * 3];
    struct picture picture = {frame_picture_width(mode), frame_picture_height(mode), rgb};
    for (size_t i = 0; i < sizeof rgb; i++)
        rgb[i] = colour[i % 3];
    uint8_t bytes[32];
    memset(bytes, 0xEE, sizeof bytes);
    picture_pack(&picture, mode, bytes);
    char packed[3 * sizeof bytes + 1];
    for (size_t i = 0; i < frame_bytes(mode); i++)
        snprintf(packed + 3 * i, 4, " %02X", bytes[i]);
    ck_assert_str_eq(packed + 1, hex);
}

/*
 * By the data sheets' and the kernel's bit tables, for red 1011 0110, green 0110 1101 and blue
 * 0001 1010. In 10 bits these are 2DA, 1B5 and 068; their BT.601 luma is 121.4.
 */
static const struct {
    const char *format;
    unsigned width, height;
    const char *bytes;
} layouts[] = {
    {"rgb565", 1, 1, "B3 63"},       {"rgb565-le", 1, 1, "63 B3"},
    {"bgr565", 1, 1, "1B 76"},       {"rgb555", 1, 1, "59 A3"},
    {"bgr555-le", 1, 1, "B6 0D"},    {"rgb444x", 1, 1, "B6 10"},
    {"bgr444x", 1, 1, "16 B0"},      {"rgbx444", 1, 1, "0B 61"},
    {"bgrx444-le", 1, 1, "6B 01"},   {"grbg8", 2, 2, "6D B6 1A 6D"},
    {"rggb8", 2, 2, "B6 6D 6D 1A"},  {"gbrg8", 2, 2, "6D 1A B6 6D"},
    {"bggr8", 2, 2, "1A 6D 6D B6"},  {"grbg8+2", 2, 1, "6D 01 B6 02"},
    {"grbg10", 2, 1, "B5 01 DA 02"}, {"grbg10p", 5, 1, "6D B6 6D B6 99 6D 00 00 00 01"},
    {"grbg12", 2, 1, "D6 06 6B 0B"}, {"grbg16", 2, 1, "6D 6D B6 B6"},
    {"grey8", 1, 1, "79"},
};

START_TEST(bits_lie_where_the_tables_put_them)
{
    struct frame_mode mode = {.format = named(layouts[_i].format),
                              .width = layouts[_i].width,
                              .height = layouts[_i].height,
                              .processed = true};
    assert_packs_as(&mode, (uint8_t[]){0xB6, 0x6D, 0x1A}, layouts[_i].bytes);
}
END_TEST

/* BT.601's red is Y 81, Cb 90, Cr 240; JFIF's is 76, 85, 255. */
static const char *const reds[][3] = {
    {"uyvy", "5A 51 F0 51", "55 4C FF 4C"},
    {"vyuy", "F0 51 5A 51", "FF 4C 55 4C"},
    {"yuyv", "51 5A 51 F0", "4C 55 4C FF"},
    {"yvyu", "51 F0 51 5A", "4C FF 4C 55"},
};

START_TEST(ycbcr_follows_bt601_in_both_ranges)
{
    struct frame_mode mode = {.format = named(reds[_i][0]), .width = 2, .height = 1};
    assert_packs_as(&mode, (uint8_t[]){255, 0, 0}, reds[_i][1]);
    mode.full_range = true;
    assert_packs_as(&mode, (uint8_t[]){255, 0, 0}, reds[_i][2]);
}
END_TEST

/* sRGB 128 is 21.59% of white: 42 + 0.2159 * 981 is 254. */
START_TEST(raw_is_linear_light_above_the_black_level)
{
    struct frame_mode mode = {
        .format = named("rggb10"), .width = 2, .height = 2, .black_level = 42.0 / 1023};
    assert_packs_as(&mode, (uint8_t[]){255, 128, 0}, "FF 03 FE 00 FE 00 2A 00");
}
END_TEST

START_TEST(dark_pixels_and_repeats_take_their_place_in_the_pattern)
{
    struct frame_mode mode = {.format = named("grbg8"),
                              .width = 6,
                              .height = 4,
                              .stride = 7,
                              .top = 2,
                              .left = 2,
                              .repeat = 2,
                              .black_level = 10.0 / 255};
    assert_packs_as(&mode, (uint8_t[]){0, 0, 255},
                    "0A 0A 0A 0A 0A 0A 00 0A 0A 0A 0A 0A 0A 00 "
                    "0A 0A 0A 0A FF FF 00 00 00 00 00 00 00 00");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fourcc_names_its_format, 0, COUNT_OF(fourccs));
    tcase_add_test(tests, no_two_formats_share_a_name_or_a_fourcc);
    tcase_add_test(tests, a_mistyped_format_gets_the_nearest_names);
    tcase_add_test(tests, a_bridge_may_change_the_packing_but_not_the_colours);
    tcase_add_loop_test(tests, a_bad_mode_names_its_cause, 0, COUNT_OF(bad_modes));
    tcase_add_loop_test(tests, bits_lie_where_the_tables_put_them, 0, COUNT_OF(layouts));
    tcase_add_loop_test(tests, ycbcr_follows_bt601_in_both_ranges, 0, COUNT_OF(reds));
    tcase_add_test(tests, raw_is_linear_light_above_the_black_level);
    tcase_add_test(tests, dark_pixels_and_repeats_take_their_place_in_the_pattern);
}
