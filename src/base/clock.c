#include "base/clock.h"

#include "base/interrupt.h"

#include <math.h>
#include <time.h>

/* Bounds the wait when a signal lands between the check and the sleep. */
static const double longest_nap = 0.1;

double clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Sleeps part of the way to `deadline`. Returns false when it has passed. */
static bool nap_towards(double deadline)
{
    double left = deadline - clock_now();
    if (!(left > 0))
        return false;
    const struct timespec nap = {.tv_nsec = (long)ceil(fmin(left, longest_nap) * 1e9)};
    nanosleep(&nap, NULL);
    return true;
}

void clock_delay(double seconds)
{
    double deadline = clock_now() + seconds;
    while (nap_towards(deadline))
        continue;
}

bool clock_sleep(double seconds, struct error *error)
{
    double deadline = clock_now() + seconds;
    do {
        if (!interrupt_check(error))
            return false;
    } while (nap_towards(deadline));
    return true;
}
