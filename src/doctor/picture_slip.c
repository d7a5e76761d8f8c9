/* Bytes out of step with their pixels. Rows are judged one by one, as a slip can start anywhere. */
#include "doctor/picture_checks.h"

#include "base/text.h"
#include "image/colour.h"
#include "image/unpack.h"

#include <math.h>
#include <stdlib.h>

enum {
    SAMPLED_ROWS = 128,
    LEAST_SLIPPED_ROWS = 5,
    PAIRS_IN_BLOCK = 8,
    GROUP_4_IN_5 = 5,
};

enum vote {
    IN_STEP = -1,
    UNDECIDED = 0,
    SLIPPED = 1,
};

/* Every second byte of a YCbCr row: its luma, or its Cb and Cr in turn. */
struct lane {
    double alternation; /* how far odd and even places differ over a block, as Cb and Cr do */
    double from_neutral;
};

static struct lane measure_lane(const uint8_t *bytes, size_t pixels)
{
    struct lane lane = {0};
    size_t blocks = (pixels - 1) / 2 / PAIRS_IN_BLOCK;
    for (size_t block = 0; block < blocks; block++) {
        int bend = 0;
        for (size_t pair = 0; pair < PAIRS_IN_BLOCK; pair++, bytes += 4) {
            bend += bytes[0] - 2 * bytes[2] + bytes[4];
            lane.from_neutral += abs(bytes[0] - NO_CHROMA) + abs(bytes[2] - NO_CHROMA);
        }
        lane.alternation += abs(bend);
    }
    lane.alternation /= (double)blocks * 2 * PAIRS_IN_BLOCK;
    lane.from_neutral /= (double)blocks * 2 * PAIRS_IN_BLOCK;
    return lane;
}

/* Chroma shows by its two values that alternate, or in a grey scene by keeping to neutral. */
static bool are_luma_and_chroma(struct lane luma, struct lane chroma)
{
    bool coloured = chroma.alternation > 3 * luma.alternation + 2;
    bool grey = chroma.from_neutral < 6 && luma.from_neutral > 3 * chroma.from_neutral &&
                luma.alternation < luma.from_neutral / 4;
    return luma.from_neutral > 4 && (coloured || grey);
}

static enum vote judge_ycbcr(const struct frame_mode *mode, const uint8_t *row)
{
    struct lane first = measure_lane(row + mode->format->y_at, mode->width);
    struct lane second = measure_lane(row + 1 - mode->format->y_at, mode->width);
    if (are_luma_and_chroma(first, second))
        return IN_STEP;
    return are_luma_and_chroma(second, first) ? SLIPPED : UNDECIDED;
}

/* The share of words whose unused bits differ from those of the word before. */
static double stray_bits(const struct pixel_format *format, const uint8_t *row, size_t count)
{
    unsigned used = (1U << format->bits) - 1;
    for (size_t c = 0; c < CHANNELS; c++)
        used |= ((1U << format->fields[c].bits) - 1) << format->fields[c].shift;
    if (format->packing == PACKING_8_PLUS_2)
        used = 0xFF03;
    size_t high = format->packing == PACKING_WORD_LE;
    size_t changes = 0;
    for (size_t x = 1; x < count; x++, row += 2)
        changes +=
            (((row[high] ^ row[high + 2]) << 8 | (row[!high] ^ row[!high + 2])) & ~used) != 0;
    return (double)changes / (double)count;
}

static double field_roughness(const uint16_t *values, size_t count, struct bit_field field)
{
    int mask = (1 << field.bits) - 1;
    unsigned sum = 0;
    for (size_t x = 2; x < count; x++)
        sum += abs((values[x] >> field.shift & mask) - (values[x - 2] >> field.shift & mask));
    return (double)sum / mask / (double)count;
}

/* The mean step between pixels of one colour, as a share of full scale. It leaves the last few. */
static double roughness(const struct frame_mode *mode, const uint8_t *row)
{
    const struct pixel_format *format = mode->format;
    unsigned count = mode->width / 4 * 4 - 4;
    struct frame alone = {.mode = {.format = format, .width = count, .height = 1}, .bytes = row};
    AUTO_FREE uint16_t *values = xcalloc(count, sizeof *values);
    unpack_values(&alone, 0, values);
    double sum = format->packing == PACKING_4_IN_5 ? 0 : stray_bits(format, row, count);
    if (format->family != FAMILY_RGB)
        return sum + field_roughness(values, count, (struct bit_field){0, (uint8_t)format->bits});
    for (size_t c = 0; c < CHANNELS; c++)
        sum += field_roughness(values, count, format->fields[c]) / CHANNELS;
    return sum;
}

/* A faulty data line leaves a row rough however it is read, so the better reading must be good. */
static enum vote judge_words(const struct frame_mode *mode, const uint8_t *row)
{
    size_t phases = mode->format->packing == PACKING_4_IN_5 ? GROUP_4_IN_5 : 2;
    double as_given = roughness(mode, row);
    double moved = INFINITY;
    for (size_t phase = 1; phase < phases; phase++)
        moved = fmin(moved, roughness(mode, row + phase));
    if (moved < 0.08 && as_given > 1.7 * moved + 0.01)
        return SLIPPED;
    return as_given < 0.8 * moved ? IN_STEP : UNDECIDED;
}

static enum vote judge_row(const struct frame *frame, unsigned y)
{
    const uint8_t *row = frame->bytes + frame_row_offset(&frame->mode, y);
    return frame->mode.format->family == FAMILY_YCBCR ? judge_ycbcr(&frame->mode, row)
                                                      : judge_words(&frame->mode, row);
}

/* Sampled rows, from `first` to before `end`. */
struct run {
    unsigned first, end;
    unsigned slipped, in_step;
};

/* The run in which slipped rows outnumber sound ones by most. */
static struct run worst_run(const enum vote *votes, unsigned count)
{
    struct run worst = {0};
    struct run run = {0};
    for (unsigned i = 0; i < count; i++) {
        if (run.slipped <= run.in_step)
            run = (struct run){.first = i};
        run.end = i + 1;
        run.slipped += votes[i] == SLIPPED;
        run.in_step += votes[i] == IN_STEP;
        if (run.slipped + worst.in_step > worst.slipped + run.in_step)
            worst = run;
    }
    return worst;
}

/* The format that reads the same bytes with those of each pair exchanged, if there is one. */
static const struct pixel_format *exchanged(const struct pixel_format *format)
{
    const struct pixel_format *other;
    for (size_t i = 0; (other = pixel_format_at(i)); i++) {
        bool same_fields = true;
        for (size_t c = 0; c < CHANNELS; c++)
            same_fields &= other->fields[c].shift == format->fields[c].shift;
        if (other->family != format->family)
            continue;
        if (format->family == FAMILY_YCBCR && other->cb_at == (format->cb_at ^ 1))
            return other;
        if (format->family == FAMILY_RGB && same_fields && other->packing != format->packing)
            return other;
    }
    return NULL;
}

static void report_whole_frame(const struct pixel_format *format, unsigned slipped, unsigned count,
                               struct json_object *diagnosis)
{
    const struct pixel_format *other = exchanged(format);
    AUTO_TEXT struct text remedy = {0};
    if (other)
        text_add(&remedy, "decode with --format %s, or ", other->name);
    text_add(&remedy, "make the sensor's byte order and the receiver's agree; if they do, the "
                      "receiver starts a byte early or late: check its pixel clock edge and the "
                      "polarity of line valid");
    if (format->family == FAMILY_YCBCR)
        diagnosis_finding(diagnosis, PICTURE_RUNG, "luma-chroma", text_string(&remedy),
                          "luma and chroma are exchanged, or the stream has slipped by a byte: in "
                          "%u of %u rows tried, the bytes that %s takes for luma behave as chroma",
                          slipped, count, format->name);
    else
        diagnosis_finding(diagnosis, PICTURE_RUNG, "byte-slip", text_string(&remedy),
                          "the bytes have slipped, or come in the other order: %u of %u rows tried "
                          "are smooth only when %s pixels start at another byte",
                          slipped, count, format->name);
}

static void report_mid_frame(const struct frame *frame, unsigned row, struct json_object *diagnosis)
{
    while (row > 0 && judge_row(frame, row - 1) == SLIPPED)
        row--;
    struct json_object *finding = diagnosis_finding(
        diagnosis, PICTURE_RUNG, "byte-slip",
        "the receiver lost or gained a byte: check the pixel clock for ringing and for the edge "
        "that samples it, shorten the wires, or lower the clock",
        "a byte slip in mid-frame: near row %u the bytes fall out of step with the pixels", row);
    json_put_number(finding, "row", row);
}

/* RGB words use every line. With a high one dead, they can be smoother when read out of step. */
static bool has_idle_line(const struct frame *frame)
{
    uint8_t changed = 0;
    size_t length = frame_bytes(&frame->mode);
    for (size_t i = 0; i < length && changed != UINT8_MAX; i++)
        changed |= frame->bytes[i] ^ frame->bytes[0];
    return changed != UINT8_MAX;
}

bool find_slip(const struct frame *frame, struct json_object *diagnosis)
{
    const struct pixel_format *format = frame->mode.format;
    if (format->family != FAMILY_YCBCR && format->packing == PACKING_BYTE)
        return false;
    if (format->family == FAMILY_RGB && has_idle_line(frame))
        return false;
    unsigned height = frame_picture_height(&frame->mode);
    unsigned count = height < SAMPLED_ROWS ? height : SAMPLED_ROWS;
    enum vote votes[SAMPLED_ROWS] = {0};
    for (unsigned i = 0; i < count; i++)
        votes[i] = judge_row(frame, i * height / count);
    struct run run = worst_run(votes, count);
    if (run.slipped < LEAST_SLIPPED_ROWS + 10 * run.in_step)
        return false;

    unsigned sound_before = 0;
    unsigned sound_after = 0;
    for (unsigned i = 0; i < count; i++) {
        sound_before += i < run.first && votes[i] == IN_STEP;
        sound_after += i >= run.end && votes[i] == IN_STEP;
    }
    /* A few odd rows among sound or doubtful ones are the scene's, or a data line's. */
    bool to_the_end = sound_after <= 1 && 2 * run.slipped > count - run.first;
    if (!to_the_end && run.slipped < count / 4)
        return false;
    if (sound_before + sound_after <= count / 32)
        report_whole_frame(format, run.slipped, count, diagnosis);
    else if (sound_before > 0)
        report_mid_frame(frame, run.first * height / count, diagnosis);
    else
        report_mid_frame(frame, run.end * height / count, diagnosis);
    return true;
}
