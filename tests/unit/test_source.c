#include "base/memory.h"
#include "capture/source.h"
#include "runner.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static struct error error;
static struct frame frame;

static struct frame_mode mode_of(const char *format, unsigned width, unsigned height)
{
    struct frame_mode mode = {
        .format = pixel_format_find(format, &error), .width = width, .height = height};
    ck_assert_ptr_nonnull(mode.format);
    return mode;
}

/* Frames of 8 bytes. */
static struct source *start(const char *path)
{
    struct source *source = source_open(path, &error);
    ck_assert_msg(source, "%s", error.message);
    struct frame_mode wanted = mode_of("uyvy", 2, 2), granted;
    ck_assert_msg(source->ops->start(source, &wanted, &granted, &error), "%s", error.message);
    return source;
}

static void put(int fd, const char *bytes)
{
    ck_assert_int_eq(write(fd, bytes, strlen(bytes)), strlen(bytes));
}

static void expect_frame(struct source *source, const char *bytes)
{
    ck_assert_msg(source->ops->next(source, 2, &frame, &error), "%s", error.message);
    ck_assert_mem_eq(frame.bytes, bytes, 8);
}

static void expect_failure(struct source *source, enum cause cause, const char *words)
{
    ck_assert(!source->ops->next(source, 0.01, &frame, &error));
    ck_assert_int_eq(error.status, STATUS_CAPTURE);
    ck_assert_int_eq(error.cause, cause);
    assert_contains(error.message, words);
}

START_TEST(a_file_gives_its_frames_and_then_says_what_was_left)
{
    AUTO_CLOSE int fd = memfd_create("frames", 0);
    put(fd, "abcdefghABCDEFGHxyz");
    AUTO_FREE char *path = xasprintf("/proc/self/fd/%d", fd);
    struct source *source = start(path);
    ck_assert(source->recorded);
    expect_frame(source, "abcdefgh");
    expect_frame(source, "ABCDEFGH");
    expect_failure(source, CAUSE_END, "ended with 3 of the 8 bytes of frame 3");
    source->ops->close(source);
}
END_TEST

START_TEST(a_fifo_keeps_its_place_through_timeouts_and_flushes)
{
    char directory[] = "/tmp/imagerctl-test-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(directory));
    AUTO_FREE char *path = xasprintf("%s/fifo", directory);
    ck_assert_int_eq(mkfifo(path, 0600), 0);
    struct source *source = start(path);
    ck_assert(source->recorded);
    expect_failure(source, CAUSE_TIMEOUT, "0 of the 8 bytes");
    int writer = open(path, O_WRONLY);
    unlink(path);
    rmdir(directory);
    put(writer, "abc");
    expect_failure(source, CAUSE_TIMEOUT, "3 of the 8 bytes");
    put(writer, "defgh");
    ck_assert(source->ops->flush(source, &error));
    expect_frame(source, "abcdefgh");
    close(writer);
    expect_failure(source, CAUSE_END, "0 of the 8 bytes of frame 2");
    source->ops->close(source);
}
END_TEST

START_TEST(a_dash_is_standard_input)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    dup2(ends[0], STDIN_FILENO);
    put(ends[1], "abcdefgh");
    struct source *source = start("-");
    expect_frame(source, "abcdefgh");
    source->ops->close(source);
}
END_TEST

START_TEST(a_serial_port_passes_control_bytes_and_is_put_back)
{
    AUTO_CLOSE int far_end = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert_int_eq(unlockpt(far_end), 0);
    AUTO_CLOSE int near_end = open(ptsname(far_end), O_RDONLY | O_NOCTTY);
    struct source *source = start(ptsname(far_end));
    put(far_end, "\r\x03\x04\x11\x13\x7f\xff\x1a");
    expect_frame(source, "\r\x03\x04\x11\x13\x7f\xff\x1a");
    source->ops->close(source);
    struct termios after;
    ck_assert_int_eq(tcgetattr(near_end, &after), 0);
    ck_assert(after.c_lflag & ICANON);
}
END_TEST

START_TEST(another_packing_and_stride_are_taken_over)
{
    struct frame_mode sensor = mode_of("grbg10", 64, 48), granted = mode_of("grbg8", 64, 48), mode;
    sensor.top = 2;
    granted.stride = 128;
    ck_assert(source_agrees(&(struct source){0}, &sensor, &granted, &mode, &error));
    ck_assert_str_eq(mode.format->name, "grbg8");
    ck_assert_uint_eq(mode.stride, 128);
    ck_assert_uint_eq(mode.top, 2);
}
END_TEST

static const struct {
    const char *format;
    unsigned width, height;
} others[] = {{"grbg10", 32, 48}, {"grbg10", 64, 50}, {"bggr10", 64, 48}, {"yuyv", 64, 48}};

START_TEST(a_disagreement_shows_both_sides)
{
    struct frame_mode sensor = mode_of("grbg10", 64, 48), mode;
    struct frame_mode granted = mode_of(others[_i].format, others[_i].width, others[_i].height);
    ck_assert(!source_agrees(&(struct source){.name = "node"}, &sensor, &granted, &mode, &error));
    AUTO_FREE char *both = xasprintf("sends 64x48 grbg10, but node delivers %ux%u %s",
                                     granted.width, granted.height, others[_i].format);
    assert_contains(error.message, both);
    ck_assert_int_eq(error.status, STATUS_CAPTURE);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_file_gives_its_frames_and_then_says_what_was_left);
    tcase_add_test(tests, a_fifo_keeps_its_place_through_timeouts_and_flushes);
    tcase_add_test(tests, a_dash_is_standard_input);
    tcase_add_test(tests, a_serial_port_passes_control_bytes_and_is_put_back);
    tcase_add_test(tests, another_packing_and_stride_are_taken_over);
    tcase_add_loop_test(tests, a_disagreement_shows_both_sides, 0, COUNT_OF(others));
}
