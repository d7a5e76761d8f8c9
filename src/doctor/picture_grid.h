/* A frame's brightness, cell by cell: all that the checks of light need to keep of it. */
#ifndef DOCTOR_PICTURE_GRID_H
#define DOCTOR_PICTURE_GRID_H

#include "image/format.h"

enum {
    GRID_STRIPS = 16,
    MOST_GRID_BANDS = 160,
};

/* Levels run from black at 0 to white at 255, and are not cut off at either. */
struct grid {
    unsigned bands, band_rows; /* no bands for a picture too small to judge */
    float cells[MOST_GRID_BANDS][GRID_STRIPS];
    double mean;
    double clipped; /* the share of pixels at white */
    double grainy;  /* the share of pixels that their neighbours do not predict exactly */
};

void grid_measure(const struct frame *frame, struct grid *grid);

/* The level that `share` (0 to 1) of the cells lie below. */
double grid_level(const struct grid *grid, double share);

/* The logarithm of a cell, in which a change of light is the same step for dark and bright. */
float grid_log(const struct grid *grid, unsigned band, unsigned strip);

/* The value that `share` (0 to 1) of the values lie below. It sorts them. */
float quantile(float *values, size_t count, double share);

#endif
