#include "base/clock.h"
#include "image/colour.h"
#include "sim/optics.h"
#include "sim_bench.h"

#include <png.h>

static struct source *source;
static struct frame frame;

static void close_source(void)
{
    if (source)
        source->ops->close(source);
    source = NULL;
}

static void start(unsigned address, const char *format, unsigned width, unsigned height, bool paced)
{
    struct frame_mode wanted = {.width = width, .height = height, .repeat = 1}, granted;
    assert_ok(wanted.format = pixel_format_find(format, &error));
    assert_ok(source = sim_source(sim, address, paced, &error));
    assert_ok(source->ops->start(source, &wanted, &granted, &error));
}

static void capture(void)
{
    assert_ok(source->ops->next(source, 1, &frame, &error));
}

static void assert_no_frame(const char *reason)
{
    ck_assert(!source->ops->next(source, 1000, &frame, &error));
    ck_assert_int_eq(error.cause, CAUSE_TIMEOUT);
    ck_assert_int_eq(error.status, STATUS_CAPTURE);
    assert_contains(error.message, reason);
}

static void start_toy(void)
{
    open_made_up(
        "value_bits: 8",
        "registers:\n"
        "  1: {name: mode, default: 0}\n"
        "  2: {name: light, default: 4}\n"
        "  3: {name: measured, access: ro}\n"
        "  4: {name: count, access: ro}\n"
        "controls:\n"
        "  format: {choices: {rgb565: {when: 1}}}\n"
        "output: {width: 160, height: 120, silent: [{when: mode == 9, says: Asleep}]}\n"
        "simulator:\n"
        "  mirror: mode == 1\n"
        "  flip: mode == 2\n"
        "  bars: mode == 3\n"
        "  view_width: 1 / (1 + (mode == 4))\n"
        "  saturation: mode != 5\n"
        "  negative: mode == 6\n"
        "  red: light / 4\n"
        "  each_frame: [measured = frame.mean, {if: mode == 0, then: [count = count + 1]}]\n");
    start(0x10, "rgb565", 160, 120, false);
}

/* Of the last frame, which is RGB565, within that format's steps. */
static void assert_colour(double x, double y, int red, int green, int blue)
{
    const uint8_t *pixel = frame.bytes + 2 * ((size_t)(y * 120) * 160 + (size_t)(x * 160));
    int word = pixel[0] << 8 | pixel[1];
    int seen[] = {(word >> 11) * 255 / 31, (word >> 5 & 63) * 255 / 63, (word & 31) * 255 / 31};
    ck_assert_msg(abs(seen[0] - red) < 9 && abs(seen[1] - green) < 9 && abs(seen[2] - blue) < 9,
                  "%d %d %d at %g, %g", seen[0], seen[1], seen[2], x, y);
}

static const struct {
    int mode, light;
    double x, y;
    int red, green, blue;
} looks[] = {
    {0, 4, 0.65, 0.7, 200, 40, 40},  {1, 4, 0.35, 0.7, 200, 40, 40},
    {2, 4, 0.65, 0.3, 200, 40, 40},  {3, 4, 0.2, 0.1, 255, 255, 0},
    {4, 4, 0.9, 0.7, 40, 200, 40},   {5, 4, 0.45, 0.7, 159, 159, 159},
    {6, 4, 0.65, 0.7, 55, 215, 215}, {0, 2, 0.65, 0.7, 146, 40, 40}, /* half the light */
};

START_TEST(each_frame_follows_the_registers)
{
    start_toy();
    capture();
    SEND(0x10, 0x01, (uint8_t)looks[_i].mode, (uint8_t)looks[_i].light);
    capture();
    assert_colour(looks[_i].x, looks[_i].y, looks[_i].red, looks[_i].green, looks[_i].blue);
    SEND(0x10, 0x01, 0, 4);
    capture();
    assert_colour(0.25, 0.7, 200, 200, 40);
}
END_TEST

START_TEST(the_sensor_takes_its_steps_after_each_frame)
{
    start_toy();
    capture();
    capture();
    SEND(0x10, 0x01, 3);
    capture();
    /* Full bars are half white on average. */
    ck_assert_int_le(abs(2 * (int)receive(0x10, 0x03, 1) - 255), 1);
    ck_assert_uint_eq(receive(0x10, 0x04, 1), 2);
    SEND(0x10, 0x01, 9);
    assert_no_frame("Asleep");
}
END_TEST

START_TEST(a_users_picture_is_copied_and_outlasts_a_power_cycle)
{
    start_toy();
    capture();
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = 2, .height = 1, .format = PNG_FORMAT_RGB};
    ck_assert(png_image_write_to_file(&image, path_of("a.png"), 0, "\xFF\0\0\0\0\xFF", 0, NULL));
    assert_ok(sim_set_scene(sim, path_of("a.png"), &error));
    remove(path_of("a.png"));
    ck_assert(!sim_set_scene(sim, path_of("a.png"), &error));
    assert_ok(sim_power_cycle(sim, &error));
    capture();
    assert_colour(0.1, 0.5, 255, 0, 0);
    assert_colour(0.9, 0.5, 0, 0, 255);
    assert_ok(sim_set_scene(sim, NULL, &error));
    capture();
    assert_colour(0.25, 0.7, 200, 200, 40);
}
END_TEST

START_TEST(frames_differ_by_a_little_noise_and_keep_the_sheets_time)
{
    open_board("mt9v111");
    double began = clock_now();
    start(0x5C, "uyvy", 640, 480, _i);
    capture();
    static uint8_t first[640 * 480 * 2];
    memcpy(first, frame.bytes, sizeof first);
    double time = frame.time;
    capture();
    ck_assert_double_eq_tol(frame.time - time, 787814 / 12e6, 1e-7);
    ck_assert(!_i || clock_now() - began > 2 * 0.0656);
    int largest = 0;
    for (size_t i = 0; i < sizeof first; i++)
        if (abs(first[i] - frame.bytes[i]) > largest)
            largest = abs(first[i] - frame.bytes[i]);
    ck_assert_int_eq(largest, 1);

    assert_ok(sim_power_cycle(sim, &error));
    capture();
    ck_assert(memcmp(first, frame.bytes, sizeof first) == 0);
}
END_TEST

START_TEST(pins_and_a_changed_mode_stop_the_frames)
{
    open_board("mt9m111@0x5d");
    ck_assert_ptr_null(sim_source(sim, 0x48, false, &error));
    start(0x5D, "uyvy", 640, 512, false);
    capture();
    drive(PIN_OE, 0x5D, true);
    assert_no_frame("OE#");
    drive(PIN_OE, 0x5D, false);
    drive(PIN_STANDBY, 0x5D, true);
    assert_no_frame("STANDBY");
    drive(PIN_STANDBY, 0x5D, false);
    SEND(0x5D, 0xC8, 0x9F, 0x0B);
    assert_no_frame("sends 1280x1024 uyvy, but the capture was started for 640x512");
    drive(PIN_RESET, 0x5D, false);
    assert_no_frame("RESET#");
    drive(PIN_RESET, 0x5D, true);
    capture();
}
END_TEST

START_TEST(the_chart_is_neutral_on_average)
{
    static uint8_t rgb[320 * 240 * 3];
    chart_draw(&(struct view){0, 0, 1, 1}, &(struct picture){320, 240, rgb});
    double light[3] = {0};
    for (size_t i = 0; i < sizeof rgb; i++)
        light[i % 3] += srgb_to_light(rgb[i] / 255.0);
    ck_assert_double_eq_tol(light[0] / light[1], 1, 0.01);
    ck_assert_double_eq_tol(light[2] / light[1], 1, 0.01);
}
END_TEST

START_TEST(resampling_keeps_levels_and_averages_light)
{
    uint8_t in[256 * 3], out[256 * 3];
    const struct view all = {0, 0, 1, 1};
    for (size_t i = 0; i < sizeof in; i++)
        in[i] = (uint8_t)(i / 3);
    optics_resample(&(struct picture){256, 1, in}, &all, &(struct picture){256, 1, out});
    ck_assert_mem_eq(in, out, sizeof in);

    for (size_t i = 0; i < sizeof in; i++)
        in[i] = i / 3 % 2 ? 255 : 0;
    optics_resample(&(struct picture){1, 256, in}, &all, &(struct picture){1, 32, out});
    ck_assert_int_le(abs(2 * out[48] - 375), 1); /* half the light is 187.5 in sRGB */
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_bench, remove_bench);
    tcase_add_checked_fixture(tests, NULL, close_source);
    tcase_add_loop_test(tests, each_frame_follows_the_registers, 0, COUNT_OF(looks));
    tcase_add_test(tests, the_sensor_takes_its_steps_after_each_frame);
    tcase_add_test(tests, a_users_picture_is_copied_and_outlasts_a_power_cycle);
    tcase_add_loop_test(tests, frames_differ_by_a_little_noise_and_keep_the_sheets_time, 0, 2);
    tcase_add_test(tests, pins_and_a_changed_mode_stop_the_frames);
    tcase_add_test(tests, the_chart_is_neutral_on_average);
    tcase_add_test(tests, resampling_keeps_levels_and_averages_light);
}
