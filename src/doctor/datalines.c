/*
 * Stuck, shorted and shifted lines lose bits, and show first in what the lines do: one is idle, or
 * two are twins. Scenes do that too, so the jumps that lost bits leave must be there as well.
 * Exchanges and reversal lose nothing, so each is undone in turn and the smoothest result kept.
 */
#include "doctor/datalines.h"

#include "doctor/datalines_score.h"
#include "image/colour.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    FEWEST_PAIRS = 16 * STRIPS,
    FEWEST_JUMPS = 16,
    FEWEST_SHADES = 5,
    MOST_ORDERS = MOST_LINES * (MOST_LINES - 1) / 2 + 2,
};

struct guess {
    enum lines_fault fault;
    unsigned lines; /* as a set */
    int shift;
    struct wiring wiring;
    struct roughness roughness;
};

static unsigned count_of(unsigned lines)
{
    return __builtin_popcount(lines);
}

static unsigned all_lines(const struct bus_sample *sample)
{
    return (1U << sample->lines) - 1;
}

/* For a fault and its lines, where the sensor's `line` arrives. */
static int arrival(const struct bus_sample *sample, const struct guess *guess, int line)
{
    int lines = (int)sample->lines;
    bool named = guess->lines >> line & 1;
    switch (guess->fault) {
    case LINES_STUCK:
        return named ? NO_LINE : line;
    case LINES_SWAPPED:
        return named ? __builtin_ctz(guess->lines ^ 1U << line) : line;
    case LINES_REVERSED:
        return lines - 1 - line;
    case LINES_SHIFTED:
        return line + guess->shift < 0 || line + guess->shift >= lines ? NO_LINE
                                                                       : line + guess->shift;
    default:
        return line;
    }
}

static struct guess scored(const struct bus_sample *sample, struct guess guess)
{
    for (int line = 0; line < (int)sample->lines; line++)
        guess.wiring.arrives_on[line] = arrival(sample, &guess, line);
    roughness_of(sample, &guess.wiring, NEIGHBOURS, &guess.roughness);
    return guess;
}

static struct guess guess_at(const struct bus_sample *sample, enum lines_fault fault,
                             unsigned lines)
{
    return scored(sample, (struct guess){.fault = fault, .lines = lines});
}

static bool leaves_jumps(const struct bus_sample *sample, const struct guess *guess)
{
    /* With so few levels to a colour, some of the scene's own edges pass for such jumps. */
    size_t by_chance = sample->format->family == FAMILY_RGB ? sample->count / 500 : 0;
    return mended_jumps(sample, &guess->wiring) >= FEWEST_JUMPS + by_chance;
}

/*
 * In flat scenes and noise, neighbours are no more alike than strangers. Print and weaves have two
 * shades, which some wrong wiring always brings closer together.
 */
static bool shows_a_picture(const struct bus_sample *sample, const struct guess *guess)
{
    struct wiring straight = {0};
    for (int line = 0; line < MOST_LINES; line++)
        straight.arrives_on[line] = line;
    bool loses_shades = guess->fault == LINES_SHORTED || guess->fault == LINES_SHIFTED;
    if (shades_in(sample, &guess->wiring) < FEWEST_SHADES &&
        (!loses_shades || shades_in(sample, &straight) < FEWEST_SHADES))
        return false;
    struct roughness strangers;
    roughness_of(sample, &guess->wiring, STRANGERS, &strangers);
    return guess->roughness.mean < 0.8 * strangers.mean;
}

/* Eight bits scaled to more leave the low ones a function of the high ones, in no set way. */
static bool may_be_scaled_up(const struct bus_sample *sample)
{
    return sample->fields[0].bits > 8 && sample->different_words <= 256;
}

/*
 * Disorder can shorten most steps of a steep ramp, or of levels that lie far apart, at the price of
 * a few long ones. A true order wins however steps are weighed.
 */
static bool beats_straight_wiring(const struct bus_sample *sample, const struct guess *guess)
{
    struct guess straight = guess_at(sample, LINES_HEALTHY, 0);
    if (!shortened_steps_are_small(sample, &guess->wiring))
        return false;
    if (guess->roughness.mean < 0.75 * straight.roughness.mean)
        return true;
    struct roughness undone;
    roughness_of(sample, &guess->wiring, NEIGHBOURS_BROADLY, &undone);
    roughness_of(sample, &straight.wiring, NEIGHBOURS_BROADLY, &straight.roughness);
    bool has_gaps =
        may_be_scaled_up(sample) || (sample->field_count == 1 && sample->different_words <= 128);
    return !has_gaps && undone.mean < straight.roughness.mean;
}

/* The share of pixels with a field from `least` to `most`. */
static double share_within(const struct bus_sample *sample, unsigned field, unsigned least,
                           unsigned most)
{
    size_t count = 0;
    for (size_t i = 0; i < sample->count; i++) {
        unsigned value = field_of(sample->fields[field], sample->pairs[i].left);
        count += value >= least && value <= most;
    }
    return (double)count / sample->count;
}

/* A bus shifted down gives a smooth, dim picture, so only its levels tell it from a dark scene. */
static bool levels_are_shifted_down(const struct bus_sample *sample, unsigned by)
{
    if (sample->idle_high)
        return false; /* a bright scene gives the same levels */
    if (sample->format->family == FAMILY_YCBCR)
        return share_within(sample, 1, (NO_CHROMA - 40) >> by, (NO_CHROMA + 40) >> by) > 0.5 &&
               share_within(sample, 1, 0, 240 >> by) > 0.99;
    if (sample->format->packing == PACKING_8_PLUS_2)
        return (sample->varying_bits & 3) == 3U >> by;
    /* Highlights clip short of full scale, and shades lead up to them. */
    unsigned white = all_lines(sample) >> by;
    double clipped = share_within(sample, 0, white, white);
    return clipped > 0.0005 && clipped > share_within(sample, 0, white - 1, white - 1) &&
           share_within(sample, 0, white * 3 / 4, white * 7 / 8) > 0.001;
}

/* How far the bus would be shifted to leave just the idle lines empty; 0 if no shift would. */
static int shift_that_fits(const struct bus_sample *sample)
{
    int by = (int)count_of(sample->idle);
    if (by > 2 || (sample->idle_high && sample->idle_high != sample->idle))
        return 0;
    if (sample->idle == (1U << by) - 1)
        return by;
    return sample->idle == (all_lines(sample) & ~(all_lines(sample) >> by)) ? -by : 0;
}

static bool shift_beats(const struct bus_sample *sample, const struct guess *shifted,
                        const struct guess *stuck)
{
    if (!padding_is_still(sample, &shifted->wiring))
        return false;
    if (!padding_is_still(sample, &stuck->wiring))
        return true;
    /* A shift carries the bits of one colour into the next. */
    if (sample->format->family == FAMILY_RGB)
        return shifted->roughness.mean < 0.8 * stuck->roughness.mean &&
               (shifted->shift < 0 || leaves_jumps(sample, shifted));
    if (shifted->shift > 0)
        return leaves_jumps(sample, shifted);
    return (sample->format->family == FAMILY_YCBCR || !leaves_jumps(sample, stuck)) &&
           levels_are_shifted_down(sample, -shifted->shift);
}

static bool explain_idle(const struct bus_sample *sample, struct guess *guess)
{
    *guess = guess_at(sample, LINES_STUCK, sample->idle);
    int shift = shift_that_fits(sample);
    if (shift) {
        struct guess shifted = scored(
            sample, (struct guess){.fault = LINES_SHIFTED, .lines = sample->idle, .shift = shift});
        if (shift_beats(sample, &shifted, guess)) {
            *guess = shifted;
            return true;
        }
    }
    return count_of(sample->idle) == 1 && padding_is_still(sample, &guess->wiring) &&
           leaves_jumps(sample, guess);
}

static bool explain_twins(const struct bus_sample *sample, struct guess *guess)
{
    struct guess shorted = {.fault = LINES_SHORTED, .lines = sample->twins};
    shorted.wiring.shorted = sample->twins;
    struct guess low_wins = scored(sample, shorted);
    shorted.wiring.winner = true;
    struct guess high_wins = scored(sample, shorted);
    *guess = low_wins.roughness.mean < high_wins.roughness.mean ? low_wins : high_wins;
    return leaves_jumps(sample, &low_wins) || leaves_jumps(sample, &high_wins);
}

/* Finds the one fault that loses bits and accounts for all the idle and twin lines. */
static bool explain_loss(const struct bus_sample *sample, struct guess *guess)
{
    if (sample->idle)
        return !sample->twins && count_of(sample->idle) <= 2 && explain_idle(sample, guess);
    return count_of(sample->twins) == 2 && !may_be_scaled_up(sample) &&
           explain_twins(sample, guess);
}

/* The orders of the lines that leave the format's constant bits constant. */
struct orders {
    struct guess guesses[MOST_ORDERS];
    size_t count;
};

static void try_order(const struct bus_sample *sample, enum lines_fault fault, unsigned lines,
                      struct orders *orders)
{
    struct guess guess = guess_at(sample, fault, lines);
    if (padding_is_still(sample, &guess.wiring))
        orders->guesses[orders->count++] = guess;
}

static int by_roughness(const void *one, const void *other)
{
    double a = ((const struct guess *)one)->roughness.mean;
    double b = ((const struct guess *)other)->roughness.mean;
    return (a > b) - (a < b);
}

static void rank_orders(const struct bus_sample *sample, struct orders *orders)
{
    try_order(sample, LINES_HEALTHY, 0, orders);
    try_order(sample, LINES_REVERSED, all_lines(sample), orders);
    for (unsigned upper = 1; upper < sample->lines; upper++)
        for (unsigned lower = 0; lower < upper; lower++)
            try_order(sample, LINES_SWAPPED, 1U << upper | 1U << lower, orders);
    qsort(orders->guesses, orders->count, sizeof *orders->guesses, by_roughness);
}

/* The first order that the best is not clearly ahead of, or NULL. */
static const struct guess *rival_of_best(const struct orders *orders)
{
    for (size_t i = 1; i < orders->count; i++)
        if (!clearly_smoother(&orders->guesses[0].roughness, &orders->guesses[i].roughness))
            return &orders->guesses[i];
    return NULL;
}

/* A dark scene with its idle top line exchanged for another looks much like a stuck line. */
static bool loss_beats_orders(const struct bus_sample *sample, const struct guess *loss,
                              const struct orders *orders)
{
    const struct guess *best = &orders->guesses[0];
    if (!orders->count || best->fault == LINES_HEALTHY)
        return true;
    if (loss->fault == LINES_SHIFTED && loss->shift < 0)
        return true; /* undoing it doubles every step, so its roughness does not compare */
    bool moves_top_line = best->lines >> (sample->lines - 1);
    return loss->roughness.mean < (moves_top_line ? 0.97 : 1) * best->roughness.mean;
}

static void conclude(struct lines_verdict *verdict, enum lines_fault fault, const char *evidence)
{
    verdict->fault = fault;
    snprintf(verdict->evidence, sizeof verdict->evidence, "%s", evidence);
}

static void name_fault(const struct bus_sample *sample, const struct guess *guess,
                       struct lines_verdict *verdict)
{
    verdict->fault = guess->fault;
    verdict->shift = guess->shift;
    verdict->high = sample->idle_high & guess->lines;
    for (unsigned line = 0; line < sample->lines; line++)
        if (guess->lines >> line & 1)
            verdict->lines[verdict->count++] = line;
    if (guess->fault == LINES_SWAPPED || guess->fault == LINES_REVERSED) {
        double as_it_came = guess_at(sample, LINES_HEALTHY, 0).roughness.mean;
        snprintf(verdict->evidence, sizeof verdict->evidence,
                 "undoing that takes the picture's roughness from %.3f to %.3f, and no other order "
                 "of the lines does as well",
                 as_it_came, guess->roughness.mean);
        return;
    }
    snprintf(verdict->evidence, sizeof verdict->evidence, "%s in %zu pixels, and %s",
             guess->fault == LINES_SHORTED ? "they never differ" : "there is no change",
             sample->count,
             guess->shift < 0 ? "the levels fit a shift rather than a dark scene"
                              : "the picture jumps where the lost bits should change");
}

static void judge_orders(const struct bus_sample *sample, const struct orders *orders,
                         struct lines_verdict *verdict)
{
    const struct guess *best = &orders->guesses[0];
    if (!orders->count)
        conclude(verdict, LINES_CANNOT_TELL,
                 "bits that this format leaves constant are changing; check the format");
    else if (!shows_a_picture(sample, best))
        conclude(verdict, LINES_CANNOT_TELL, "the scene is too flat, too dark or too noisy");
    else if (sample->idle || sample->twins)
        conclude(verdict, LINES_CANNOT_TELL,
                 "some lines never change, or never differ, which a dark scene or samples of "
                 "fewer bits would explain as well as a fault");
    else if (rival_of_best(orders) ||
             (best->fault != LINES_HEALTHY && !beats_straight_wiring(sample, best)))
        conclude(verdict, LINES_CANNOT_TELL,
                 "more than one order of the lines fits, as when noise hides the lowest bits");
    else if (best->fault == LINES_HEALTHY)
        conclude(verdict, LINES_HEALTHY,
                 "every line changes on its own, and no other order gives as smooth a picture");
    else
        name_fault(sample, best, verdict);
}

void datalines_examine(const struct frame *frame, struct lines_verdict *verdict)
{
    *verdict = (struct lines_verdict){0};
    CLEANUP(bus_sample_free) struct bus_sample sample;
    bus_sample_take(frame, &sample);
    if (sample.count < FEWEST_PAIRS) {
        conclude(verdict, LINES_CANNOT_TELL, "the frame is too small");
        return;
    }
    if (!bus_sample_is_varied(&sample)) {
        conclude(verdict, LINES_CANNOT_TELL, "the picture has too few different values");
        return;
    }
    AUTO_FREE struct orders *orders = xcalloc(1, sizeof *orders);
    rank_orders(&sample, orders);
    struct guess loss;
    if (explain_loss(&sample, &loss) && loss_beats_orders(&sample, &loss, orders) &&
        shows_a_picture(&sample, &loss))
        name_fault(&sample, &loss, verdict);
    else
        judge_orders(&sample, orders, verdict);
}
