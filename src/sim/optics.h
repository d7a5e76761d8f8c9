/* What happens to a picture on its way through lens and sensor. */
#ifndef SIM_OPTICS_H
#define SIM_OPTICS_H

#include "sim/chart.h"

/* The keys of the profile's `simulator` that leave the view as it is. */
struct look {
    double gain[3], saturation;
    bool mirror, flip, negative;
    bool bars;
    unsigned ramp;
    double flat;
};

/* Fills `to` with a part of `from`, averaging in linear light. The edges go on outwards. */
void optics_resample(const struct picture *from, const struct view *view, struct picture *to);

/* Fills `to` with `from`, which has the same size, as it looks. */
void optics_expose(const struct picture *from, const struct look *look, struct picture *to);

/* Multiplies the light of each row by its entry of `gains`. */
void optics_light_rows(struct picture *picture, const double *gains);

bool look_is_pattern(const struct look *look);
void optics_pattern(const struct look *look, unsigned frame_number, struct picture *picture);

/*
 * Replaces the lowest bit of each sample that is not saturated. The result depends on the frame's
 * number alone, not on noise that was there before.
 */
void optics_noise(struct picture *picture, unsigned frame_number);

/* Brightness, from 0 to 255. */
double optics_mean(const struct picture *picture);

#endif
