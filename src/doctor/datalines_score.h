/* How well a guess at the wiring explains a sample: a true one leaves neighbours alike. */
#ifndef DOCTOR_DATALINES_SCORE_H
#define DOCTOR_DATALINES_SCORE_H

#include "doctor/datalines_sample.h"

enum {
    NO_LINE = -1,
    STRIPS = 128,
    SHADES = 16,
};

struct wiring {
    int arrives_on[MOST_LINES]; /* for each of the sensor's lines; NO_LINE if its bit is lost */
    unsigned shorted;           /* two lines, whose bits are lost whenever they read... */
    bool winner;                /* ...the level that wins between them */
};

/* The mean cost of the steps between neighbours, with lost bits taken at their best. */
struct roughness {
    double mean;
    double strips[STRIPS]; /* the same for each part of the frame */
};

enum pairing {
    NEIGHBOURS,
    NEIGHBOURS_BROADLY, /* with long steps weighing more */
    STRANGERS,          /* pixels far apart: the control, which shows what chance alone gives */
};

void roughness_of(const struct bus_sample *sample, const struct wiring *wiring,
                  enum pairing pairing, struct roughness *roughness);

/* Whether the lead is too steady over the strips to be chance. */
bool clearly_smoother(const struct roughness *one, const struct roughness *other);

/*
 * Counts the jumps that a lost bit would turn into small steps, as when 127 is next to 0. A line
 * that is still because the scene is dark leaves none.
 */
size_t mended_jumps(const struct bus_sample *sample, const struct wiring *wiring);

/* Undoing a true fault turns jumps into shading; a false one only makes some edges lower. */
bool shortened_steps_are_small(const struct bus_sample *sample, const struct wiring *wiring);

/* How many of SHADES equal parts of the range one colour reaches, once the wiring is undone. */
unsigned shades_in(const struct bus_sample *sample, const struct wiring *wiring);

/* Whether the bits that the format leaves constant are so, once the wiring is undone. */
bool padding_is_still(const struct bus_sample *sample, const struct wiring *wiring);

#endif
