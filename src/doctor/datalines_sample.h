/* Pairs of neighbouring pixels from all over a frame, and what each line does in them. */
#ifndef DOCTOR_DATALINES_SAMPLE_H
#define DOCTOR_DATALINES_SAMPLE_H

#include "doctor/datalines.h"

/* Two pixels of one colour, each as a word with every bit that the port sent for it. */
struct neighbours {
    uint16_t left, right;
};

struct bus_sample {
    const struct pixel_format *format;
    unsigned lines;
    unsigned clocks;                   /* that a word takes on the port: 1 or 2 */
    uint8_t place[2][MOST_LINES];      /* by clock and line: the bit of the word */
    struct bit_field fields[CHANNELS]; /* the numbers in a word; for YCbCr, luma and then chroma */
    unsigned field_count;
    uint16_t padding; /* the word's bits that are in no field */

    struct neighbours *pairs;
    size_t count;
    size_t per_row;
    unsigned different_words;

    /* Sets of lines, with D0 as bit 0. */
    unsigned idle;         /* they never change */
    unsigned idle_high;    /* those of them that read 1 */
    unsigned twins;        /* they change, but always as another does */
    uint16_t varying_bits; /* of the word */
};

void bus_sample_take(const struct frame *frame, struct bus_sample *sample);
void bus_sample_free(struct bus_sample *sample);

/* Whether there are many values with many neighbours each, unlike in bars, ramps and blanks. */
bool bus_sample_is_varied(const struct bus_sample *sample);

static inline unsigned field_of(struct bit_field field, unsigned word)
{
    return word >> field.shift & ((1U << field.bits) - 1);
}

#endif
