#include "doctor/datalines_score.h"

#include <math.h>
#include <stdlib.h>

enum {
    STANDARD_ERRORS = 4,
};

/* A wiring as tables for the two bytes of a word. */
struct undoing {
    uint16_t low[256], high[256];
    uint16_t lost;
    uint16_t shorted[2]; /* by clock */
    bool winner;
};

/* A word as the sensor may have sent it: the unknown bits are 0 in `known`. */
struct sent {
    unsigned known, unknown;
};

static struct undoing undoing_of(const struct bus_sample *sample, const struct wiring *wiring)
{
    struct undoing undoing = {.winner = wiring->winner};
    for (unsigned clock = 0; clock < sample->clocks; clock++)
        for (unsigned line = 0; line < sample->lines; line++) {
            unsigned bit = 1U << sample->place[clock][line];
            if (wiring->shorted >> line & 1)
                undoing.shorted[clock] |= bit;
            if (wiring->arrives_on[line] == NO_LINE) {
                undoing.lost |= bit;
                continue;
            }
            unsigned from = sample->place[clock][wiring->arrives_on[line]];
            for (unsigned byte = 0; byte < 256; byte++)
                if (byte >> from % 8 & 1)
                    (from < 8 ? undoing.low : undoing.high)[byte] |= bit;
        }
    return undoing;
}

static inline struct sent undo(const struct undoing *undoing, uint16_t word)
{
    unsigned unknown = undoing->lost;
    for (size_t clock = 0; undoing->shorted[0] && clock < 2; clock++)
        if (((word & undoing->shorted[clock]) != 0) == undoing->winner)
            unknown |= undoing->shorted[clock];
    return (struct sent){(undoing->low[word & 255] | undoing->high[word >> 8]) & ~unknown, unknown};
}

static inline unsigned least_step(struct bit_field field, struct sent left, struct sent right)
{
    int step = (int)field_of(field, left.known) - (int)field_of(field, right.known);
    unsigned least = abs(step);
    if (!(left.unknown | right.unknown))
        return least;
    unsigned left_free = field_of(field, left.unknown);
    unsigned right_free = field_of(field, right.unknown);
    /* Each loop runs through the subsets of the free bits. */
    for (unsigned a = left_free;; a = (a - 1) & left_free) {
        for (unsigned b = right_free;; b = (b - 1) & right_free) {
            unsigned size = abs(step + (int)a - (int)b);
            least = size < least ? size : least;
            if (!b)
                break;
        }
        if (!a)
            return least;
    }
}

static size_t same_parity(size_t place, size_t choice, size_t places)
{
    return places < 2 ? place : choice % (places / 2) * 2 + place % 2;
}

static inline struct neighbours pair_at(const struct bus_sample *sample, size_t i,
                                        enum pairing pairing)
{
    if (pairing != STRANGERS)
        return sample->pairs[i];
    /* A scattered place, but of the same colour: the row and the column keep their parity. */
    uint32_t scatter = (uint32_t)i * 2654435761U;
    size_t row = same_parity(i / sample->per_row, scatter >> 18, sample->count / sample->per_row);
    size_t column = same_parity(i % sample->per_row, scatter >> 4, sample->per_row);
    return (struct neighbours){sample->pairs[i].left,
                               sample->pairs[row * sample->per_row + column].right};
}

/* Up to this a step is noise or shading; beyond it, an edge. */
static unsigned small_step(struct bit_field field)
{
    return field.bits > 6 ? 1U << (field.bits - 6) : 1;
}

/*
 * The cost of a step is log(1 + (step / knee)^2): a square for noise, so that gaps in the histogram
 * favour no exchange, and slow for edges, so that they drown nothing. Summing logarithms is
 * multiplying, which saves taking one for each pair.
 */
static double strip_cost(const struct bus_sample *sample, const struct undoing *undoing,
                         enum pairing pairing, size_t first, size_t end)
{
    double per_knee =
        (pairing == NEIGHBOURS_BROADLY ? 0.25 : 1) / fmax(2, small_step(sample->fields[0]));
    double cost = 0;
    double product = 1;
    for (size_t i = first; i < end; i++) {
        struct neighbours pair = pair_at(sample, i, pairing);
        struct sent left = undo(undoing, pair.left);
        struct sent right = undo(undoing, pair.right);
        for (unsigned f = 0; f < sample->field_count; f++) {
            double step = least_step(sample->fields[f], left, right) * per_knee;
            product *= 1 + step * step;
        }
        if (product > 1e200) {
            cost += log(product);
            product = 1;
        }
    }
    return (cost + log(product)) / (end - first);
}

void roughness_of(const struct bus_sample *sample, const struct wiring *wiring,
                  enum pairing pairing, struct roughness *roughness)
{
    struct undoing undoing = undoing_of(sample, wiring);
    roughness->mean = 0;
    for (size_t i = 0; i < STRIPS; i++) {
        roughness->strips[i] = strip_cost(sample, &undoing, pairing, sample->count * i / STRIPS,
                                          sample->count * (i + 1) / STRIPS);
        roughness->mean += roughness->strips[i] / STRIPS;
    }
}

bool clearly_smoother(const struct roughness *one, const struct roughness *other)
{
    double lead = other->mean - one->mean;
    double squares = 0;
    for (size_t i = 0; i < STRIPS; i++)
        squares += pow(other->strips[i] - one->strips[i] - lead, 2);
    return lead > 1e-9 + STANDARD_ERRORS * sqrt(squares) / STRIPS;
}

static bool is_mended(const struct bus_sample *sample, unsigned index, struct sent left,
                      struct sent right, const struct undoing *as_read, struct neighbours pair)
{
    struct bit_field field = sample->fields[index];
    unsigned one = field_of(field, undo(as_read, pair.left).known);
    unsigned other = field_of(field, undo(as_read, pair.right).known);
    /* Black beside clipped white is an edge, though it looks like a count that wraps round. */
    unsigned white = field_of(field, ~as_read->lost);
    if (index == 0 && field.bits >= 8 && (one == white || other == white))
        return false;
    unsigned jump = abs((int)one - (int)other);
    unsigned least = least_step(field, left, right);
    return jump >= 2 && least <= (small_step(field) + 1) / 2 && 2 * least <= jump;
}

size_t mended_jumps(const struct bus_sample *sample, const struct wiring *wiring)
{
    struct undoing undoing = undoing_of(sample, wiring);
    struct undoing as_read = undoing;
    as_read.shorted[0] = as_read.shorted[1] = 0;
    size_t mended = 0;
    for (size_t i = 0; i < sample->count; i++) {
        struct neighbours pair = sample->pairs[i];
        struct sent left = undo(&undoing, pair.left);
        struct sent right = undo(&undoing, pair.right);
        for (unsigned f = 0; f < sample->field_count; f++)
            mended += is_mended(sample, f, left, right, &as_read, pair);
    }
    return mended;
}

bool shortened_steps_are_small(const struct bus_sample *sample, const struct wiring *wiring)
{
    struct undoing undoing = undoing_of(sample, wiring);
    size_t shortened = 0;
    size_t small = 0;
    for (size_t i = 0; i < sample->count; i++) {
        struct neighbours pair = sample->pairs[i];
        struct sent left = undo(&undoing, pair.left);
        struct sent right = undo(&undoing, pair.right);
        for (unsigned f = 0; f < sample->field_count; f++) {
            struct bit_field field = sample->fields[f];
            unsigned step = least_step(field, left, right);
            if (step <
                least_step(field, (struct sent){pair.left, 0}, (struct sent){pair.right, 0})) {
                shortened++;
                small += step <= 1U << (field.bits - 4);
            }
        }
    }
    return 2 * small > shortened;
}

unsigned shades_in(const struct bus_sample *sample, const struct wiring *wiring)
{
    struct undoing undoing = undoing_of(sample, wiring);
    struct bit_field field = sample->fields[sample->format->family == FAMILY_RGB ? GREEN : 0];
    size_t counts[SHADES] = {0};
    size_t total = 0;
    /* Every second row and column, which is one colour of a Bayer frame. */
    for (size_t row = 0; row < sample->count; row += 2 * sample->per_row)
        for (size_t x = 0; x < sample->per_row; x += 2, total++) {
            unsigned value = field_of(field, undo(&undoing, sample->pairs[row + x].left).known);
            counts[value * SHADES >> field.bits]++;
        }
    unsigned shades = 0;
    for (size_t i = 0; i < SHADES; i++)
        shades += counts[i] > total / 500;
    return shades;
}

bool padding_is_still(const struct bus_sample *sample, const struct wiring *wiring)
{
    struct undoing undoing = undoing_of(sample, wiring);
    return !(undo(&undoing, sample->varying_bits).known & sample->padding);
}
