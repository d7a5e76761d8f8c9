#include "base/memory.h"
#include "image/stats.h"
#include "runner.h"

#include <math.h>

enum {
    SIDE = 256
};

static uint8_t bytes[2 * SIDE * SIDE];

static struct frame frame_of(const char *format, unsigned width, unsigned height)
{
    struct error error;
    struct frame frame = {
        .mode = {.format = pixel_format_find(format, &error), .width = width, .height = height},
        .bytes = bytes};
    ck_assert_msg(frame.mode.format, "%s", error.message);
    return frame;
}

static struct frame_stats stats_of(const struct frame *frame)
{
    struct frame_stats stats;
    frame_measure(frame, &stats);
    return stats;
}

static const char *const phases[] = {"RGGB", "GRBG", "GBRG", "BA81"};
static const char *const phase_colours[] = {"RGGB", "GRBG", "GBRG", "BGGR"};

START_TEST(raw_channels_are_linear_above_black_and_not_balanced)
{
    struct frame frame = frame_of(phases[_i], SIDE, SIDE);
    frame.mode.black_level = 55 / 255.0;
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        char colour = phase_colours[_i][i / SIDE % 2 * 2 + i % 2];
        bytes[i] = colour == 'R' ? 135 : colour == 'G' ? 155 : 115;
    }
    struct frame_stats stats = stats_of(&frame);
    ck_assert_double_eq_tol(stats.red, 0.4 * 255, 0.1);
    ck_assert_double_eq_tol(stats.green, 0.5 * 255, 0.1);
    ck_assert_double_eq_tol(stats.blue, 0.3 * 255, 0.1);
    ck_assert_double_eq_tol(stats.mean, (0.299 * 0.4 + 0.587 * 0.5 + 0.114 * 0.3) * 255, 0.1);
    ck_assert_double_eq_tol(frame_brightness(&frame), stats.mean, 0.1);
}
END_TEST

START_TEST(a_quarter_of_white_gives_its_spread_clipping_and_histogram)
{
    struct frame frame = frame_of("UYVY", SIDE, SIDE);
    for (size_t i = 0; i < (size_t)SIDE * SIDE; i++) {
        bytes[2 * i] = 128;
        bytes[2 * i + 1] = i % SIDE < SIDE / 4 ? 235 : 16;
    }
    struct frame_stats stats = stats_of(&frame);
    ck_assert_double_eq_tol(stats.mean, 255 / 4.0, 0.01);
    ck_assert_double_eq_tol(stats.stddev, 255 * sqrt(0.25 * 0.75), 0.01);
    ck_assert_double_eq(stats.clipped, 0.25);
    ck_assert_uint_eq(stats.histogram[0], SIDE * SIDE * 3 / 4);
    ck_assert_uint_eq(stats.histogram[HISTOGRAM_BINS - 1], SIDE * SIDE / 4);
}
END_TEST

START_TEST(every_format_measures_at_the_smallest_and_odd_sizes)
{
    memset(bytes, 0xFF, sizeof bytes);
    for (size_t i = 0; pixel_format_at(i); i++) {
        struct frame frame = frame_of(pixel_format_at(i)->name, 1 + _i % 5, 1 + _i / 5);
        struct frame_stats stats = stats_of(&frame);
        ck_assert_double_eq(stats.red, 255);
        ck_assert_double_eq(stats.clipped, 1);
        ck_assert_double_eq(stats.sharpness, 0);
        ck_assert_double_eq_tol(frame_brightness(&frame), stats.mean, 1e-9);
    }
}
END_TEST

/* Rings with edges in every direction, each `blur` pixels wide, and uniform noise. */
static double sharpness_of(const char *format, double blur, double light, double noise)
{
    uint32_t random = 1;
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            double from_edge = fabs(fmod(hypot(x - 120.3, y - 131.6), 64) - 32) - 16;
            double value = light * (120 + 160 * fmin(fmax(from_edge / blur, -0.5), 0.5));
            random = random * 1664525 + 1013904223;
            bytes[y * SIDE + x] = (uint8_t)lround(value + noise * (random / 2147483648.0 - 1));
        }
    }
    struct frame frame = frame_of(format, SIDE, SIDE);
    return stats_of(&frame).sharpness;
}

static const char *const focused_formats[] = {"GREY", "GRBG"};

START_TEST(sharpness_rises_all_the_way_into_focus)
{
    const char *format = focused_formats[_i];
    for (int blur = 32; blur > 1; blur /= 2)
        ck_assert_double_gt(sharpness_of(format, blur / 2.0, 1, 4),
                            sharpness_of(format, blur, 1, 4));
}
END_TEST

START_TEST(sharpness_hardly_depends_on_light_or_noise)
{
    const char *format = focused_formats[_i];
    double clean = sharpness_of(format, 8, 1, 0);
    ck_assert_double_eq_tol(sharpness_of(format, 8, 0.25, 0), clean, 0.03 * clean);
    ck_assert_double_eq_tol(sharpness_of(format, 8, 1, 20), clean, 0.05 * clean);
    ck_assert_double_lt(sharpness_of(format, 1e9, 0.25, 20), 0.05 * clean);
}
END_TEST

START_TEST(fine_diagonal_grain_adds_to_sharpness)
{
    double smooth = sharpness_of("GREY", 8, 1, 0);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            bytes[y * SIDE + x] += (uint8_t)lround(20 * sin(2 * M_PI * (x + y) / 7));
    struct frame frame = frame_of("GREY", SIDE, SIDE);
    ck_assert_double_gt(stats_of(&frame).sharpness, smooth);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, raw_channels_are_linear_above_black_and_not_balanced, 0,
                        COUNT_OF(phases));
    tcase_add_test(tests, fine_diagonal_grain_adds_to_sharpness);
    tcase_add_test(tests, a_quarter_of_white_gives_its_spread_clipping_and_histogram);
    tcase_add_loop_test(tests, every_format_measures_at_the_smallest_and_odd_sizes, 0, 25);
    tcase_add_loop_test(tests, sharpness_rises_all_the_way_into_focus, 0,
                        COUNT_OF(focused_formats));
    tcase_add_loop_test(tests, sharpness_hardly_depends_on_light_or_noise, 0,
                        COUNT_OF(focused_formats));
}
