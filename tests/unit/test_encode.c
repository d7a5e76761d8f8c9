/* What only a sensor's mode can tell the encoders, read back by ExifTool. */
#include "image/encode.h"
#include "runner.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

typedef bool encoder(const struct frame *, const struct encoding *, struct text *, struct error *);

static encoder *const with_exif[] = {jpeg_encode, png_encode, dng_encode};

static struct frame dark_frame(void)
{
    static const uint8_t bytes[2 * 33 * 25];
    struct error error;
    return (struct frame){.mode = {.format = pixel_format_find("grbg10", &error),
                                   .width = 33,
                                   .height = 25,
                                   .black_level = 42.0 / 1023},
                          .bytes = bytes};
}

/* Offsets count from the file's start, so it is appended to something. */
static void assert_tags(encoder *encode, const struct frame *frame, const struct encoding *encoding,
                        const char *tags, const char *values)
{
    struct error error;
    AUTO_TEXT struct text out = {0};
    text_add(&out, "x");
    ck_assert(encode(frame, encoding, &out, &error));
    AUTO_CLOSE int fd = memfd_create("picture", 0);
    ck_assert_int_eq(write(fd, out.bytes + 1, out.length - 1), out.length - 1);

    AUTO_FREE char *command = xasprintf("exiftool -n -T %s /proc/self/fd/%d", tags, fd);
    FILE *answer = popen(command, "r"); /* NOLINT(cert-env33-c): the command is fixed */
    char line[256] = "";
    ck_assert_ptr_nonnull(fgets(line, sizeof line, answer));
    ck_assert_int_eq(pclose(answer), 0);
    ck_assert_str_eq(line, values);
}

START_TEST(exif_gives_sensor_exposure_and_gain_and_admits_a_simulation)
{
    struct frame frame = dark_frame();
    struct encoding encoding = {.sensor = "CHIP", .exposure = 0.0125, .gain = 2.5};
    const char *tags = "-Model -ExposureTime -ISO -Warning -ImageDescription";
    assert_tags(with_exif[_i], &frame, &encoding, tags, "CHIP\t0.0125\t250\t-\t-\n");
    encoding = (struct encoding){.sensor = "ODD", .exposure = 5000, .gain = 700, .simulated = true};
    assert_tags(with_exif[_i], &frame, &encoding, tags,
                "ODD\t5000\t65535\t-\tsimulated: no real sensor took this picture\n");
}
END_TEST

START_TEST(a_dng_has_the_levels_and_the_phase_of_what_is_left_of_a_frame)
{
    const char *tags = "-ImageWidth -ImageHeight -BlackLevel -WhiteLevel -CFAPattern2";
    struct frame frame = dark_frame();
    assert_tags(dng_encode, &frame, &(struct encoding){0}, tags, "33\t25\t42\t1023\t1 0 2 1\n");
    frame.mode.left = 1;
    frame.mode.top = 2;
    frame.mode.processed = true;
    assert_tags(dng_encode, &frame, &(struct encoding){0}, tags, "32\t23\t0\t1023\t0 1 1 2\n");
}
END_TEST

START_TEST(a_y4m_header_has_the_rate_or_a_usual_one)
{
    struct frame frame = dark_frame();
    AUTO_TEXT struct text out = {0};
    y4m_header(&frame.mode, 14.985, &out);
    y4m_header(&frame.mode, 0, &out);
    ck_assert_str_eq(text_string(&out),
                     "YUV4MPEG2 W33 H25 F14985:1000 Ip A1:1 C444 XCOLORRANGE=FULL\n"
                     "YUV4MPEG2 W33 H25 F25000:1000 Ip A1:1 C444 XCOLORRANGE=FULL\n");
}
END_TEST

START_TEST(a_bad_mode_appends_nothing)
{
    encoder *const all[] = {jpeg_encode, png_encode, dng_encode, y4m_encode};
    struct frame frame = dark_frame();
    frame.mode.stride = 1;
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        struct error error;
        struct text out = {0};
        ck_assert(!all[i](&frame, &(struct encoding){0}, &out, &error));
        ck_assert_int_eq(error.status, STATUS_USAGE);
        ck_assert_uint_eq(out.length, 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, exif_gives_sensor_exposure_and_gain_and_admits_a_simulation, 0,
                        COUNT_OF(with_exif));
    tcase_add_test(tests, a_dng_has_the_levels_and_the_phase_of_what_is_left_of_a_frame);
    tcase_add_test(tests, a_y4m_header_has_the_rate_or_a_usual_one);
    tcase_add_test(tests, a_bad_mode_appends_nothing);
}
