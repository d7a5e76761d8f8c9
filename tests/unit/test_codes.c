#include "base/text.h"
#include "capture/source.h"
#include "runner.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    WIDTH = 16,
    HEIGHT = 12,
    LINE = 2 * WIDTH,
    FRAMES = 8,
};

/* Codes of 0 are not sent. */
static const struct dialect {
    uint8_t frame_start, first_start, line_end, last_end, frame_end;
    unsigned gap, blank_lines, frame_gap;
} dialects[] = {
    {0, 0x80, 0x9d, 0x9d, 0, 6, 2, 0},       {0, 0x80, 0x9d, 0x9d, 0, 0, 1, 0},
    {0xab, 0x80, 0x9d, 0x9d, 0xb6, 0, 0, 0}, {0xab, 0x80, 0x9d, 0x9d, 0xb6, 50, 0, 9},
    {0xa0, 0x80, 0x90, 0x90, 0xb0, 0, 0, 0}, {0xa0, 0x80, 0x90, 0x90, 0xb0, 6, 0, 70},
    {0, 0xa0, 0x90, 0xb0, 0, 6, 0, 20},      {0, 0x80, 0x9d, 0x9d, 0, 6, 0, 200},
};

enum {
    DIALECTS = COUNT_OF(dialects),
    CODES_APART = 6, /* the dialects before this one have frame codes of their own */
};

static struct error error;
static struct frame frame;
static struct frame_mode granted;
static uint8_t sent[FRAMES][HEIGHT][LINE];
static size_t line_at[FRAMES][HEIGHT]; /* where each line's start code is */
static struct text wire;
static unsigned seed;

static size_t below(size_t limit)
{
    return (size_t)rand_r(&seed) % limit;
}

static void send_code(uint8_t code, unsigned blanking)
{
    if (code)
        text_append(&wire, (char[]){(char)0xff, 0, 0, (char)code}, 4);
    for (unsigned i = 0; i < blanking; i++)
        text_append(&wire, i % 2 ? "\x10" : "\x80", 1);
}

static void send_frames(const struct dialect *dialect, bool codes_in_pixels)
{
    static const uint8_t codes[] = {0x80, 0x9d, 0x90, 0xa0, 0xb0, 0xab, 0xb6};
    text_clear(&wire);
    for (int n = 0; n < FRAMES; n++) {
        for (unsigned i = 0; i < dialect->blank_lines; i++) {
            send_code(0xab, LINE);
            send_code(0xb6, dialect->gap);
        }
        send_code(dialect->frame_start, dialect->gap);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < LINE; x++)
                sent[n][y][x] = (uint8_t)below(256);
            if (codes_in_pixels)
                memcpy(&sent[n][y][below(LINE - 3)], (uint8_t[]){0xff, 0, 0, codes[below(7)]}, 4);
            line_at[n][y] = wire.length;
            send_code(y ? 0x80 : dialect->first_start, 0);
            text_append(&wire, (char *)sent[n][y], LINE);
            send_code(y < HEIGHT - 1 ? dialect->line_end : dialect->last_end, dialect->gap);
        }
        send_code(dialect->frame_end, dialect->frame_gap);
    }
}

static void lose(size_t at, size_t count)
{
    memmove(wire.bytes + at, wire.bytes + at + count, wire.length - at - count);
    wire.length -= count;
}

static void insert(size_t at, unsigned count)
{
    send_code(0, count);
    memmove(wire.bytes + at + count, wire.bytes + at, wire.length - at - count);
    memset(wire.bytes + at, 0x55, count);
}

static bool start(struct source *source, unsigned width, unsigned height)
{
    ck_assert_msg(source, "%s", error.message);
    const struct frame_mode wanted = {.format = pixel_format_find("uyvy", &error),
                                      .width = width,
                                      .height = height,
                                      .codes = CODES_BT656};
    return source->ops->start(source, &wanted, &granted, &error);
}

static struct source *open_descriptor(int fd)
{
    AUTO_FREE char *path = xasprintf("/proc/self/fd/%d", fd);
    return source_open_file(path, &error);
}

static struct source *open_wire(void)
{
    AUTO_CLOSE int fd = memfd_create("wire", 0);
    ck_assert_int_eq(write(fd, wire.bytes, wire.length), wire.length);
    return open_descriptor(fd);
}

static struct source *play(bool sized)
{
    struct source *source = open_wire();
    ck_assert_msg(start(source, sized ? WIDTH : 0, sized ? HEIGHT : 0), "%s", error.message);
    ck_assert_uint_eq(granted.width, WIDTH);
    ck_assert_uint_eq(granted.height, HEIGHT);
    ck_assert(!source->unframed);
    return source;
}

static void expect_frame(struct source *source, int n, unsigned lost)
{
    ck_assert_msg(source->ops->next(source, 2, &frame, &error), "%s", error.message);
    ck_assert_mem_eq(frame.bytes, sent[n], sizeof sent[n]);
    ck_assert_uint_eq(frame.lost, lost);
}

static void expect_end(struct source *source, bool cut_short, unsigned lost)
{
    ck_assert(!source->ops->next(source, 2, &frame, &error));
    ck_assert_int_eq(error.cause, CAUSE_END);
    ck_assert_int_eq(source->cut_short, cut_short);
    ck_assert_uint_eq(source->lost_at_end, lost);
    source->ops->close(source);
}

static void expect_rest(struct source *source, int first, unsigned lost)
{
    for (int n = first; n < FRAMES; n++)
        expect_frame(source, n, n == first ? lost : 0);
    expect_end(source, false, 0);
}

START_TEST(a_stream_may_start_anywhere)
{
    for (size_t skip = 0; skip == 0 || skip < line_at[1][0] - 4; skip += 3) {
        send_frames(&dialects[_i], false);
        lose(0, skip);
        expect_rest(play(skip % 2), skip > line_at[0][0], 0);
    }
}
END_TEST

START_TEST(pixels_that_look_like_codes_tear_nothing)
{
    send_frames(&dialects[_i], true);
    expect_rest(play(true), 0, 0);
}
END_TEST

START_TEST(a_torn_first_frame_does_not_set_the_size)
{
    send_frames(&dialects[_i], false);
    lose(line_at[0][4], line_at[0][6] - line_at[0][4]);
    lose(line_at[0][0] + 9, 2);
    expect_rest(play(false), 1, _i < DIALECTS - 1);
}
END_TEST

START_TEST(a_torn_frame_is_counted_and_the_next_is_whole)
{
    for (int kind = 0; kind < 5; kind++) {
        send_frames(&dialects[_i], false);
        size_t at = line_at[1][5];
        const size_t losses[][2] = {{9, 1}, {0, 4}, {4 + LINE, 4}, {0, line_at[1][6] - at}};
        if (kind < 4)
            lose(at + losses[kind][0], losses[kind][1]);
        else
            insert(at + 9, 1);
        struct source *source = play(true);
        expect_frame(source, 0, 0);
        expect_rest(source, 2, 1);
    }
}
END_TEST

START_TEST(the_end_tells_a_cut_from_a_tear)
{
    for (int cut = 0; cut < 2; cut++) {
        send_frames(&dialects[4], false);
        if (cut)
            wire.length = line_at[FRAMES - 1][HEIGHT - 1] + 9;
        else
            lose(line_at[FRAMES - 1][3] + 9, 1);
        struct source *source = play(true);
        for (int n = 0; n < FRAMES - 1; n++)
            expect_frame(source, n, 0);
        expect_end(source, cut, !cut);
    }
    assert_contains(error.message, "352 of the 384 bytes of frame 8");
}
END_TEST

/* One fault in every other frame: faults that cancel out within a line cannot be seen. */
START_TEST(random_damage_never_gives_a_wrong_frame)
{
    for (unsigned round = 0; round < 300; round++) {
        seed = round;
        send_frames(&dialects[_i], _i < CODES_APART && round % 2);
        size_t period = line_at[1][0] - line_at[0][0];
        for (int n = 5; n > 0; n -= 2) {
            size_t at = line_at[n][0] + below(period);
            if (below(2))
                lose(at, 1 + below(below(2) ? 8 : period / 2));
            else
                insert(at, 1 + (unsigned)below(80));
        }
        struct source *source = play(true);
        int n = 0;
        for (; source->ops->next(source, 2, &frame, &error); n++) {
            while (n < FRAMES && memcmp(frame.bytes, sent[n], sizeof sent[n]) != 0)
                n++;
            ck_assert_msg(n < FRAMES, "a frame that was never sent, with seed %u", round);
        }
        ck_assert_msg(n == FRAMES, "no recovery with seed %u: %s", round, error.message);
        source->ops->close(source);
    }
}
END_TEST

START_TEST(codes_may_be_split_across_reads)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    struct source *source = open_descriptor(ends[0]);
    ck_assert(start(source, WIDTH, HEIGHT));
    send_frames(&dialects[_i], false);
    int n = 0;
    for (size_t i = 0; i < line_at[2][2]; i++) {
        ck_assert_int_eq(write(ends[1], wire.bytes + i, 1), 1);
        if (source->ops->next(source, 0, &frame, &error))
            ck_assert_mem_eq(frame.bytes, sent[n++], sizeof sent[0]);
    }
    ck_assert_int_eq(n, 2);
    source->ops->close(source);
}
END_TEST

START_TEST(another_size_is_an_error_that_shows_both)
{
    static const unsigned sizes[][2] = {{16, 10}, {16, 20}, {8, 12}, {64, 48}};
    send_frames(&dialects[0], false);
    struct source *source = open_wire();
    ck_assert(start(source, sizes[_i][0], sizes[_i][1]));
    ck_assert(!source->ops->next(source, 2, &frame, &error));
    AUTO_FREE char *both =
        xasprintf("16x12 (32 bytes a line), not %ux%u", sizes[_i][0], sizes[_i][1]);
    assert_contains(error.message, both);
    source->ops->close(source);
}
END_TEST

START_TEST(lines_with_nothing_between_frames_are_refused)
{
    send_frames(&(struct dialect){0, 0x80, 0x9d, 0x9d, 0, 0, 0, 0}, false);
    struct source *source = open_wire();
    ck_assert(!start(source, 0, 0));
    assert_contains(error.message, "no frame code");
    ck_assert(start(source, WIDTH, HEIGHT));
    ck_assert(!source->ops->next(source, 2, &frame, &error));
    assert_contains(error.message, "96 lines came with no frame code");
    source->ops->close(source);
}
END_TEST

START_TEST(endless_bytes_without_codes_are_given_up)
{
    struct source *source = source_open("/dev/zero", &error);
    ck_assert(!start(source, 0, 0));
    assert_contains(error.message, "no line between sync codes");
    ck_assert(start(source, WIDTH, HEIGHT));
    ck_assert(source->ops->flush(source, &error));
    ck_assert(!source->ops->next(source, 0.02, &frame, &error));
    ck_assert_int_eq(error.cause, CAUSE_TIMEOUT);
    assert_contains(error.message, "no sync code");
    source->ops->close(source);
}
END_TEST

START_TEST(flushing_a_device_drops_what_has_come)
{
    AUTO_CLOSE int far_end = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert_int_eq(unlockpt(far_end), 0);
    struct source *source = source_open(ptsname(far_end), &error);
    ck_assert(start(source, WIDTH, HEIGHT));
    send_frames(&dialects[4], false);
    size_t stale = line_at[2][3], fresh = line_at[4][0] - stale;
    ck_assert_int_eq(write(far_end, wire.bytes, stale), stale);
    expect_frame(source, 0, 0);
    ck_assert(source->ops->flush(source, &error));
    ck_assert_int_eq(write(far_end, wire.bytes + stale, fresh), fresh);
    expect_frame(source, 3, 0);
    source->ops->close(source);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_stream_may_start_anywhere, 0, DIALECTS);
    tcase_add_loop_test(tests, pixels_that_look_like_codes_tear_nothing, 0, CODES_APART);
    tcase_add_loop_test(tests, a_torn_first_frame_does_not_set_the_size, 0, DIALECTS);
    tcase_add_loop_test(tests, a_torn_frame_is_counted_and_the_next_is_whole, 0, DIALECTS);
    tcase_add_test(tests, the_end_tells_a_cut_from_a_tear);
    tcase_add_loop_test(tests, random_damage_never_gives_a_wrong_frame, 0, DIALECTS);
    tcase_add_loop_test(tests, codes_may_be_split_across_reads, 0, DIALECTS);
    tcase_add_loop_test(tests, another_size_is_an_error_that_shows_both, 0, 4);
    tcase_add_test(tests, lines_with_nothing_between_frames_are_refused);
    tcase_add_test(tests, endless_bytes_without_codes_are_given_up);
    tcase_add_test(tests, flushing_a_device_drops_what_has_come);
}
