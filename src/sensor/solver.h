/* The one solver: finds the legal setting that brings a control's number closest to a request. */
#ifndef SENSOR_SOLVER_H
#define SENSOR_SOLVER_H

#include "sensor/trial.h"

struct solution {
    bool found;     /* else no setting at all is legal */
    bool bracketed; /* legal settings give results on both sides of the request, or one meets it */
    bool any_below, any_above; /* some search had a legal result on that side */
    bool hindered;             /* a rule stood in the way, so fewer rules might do better */
    double reached;
    const struct search *search;
    struct bits bits[MOST_FREEDOMS];
    uint32_t values[MOST_FREEDOMS];
};

/*
 * Goes through the part's searches until one brackets `wanted`. An infinite `wanted` finds that end
 * of the reachable range. Fails only when a read or the profile's arithmetic does.
 */
MUST_CHECK bool solve(const struct problem *problem, double wanted, struct solution *solution,
                      struct error *error);

/* Appends the words of the first of the problem's rules that a solution breaks, if any. */
MUST_CHECK bool solution_breach(const struct problem *problem, const struct solution *solution,
                                struct text *words, struct error *error);

/* Whether two results are the same but for rounding. */
bool same_result(double a, double b);

#endif
