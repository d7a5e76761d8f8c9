#include "sim/spoil.h"

#include "base/memory.h"
#include "sim/optics.h"

#include <math.h>
#include <string.h>

enum {
    DRIFT_FRAMES = 24, /* from the darkest to the brightest */
};

static const double lamp_ripple = 0.9, drift_step = 1.06, drift_darkest = 0.35;

static bool has_samples(const struct pixel_format *format)
{
    return format->family == FAMILY_BAYER || format->family == FAMILY_GREY;
}

static double drift_gain(unsigned frame_number)
{
    unsigned phase = frame_number % (2 * DRIFT_FRAMES);
    return drift_darkest * pow(drift_step, phase < DRIFT_FRAMES ? phase : 2 * DRIFT_FRAMES - phase);
}

/* A lamp's light, which peaks twice in each cycle of the mains, averaged over a row's exposure. */
static double lamp_gain(int mains, const struct moment *moment, unsigned row)
{
    double speed = 2 * M_PI * 2 * mains, half = speed * moment->exposure / 2;
    double time = moment->number * moment->period + row * moment->row_time;
    return 1 + lamp_ripple * (half > 0 ? sin(half) / half : 1) * cos(speed * time - half);
}

static void spoil_light(const struct faults *faults, const struct moment *moment,
                        struct picture *picture)
{
    const struct fault *flicker = fault_find(faults, FAULT_FLICKER);
    bool drifts = fault_find(faults, FAULT_DRIFTING);
    if (!flicker && !drifts)
        return;
    AUTO_FREE double *gains = xcalloc(picture->height, sizeof *gains);
    for (unsigned y = 0; y < picture->height; y++)
        gains[y] = (drifts ? drift_gain(moment->number) : 1) *
                   (flicker ? lamp_gain(flicker->number, moment, y) : 1);
    optics_light_rows(picture, gains);
}

struct noise {
    double sigma; /* as a share of full scale */
    uint64_t seed;
};

/* The sum of four even draws is near enough to a bell curve. */
static unsigned add_noise(struct noise *noise, unsigned value, unsigned full_scale)
{
    uint64_t bits = fault_random(noise->seed++);
    uint64_t sum = (bits & 0xFFFF) + (bits >> 16 & 0xFFFF) + (bits >> 32 & 0xFFFF) + (bits >> 48);
    double normal = ((double)sum / 0xFFFF - 2) * sqrt(3);
    double rounded = value + normal * noise->sigma * full_scale + 0.5;
    return rounded < 0 ? 0 : rounded > full_scale ? full_scale : (unsigned)rounded;
}

static unsigned get_sample(enum packing packing, const uint8_t *row, size_t x)
{
    switch (packing) {
    case PACKING_WORD_BE:
        return row[2 * x] << 8 | row[2 * x + 1];
    case PACKING_WORD_LE:
        return row[2 * x + 1] << 8 | row[2 * x];
    case PACKING_8_PLUS_2:
        return row[2 * x] << 2 | (row[2 * x + 1] & 3);
    case PACKING_4_IN_5:
        return row[x / 4 * 5 + x % 4] << 2 | (row[x / 4 * 5 + 4] >> (x % 4 * 2) & 3);
    default:
        return row[x];
    }
}

/* Raw samples get their noise after packing, so that it reaches the bits below the picture's 8. */
static void expose(const struct faults *faults, const struct picture *picture,
                   const struct moment *moment, const struct frame_mode *mode, uint8_t *bytes)
{
    const struct pixel_format *format = mode->format;
    size_t length = (size_t)picture->width * picture->height * CHANNELS;
    AUTO_FREE uint8_t *rgb = memcpy(xreallocarray(NULL, length, 1), picture->rgb, length);
    struct picture lit = {picture->width, picture->height, rgb};
    spoil_light(faults, moment, &lit);

    const struct fault *noisy = fault_find(faults, FAULT_NOISE);
    struct noise noise = {noisy ? noisy->amount / 255 : 0, (uint64_t)moment->number << 32};
    for (size_t i = 0; noisy && !has_samples(format) && i < length; i++)
        rgb[i] = (uint8_t)add_noise(&noise, rgb[i], 255);
    picture_pack(&lit, mode, bytes);
    for (unsigned y = 0; noisy && has_samples(format) && y < mode->height; y++) {
        uint8_t *row = bytes + y * frame_stride(mode);
        for (size_t x = 0; x < mode->width; x++)
            packing_put(
                format->packing, row, x,
                add_noise(&noise, get_sample(format->packing, row, x), (1U << format->bits) - 1));
    }
}

static unsigned reverse(unsigned value, unsigned lines)
{
    unsigned reversed = 0;
    for (unsigned i = 0; i < lines; i++)
        reversed |= (value >> i & 1) << (lines - 1 - i);
    return reversed;
}

/* A fault of a line that this port lacks does nothing. Lines left unconnected read 0. */
static unsigned cross_fault(const struct fault *fault, unsigned value, unsigned lines)
{
    if (fault->kind == FAULT_REVERSED)
        return reverse(value, lines);
    if (fault->kind == FAULT_SHIFTED)
        return (fault->number > 0 ? value << fault->number : value >> -fault->number) &
               ((1U << lines) - 1);
    if (fault->kind > FAULT_SHIFTED || fault->number >= (int)lines || fault->second >= (int)lines)
        return value;
    unsigned first = 1U << fault->number, both = first | 1U << fault->second;
    if (fault->kind == FAULT_STUCK_LOW)
        return value & ~first;
    if (fault->kind == FAULT_STUCK_HIGH)
        return value | first;
    if ((value & both) == 0 || (value & both) == both)
        return value;
    if (fault->kind == FAULT_SWAPPED)
        return value ^ both;
    return fault->options & SHORTED_OR ? value | both : value & ~both;
}

static void cross_lines(const struct faults *faults, const struct frame_mode *mode, uint8_t *bytes)
{
    const struct pixel_format *format = mode->format;
    bool wide = has_samples(format) && format->packing != PACKING_8_PLUS_2;
    unsigned lines = wide ? format->bits : 8;
    AUTO_FREE uint16_t *arrives = xcalloc(1U << lines, sizeof *arrives);
    for (unsigned value = 0; value < 1U << lines; value++) {
        arrives[value] = (uint16_t)value;
        for (size_t i = 0; i < faults->count; i++)
            arrives[value] = (uint16_t)cross_fault(&faults->items[i], arrives[value], lines);
    }
    enum packing packing = wide ? format->packing : PACKING_BYTE;
    size_t count = wide ? mode->width : frame_stride(mode);
    for (unsigned y = 0; y < mode->height; y++) {
        uint8_t *row = bytes + y * frame_stride(mode);
        for (size_t x = 0; x < count; x++)
            packing_put(packing, row, x, arrives[get_sample(packing, row, x)]);
    }
}

static void exchange_pairs(uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i + 1 < length; i += 2) {
        uint8_t first = bytes[i];
        bytes[i] = bytes[i + 1];
        bytes[i + 1] = first;
    }
}

/* The bridge counts bytes. Where the stream runs short, the start of a like frame follows it. */
static void cut_rows(const uint8_t *stream, size_t length, size_t from,
                     const struct frame_mode *granted, uint8_t *bytes)
{
    size_t row_bytes = frame_row_bytes(granted);
    for (unsigned y = 0; y < granted->height; y++) {
        uint8_t *row = bytes + y * frame_stride(granted);
        for (size_t x = 0; x < row_bytes; x++, from++) {
            if (from >= length)
                from = 0;
            row[x] = stream[from];
        }
    }
}

struct frame_mode spoil_mode(const struct faults *faults, const struct frame_mode *mode)
{
    const struct fault *longer = fault_find(faults, FAULT_LINE_LENGTH);
    struct frame_mode sent = *mode;
    if (longer) {
        int width = (int)mode->width + longer->number;
        sent.width = width > 0 ? (unsigned)width : 0;
        /* A port does not round an odd row up to a whole pair of pixels. */
        sent.stride = mode->format->family == FAMILY_YCBCR ? 2 * (size_t)sent.width : 0;
    }
    return sent;
}

void spoil_frame(const struct faults *faults, const struct picture *picture,
                 const struct moment *moment, const struct frame_mode *sent,
                 const struct frame_mode *granted, uint8_t *bytes)
{
    struct frame_mode port = *sent;
    port.stride = frame_row_bytes(sent);
    size_t length = frame_bytes(&port);
    AUTO_FREE uint8_t *stream = xreallocarray(NULL, length, 1);
    if (moment)
        expose(faults, picture, moment, &port, stream);
    else
        picture_pack(picture, &port, stream);
    if (port.format->family == FAMILY_YCBCR && fault_find(faults, FAULT_LUMA_CHROMA))
        exchange_pairs(stream, length);
    cross_lines(faults, &port, stream);
    cut_rows(stream, length, fault_find(faults, FAULT_BYTE_SLIP) ? 1 : 0, granted, bytes);
}
