/* Keeping a number within bounds. */
#ifndef BASE_CLAMP_H
#define BASE_CLAMP_H

#include <math.h>

/* NaN gives `least`. */
static inline double clamp(double value, double least, double most)
{
    return fmin(fmax(value, least), most);
}

#endif
