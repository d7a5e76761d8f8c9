/* From frames and files to pictures. test_format.c holds the packing to the data sheets. */
#include "image/encode.h"
#include "image/jpeg_trap.h"
#include "image/picture.h"
#include "image/rows.h"
#include "runner.h"

#include <png.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define AUTO_PICTURE CLEANUP(picture_free)

enum {
    BAR_WIDTH = 16
};

static const uint8_t bars[][3] = {
    {191, 191, 191}, {191, 191, 0}, {0, 191, 191}, {0, 191, 0},
    {191, 0, 191},   {191, 0, 0},   {0, 0, 191},   {0, 0, 0},
};

static const struct pixel_format *named(const char *name)
{
    struct error error;
    return pixel_format_find(name, &error);
}

/* A frame of upright bars, in exactly as much memory as it needs. */
static uint8_t *pack_bars(const struct frame_mode *mode, const uint8_t colours[][3], size_t count)
{
    struct error error;
    ck_assert_msg(frame_mode_check(mode, &error), "%s", error.message);
    AUTO_PICTURE struct picture picture = {frame_picture_width(mode), frame_picture_height(mode),
                                           xcalloc(mode->width * mode->height, 3)};
    for (size_t i = 0; i < picture.width * picture.height; i++)
        memcpy(picture.rgb + 3 * i, colours[i % picture.width / BAR_WIDTH % count], 3);
    uint8_t *bytes = xcalloc(frame_bytes(mode), 1);
    picture_pack(&picture, mode, bytes);
    return bytes;
}

static void assert_near(const uint8_t *seen, const uint8_t *wanted, int tolerance)
{
    for (size_t i = 0; i < 3; i++)
        if (abs(seen[i] - wanted[i]) > tolerance)
            ck_abort_msg("%d %d %d is not %d %d %d", seen[0], seen[1], seen[2], wanted[0],
                         wanted[1], wanted[2]);
}

static void assert_bars(const struct frame_mode *mode, const uint8_t *row, size_t pixel_bytes)
{
    static const uint8_t greys[] = {191, 169, 134, 112, 79, 57, 22, 0};
    int tolerance = 3;
    if (mode->format->family == FAMILY_RGB)
        tolerance += 256 >> (mode->format->fields[RED].bits + 1);
    for (size_t i = 0; i < COUNT_OF(bars); i++) {
        const uint8_t grey[] = {greys[i], greys[i], greys[i]};
        assert_near(row + pixel_bytes * (i * BAR_WIDTH + BAR_WIDTH / 2),
                    mode->format->family == FAMILY_GREY ? grey : bars[i], tolerance);
    }
}

static bool load_bytes(const void *bytes, size_t length, struct picture *picture,
                       struct error *error)
{
    AUTO_CLOSE int fd = memfd_create("picture", 0);
    ck_assert_int_eq(write(fd, bytes, length), length);
    AUTO_FREE char *path = xasprintf("/proc/self/fd/%d", fd);
    return picture_load(path, picture, error);
}

static void through_jpeg(const struct frame *frame, struct picture *picture)
{
    struct error error;
    AUTO_TEXT struct text file = {0};
    ck_assert(jpeg_encode(frame, &(struct encoding){.quality = 100}, &file, &error));
    ck_assert(load_bytes(file.bytes, file.length, picture, &error));
    ck_assert_uint_eq(picture->width, frame_picture_width(&frame->mode));
    ck_assert_uint_eq(picture->height, frame_picture_height(&frame->mode));
}

static const struct frame_mode shapes[] = {
    {.width = 128, .height = 16},
    {.width = 127, .height = 9, .full_range = true, .processed = true},
    {.width = 127, .height = 5, .stride = 254},
    {.width = 131, .height = 12, .left = 3, .top = 1, .stride = 301, .black_level = 0.2},
    {.width = 258, .height = 16, .left = 2, .top = 4, .repeat = 2},
    {.width = 520, .height = 28, .left = 8, .top = 4, .repeat = 4},
};

START_TEST(colour_bars_keep_their_colours_in_every_format)
{
    struct frame frame = {.mode = shapes[_i]};
    for (size_t i = 0; (frame.mode.format = pixel_format_at(i)); i++) {
        AUTO_FREE uint8_t *bytes = pack_bars(&frame.mode, bars, COUNT_OF(bars));
        frame.bytes = bytes;
        AUTO_ROWS struct rows *rows = rows_open(&frame, DEVELOP_AUTO);
        AUTO_PICTURE struct picture picture = {0};
        through_jpeg(&frame, &picture);
        for (unsigned y = 0; y < picture.height; y++) {
            assert_bars(&frame.mode, rows_read(rows, y), RGBX_BYTES);
            assert_bars(&frame.mode, picture.rgb + 3 * y * picture.width, 3);
        }
    }
}
END_TEST

START_TEST(the_smallest_frames_are_white_to_their_edges)
{
    static const uint8_t white[][3] = {{255, 255, 255}};
    struct frame frame = {.mode = {.width = 1 + _i % 5, .height = 1 + _i / 5}};
    frame.mode.stride = _i % 2 && frame.mode.width > 2 ? 2 * frame.mode.width : 0;
    for (size_t i = 0; (frame.mode.format = pixel_format_at(i)); i++) {
        AUTO_FREE uint8_t *bytes = pack_bars(&frame.mode, white, 1);
        frame.bytes = bytes;
        AUTO_PICTURE struct picture picture = {0};
        through_jpeg(&frame, &picture);
        for (size_t pixel = 0; pixel < picture.width * picture.height; pixel++)
            assert_near(picture.rgb + 3 * pixel, white[0], 0);
    }
}
END_TEST

START_TEST(values_past_the_limited_range_clip)
{
    struct frame frame = {.mode = {.format = named("uyvy"), .width = 4, .height = 1},
                          .bytes = (const uint8_t[]){128, 1, 128, 254, 128, 16, 128, 235}};
    AUTO_ROWS struct rows *rows = rows_open(&frame, DEVELOP_AUTO);
    for (size_t x = 0; x < 4; x++)
        ck_assert_uint_eq(rows_read(rows, 0)[RGBX_BYTES * x + GREEN], x % 2 ? 255 : 0);
}
END_TEST

/* One pixel 80 above a field of 100 shows each weight of the paper's filters, in eighths. */
static const struct {
    unsigned bright_x, x, y;
    uint8_t rgb[3];
} impulses[] = {
    {4, 4, 4, {180, 140, 160}}, {4, 5, 4, {140, 100, 100}}, {4, 6, 4, {100, 90, 85}},
    {4, 4, 2, {100, 90, 85}},   {4, 5, 5, {120, 100, 100}}, {4, 4, 3, {140, 100, 100}},
    {5, 5, 4, {150, 180, 150}}, {5, 4, 4, {100, 120, 100}}, {5, 7, 4, {90, 100, 105}},
    {5, 5, 6, {105, 100, 90}},  {5, 4, 3, {90, 100, 90}},   {5, 5, 5, {100, 120, 100}},
};

START_TEST(the_demosaic_has_the_weights_of_malvar_he_and_cutler)
{
    uint8_t bytes[10][10];
    memset(bytes, 100, sizeof bytes);
    bytes[4][impulses[_i].bright_x] = 180;
    struct frame frame = {.mode = {.format = named("rggb8"), .width = 10, .height = 10},
                          .bytes = (const uint8_t *)bytes};
    AUTO_ROWS struct rows *rows = rows_open(&frame, DEVELOP_NONE);
    assert_near(rows_read(rows, impulses[_i].y) + RGBX_BYTES * impulses[_i].x, impulses[_i].rgb, 0);
}
END_TEST

/* Three bars, and what the first must become. Half the light of sRGB 188 is 137. */
static const struct {
    uint8_t scene[3][3], developed[3];
} balances[] = {
    {{{137, 188, 150}, {137, 188, 150}, {137, 188, 150}}, {188, 188, 188}},
    {{{137, 188, 150}, {255, 255, 255}, {200, 30, 30}}, {188, 188, 188}},
    {{{188, 150, 137}, {188, 150, 137}, {0, 0, 0}}, {188, 188, 188}},
    {{{200, 188, 175}, {200, 188, 175}, {0, 0, 0}}, {200, 188, 175}},
    {{{200, 30, 30}, {200, 30, 30}, {200, 30, 30}}, {200, 30, 30}},
    {{{60, 160, 60}, {60, 160, 60}, {0, 0, 0}}, {60, 160, 60}},
    {{{255, 255, 255}, {137, 188, 150}, {137, 188, 150}}, {255, 255, 255}},
    {{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}}, {0, 0, 0}},
};

START_TEST(white_balance_removes_a_cast_but_not_a_colour)
{
    struct frame frame = {.mode = {.format = named("gbrg10"),
                                   .width = 3 * BAR_WIDTH,
                                   .height = 8,
                                   .black_level = 42.0 / 1023}};
    AUTO_FREE uint8_t *bytes = pack_bars(&frame.mode, balances[_i].scene, 3);
    frame.bytes = bytes;
    AUTO_ROWS struct rows *rows = rows_open(&frame, DEVELOP_AUTO);
    assert_near(rows_read(rows, 4) + RGBX_BYTES * BAR_WIDTH / 2, balances[_i].developed, 1);
}
END_TEST

START_TEST(a_large_jpeg_is_appended_whole_and_a_cut_one_is_refused)
{
    static uint8_t noise[256 * 256];
    uint32_t seed = 1;
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (seed = seed * 1664525 + 1013904223) >> 24;
    struct frame frame = {
        .mode = {.format = named("grey8"), .width = 256, .height = 256, .processed = true},
        .bytes = noise};
    struct error error;
    AUTO_TEXT struct text out = {0};
    text_add(&out, "x");
    ck_assert(!jpeg_encode(&frame, &(struct encoding){.quality = 101}, &out, &error));
    ck_assert_int_eq(error.status, STATUS_USAGE);
    ck_assert(jpeg_encode(&frame, &(struct encoding){.quality = 100}, &out, &error));
    ck_assert_mem_eq(out.bytes, "x\xFF\xD8", 3);

    AUTO_PICTURE struct picture picture = {0};
    ck_assert(!load_bytes(out.bytes + 1, out.length / 2, &picture, &error));
    assert_contains(error.message, "not a readable JPEG");
    ck_assert(load_bytes(out.bytes + 1, out.length - 1, &picture, &error));
    for (size_t i = 0; i < sizeof noise; i++)
        assert_near(picture.rgb + 3 * i, (uint8_t[]){noise[i], noise[i], noise[i]}, 2);
}
END_TEST

START_TEST(a_jpeg_of_inks_loads_as_rgb)
{
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    AUTO_FREE unsigned char *file = NULL;
    unsigned long length = 0;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &file, &length);
    jpeg.image_width = jpeg.image_height = 1;
    jpeg.input_components = 4;
    jpeg.in_color_space = JCS_CMYK;
    jpeg_set_defaults(&jpeg);
    jpeg_start_compress(&jpeg, TRUE);
    jpeg_write_scanlines(&jpeg, (JSAMPROW[]){(JSAMPLE[]){255, 0, 128, 128}}, 1);
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);

    struct error error;
    AUTO_PICTURE struct picture picture = {0};
    ck_assert(load_bytes(file, length, &picture, &error));
    assert_near(picture.rgb, (uint8_t[]){128, 0, 64}, 1);
}
END_TEST

static bool load_png_row(unsigned format, unsigned width, const void *pixels, size_t cut,
                         struct picture *picture, struct error *error)
{
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = width,
                     .height = 1,
                     .format = format,
                     .colormap_entries = 1};
    uint8_t file[1024];
    png_alloc_size_t length = sizeof file;
    ck_assert(png_image_write_to_memory(&png, file, &length, 0, pixels, 0, (uint8_t[]){7, 8, 9}));
    return load_bytes(file, length - cut, picture, error);
}

static const struct {
    unsigned format;
    uint8_t pixel[4], rgb[3];
} pngs[] = {
    {PNG_FORMAT_RGB, {1, 2, 3}, {1, 2, 3}},
    {PNG_FORMAT_GRAY, {77}, {77, 77, 77}},
    {PNG_FORMAT_RGBA, {90, 80, 70, 255}, {90, 80, 70}},
    {PNG_FORMAT_GA, {200, 0}, {0, 0, 0}},
    {PNG_FORMAT_RGB_COLORMAP, {0}, {7, 8, 9}},
};

START_TEST(a_png_of_any_colour_type_loads_as_rgb)
{
    struct error error;
    AUTO_PICTURE struct picture picture = {0};
    ck_assert(load_png_row(pngs[_i].format, 1, pngs[_i].pixel, 0, &picture, &error));
    assert_near(picture.rgb, pngs[_i].rgb, 0);
}
END_TEST

START_TEST(a_file_that_is_no_picture_names_its_fault)
{
    static const uint8_t black[LONGEST_FRAME_SIDE + 1];
    struct error error;
    struct picture picture;
    ck_assert(!load_png_row(PNG_FORMAT_GRAY, sizeof black, black, 0, &picture, &error));
    assert_contains(error.message, "16385x1 is past the limit");
    ck_assert(!load_png_row(PNG_FORMAT_GRAY, 64, black, 20, &picture, &error));
    assert_contains(error.message, "not a readable PNG");
    ck_assert_ptr_null(picture.rgb);
    ck_assert(!picture_load("meson.build", &picture, &error));
    ck_assert_str_eq(error.message, "meson.build: not a PNG or a JPEG");
    ck_assert(!picture_load("src", &picture, &error));
    ck_assert_str_eq(error.message, "src: Is a directory");
    ck_assert_int_eq(error.status, STATUS_USAGE);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, colour_bars_keep_their_colours_in_every_format, 0, COUNT_OF(shapes));
    tcase_add_loop_test(tests, the_smallest_frames_are_white_to_their_edges, 0, 15);
    tcase_add_test(tests, values_past_the_limited_range_clip);
    tcase_add_loop_test(tests, the_demosaic_has_the_weights_of_malvar_he_and_cutler, 0,
                        COUNT_OF(impulses));
    tcase_add_loop_test(tests, white_balance_removes_a_cast_but_not_a_colour, 0,
                        COUNT_OF(balances));
    tcase_add_test(tests, a_large_jpeg_is_appended_whole_and_a_cut_one_is_refused);
    tcase_add_test(tests, a_jpeg_of_inks_loads_as_rgb);
    tcase_add_loop_test(tests, a_png_of_any_colour_type_loads_as_rgb, 0, COUNT_OF(pngs));
    tcase_add_test(tests, a_file_that_is_no_picture_names_its_fault);
}
