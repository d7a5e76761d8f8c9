/*
 * Rows and frames are the distances at which bytes resemble each other. Likeness is counted in
 * differing bits, which is the same in whatever order the data lines are wired.
 */
#include "doctor/layout_parts.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum {
    WORD = sizeof(uint64_t),
    GLANCE_WORDS = 256,  /* compared at every distance */
    STUDY_WORDS = 16384, /* compared at the few that stand out */
    SHORTLIST = 24,
    MOST_SLANT = 10, /* bytes a row */
    MOST_EDGE_ROWS = 4096,
    ASIDE = 40, /* a whole number of every format's groups of 2, 4 or 5 bytes */
    SHORTEST_ROW = ASIDE + WORD,
    MOST_ROWS_A_PERIOD = 16, /* of a colour filter or a dither */
};

/* Words spread over the bytes, to be compared with those up to some distance further on. */
struct probe {
    const uint8_t *bytes;
    size_t *places, count;
};

static struct probe probe_new(const uint8_t *bytes, size_t span, size_t count)
{
    const double golden = 0.6180339887498949; /* its multiples fall in step with no row length */
    size_t words = span / WORD;
    struct probe probe = {bytes, NULL, count < words ? count : words};
    probe.places = xcalloc(probe.count, sizeof *probe.places);
    size_t share = words / probe.count;
    for (size_t i = 0; i < probe.count; i++) {
        size_t within = (size_t)(fmod((double)(i * i) * golden, 1) * (double)share);
        probe.places[i] = WORD * ((size_t)((uint64_t)i * words / probe.count) + within);
    }
    return probe;
}

#define AUTO_PROBE CLEANUP(probe_free)
static void probe_free(struct probe *probe)
{
    free_indirect((void *)&probe->places);
}

/* The builtin is a call into a library on plain x86-64, which was a third of all the time. */
static unsigned count_bits(uint64_t word)
{
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    return (unsigned)(((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56);
}

/* Differing bits a byte: 0 for a copy, 4 for noise. */
static double unlikeness(const struct probe *probe, size_t distance)
{
    unsigned bits = 0;
    for (size_t i = 0; i < probe->count; i++) {
        uint64_t here;
        uint64_t there;
        memcpy(&here, probe->bytes + probe->places[i], WORD);
        memcpy(&there, probe->bytes + probe->places[i] + distance, WORD);
        bits += count_bits(here ^ there);
    }
    return bits / (double)(probe->count * WORD);
}

/* How much more alike the bytes are at `distance` than to either side of it. */
static double dip(const struct probe *probe, size_t distance, size_t aside)
{
    return fmin(unlikeness(probe, distance - aside), unlikeness(probe, distance + aside)) -
           unlikeness(probe, distance);
}

/* The least dip that chance does not make. */
static double least_dip(const struct probe *probe)
{
    return 0.02 + 3 / sqrt((double)probe->count);
}

/* Under a Bayer filter the next row matches only diagonally, one sample of 1 or 2 bytes along. */
static double next_row_dip(const struct probe *probe, size_t row)
{
    double best = dip(probe, row, ASIDE);
    for (size_t sample = 1; sample <= 2; sample++)
        best = fmax(best, fmin(dip(probe, row - sample, ASIDE), dip(probe, row + sample, ASIDE)));
    return best;
}

static size_t take_greatest(double *values, size_t from, size_t to)
{
    size_t best = from;
    for (size_t i = from; i <= to; i++)
        if (values[i] > values[best])
            best = i;
    values[best] = -INFINITY;
    return best;
}

/* The distance with the deepest dip: a row, or a few of them. */
static size_t find_period(const struct probe *study, size_t span, size_t least, size_t most)
{
    AUTO_PROBE struct probe glance = probe_new(study->bytes, span, GLANCE_WORDS);
    AUTO_FREE double *unlike = xcalloc(most + ASIDE + 1, sizeof *unlike);
    AUTO_FREE double *dips = xcalloc(most + 1, sizeof *dips);
    for (size_t at = least - ASIDE; at <= most + ASIDE; at++)
        unlike[at] = unlikeness(&glance, at);
    for (size_t at = least; at <= most; at++)
        dips[at] = fmin(unlike[at - ASIDE], unlike[at + ASIDE]) - unlike[at];

    size_t period = least;
    double deepest = -INFINITY;
    for (int i = 0; i < SHORTLIST; i++) {
        size_t at = take_greatest(dips, least, most);
        double depth = dip(study, at, ASIDE);
        if (depth > deepest || (depth == deepest && at < period)) {
            deepest = depth;
            period = at;
        }
    }
    return period;
}

/* A dip's sides may mislead by a few pixels; its floor does not. */
static size_t settle(const struct probe *study, size_t period, size_t least, size_t most)
{
    size_t best = period;
    double lowest = unlikeness(study, period);
    for (size_t at = period - ASIDE / 2; at <= period + ASIDE / 2; at++) {
        double unlike = at >= least && at <= most ? unlikeness(study, at) : INFINITY;
        if (unlike < lowest) {
            lowest = unlike;
            best = at;
        }
    }
    return best;
}

/* A pattern that repeats along the row matches well too, but rows end where it does not. */
static size_t first_row_of(const struct probe *study, size_t period, size_t least)
{
    double depth = dip(study, period, ASIDE);
    for (size_t rows = MOST_ROWS_A_PERIOD; rows > 1; rows--) {
        double needed = depth * (rows == 2 ? 0.2 : 0.6);
        if (period % rows == 0 && period / rows >= least &&
            next_row_dip(study, period / rows) > fmax(needed, least_dip(study) / 2))
            return period / rows;
    }
    return period;
}

/* By how many standard errors the bytes differ more across the rows' ends than just beside them. */
static double edge_strength(const uint8_t *bytes, size_t length, size_t row, size_t apart)
{
    double sum = 0;
    double squares = 1;
    for (size_t y = 1; y < length / row && y <= MOST_EDGE_ROWS; y++) {
        const uint8_t *before = bytes + y * row - apart;
        int excess = 0;
        for (const uint8_t *at = before; at < before + apart; at++)
            excess += 2 * __builtin_popcount(*at ^ at[apart]) -
                      __builtin_popcount(*(at - apart) ^ *at) -
                      __builtin_popcount(at[apart] ^ at[2 * apart]);
        sum += excess;
        squares += excess * excess;
    }
    return sum / sqrt(squares);
}

/*
 * A slanting texture matches best a pixel or two to one side. At the true length alone do the
 * picture's left and right edges meet in every row; failing that, it divides the whole.
 */
static size_t align(const struct probe *study, size_t length, size_t row, size_t least, size_t most)
{
    const double beyond_chance = 3.5;
    double needed = dip(study, 2 * row, ASIDE) / 3;
    size_t best = row;
    double strongest = 0;
    for (size_t at = row - MOST_SLANT; at <= row + MOST_SLANT; at++) {
        if (at < least || at > most || next_row_dip(study, at) < needed / 2 ||
            dip(study, 2 * at, ASIDE) < needed)
            continue;
        double edge = edge_strength(study->bytes, length, at, 4);
        if (at % 5 == 0)
            edge = fmax(edge, edge_strength(study->bytes, length, at, 5));
        double strength = (edge > beyond_chance ? edge : 0) + (length % at ? 0 : 2) + (at == row);
        if (strength > strongest) {
            strongest = strength;
            best = at;
        }
    }
    return best;
}

size_t layout_row_bytes(const uint8_t *bytes, size_t length, size_t least, size_t most,
                        double *confidence)
{
    *confidence = 0;
    least = least > SHORTEST_ROW ? least : SHORTEST_ROW;
    most = most < length / FEWEST_ROWS ? most : length / FEWEST_ROWS;
    if (least > most)
        return 0;
    size_t span = length - 2 * most - (size_t)2 * ASIDE;
    AUTO_PROBE struct probe study = probe_new(bytes, span, STUDY_WORDS);
    size_t period = settle(&study, find_period(&study, span, least, 2 * most), least, 2 * most);
    double depth = dip(&study, period, ASIDE);
    size_t row = first_row_of(&study, period, least);
    if (depth < least_dip(&study) || row > most)
        return 0;
    *confidence = fmin(1, depth / (6 * least_dip(&study)));
    return align(&study, length, row, least, most);
}

/* How deep the dip is between each row and the one `rows` further on. */
static double frame_dip(const uint8_t *bytes, size_t length, size_t row_bytes, size_t rows,
                        size_t words)
{
    size_t aside = 2 * (rows / 16 + 1);
    size_t reach = (rows + aside + FEWEST_ROWS) * row_bytes;
    if (reach >= length)
        return 0;
    AUTO_PROBE struct probe probe = probe_new(bytes, length - reach, words);
    return dip(&probe, rows * row_bytes, aside * row_bytes) - least_dip(&probe);
}

/* Whether each frame's top differs from the foot of the one before, as neighbouring rows do not. */
static bool has_seams(const uint8_t *bytes, size_t length, size_t row_bytes, size_t rows)
{
    double across = 0;
    double before = 0;
    double after = 0;
    for (size_t y = rows; (y + FEWEST_ROWS) * row_bytes <= length; y += rows) {
        AUTO_PROBE struct probe probe = probe_new(bytes, 2 * row_bytes, GLANCE_WORDS);
        double *sums[] = {&before, &across, &after};
        for (size_t i = 0; i < COUNT_OF(sums); i++) {
            probe.bytes = bytes + (y - 4 + 2 * i) * row_bytes;
            *sums[i] += unlikeness(&probe, 2 * row_bytes);
        }
    }
    return across > 1.05 * fmax(before, after);
}

size_t layout_frame_rows(const uint8_t *bytes, size_t length, size_t row_bytes, size_t total_rows)
{
    size_t fewest = row_bytes / 10 > FEWEST_ROWS ? row_bytes / 10 : FEWEST_ROWS;
    size_t most = length / row_bytes < 3 * row_bytes ? length / row_bytes : 3 * row_bytes;
    if (fewest > most)
        return 0;
    AUTO_PROBE struct probe study = probe_new(bytes, length - 3 * row_bytes, STUDY_WORDS);
    double neighbours = dip(&study, 2 * row_bytes, ASIDE);

    /* Whole frames need only be somewhat alike, since the scene may move. */
    for (size_t rows = fewest; rows <= most; rows++)
        if (total_rows % rows == 0 && has_seams(bytes, length, row_bytes, rows) &&
            frame_dip(bytes, length, row_bytes, rows, STUDY_WORDS) > neighbours / 8)
            return rows;

    /* A clip that was cut short has no such help from its length. */
    size_t best = 0;
    double deepest = neighbours / 2;
    for (size_t rows = fewest; rows <= most && (!best || rows < best + best / 2); rows++) {
        double depth = frame_dip(bytes, length, row_bytes, rows, GLANCE_WORDS);
        if (depth > deepest && has_seams(bytes, length, row_bytes, rows)) {
            deepest = depth;
            best = rows;
        }
    }
    return best;
}
