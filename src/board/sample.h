/* Figures of a fresh frame, for the frame.* names of expressions. */
#ifndef BOARD_SAMPLE_H
#define BOARD_SAMPLE_H

#include "board/shoot.h"
#include "image/stats.h"

struct sample {
    struct frame_stats stats;
    double fps; /* at which the sensor sends, by the frames' time stamps; 0 where they have none */
    unsigned long dropped;
};

/* The rate and the drops take several frames, so they are measured only `with_rate`. */
MUST_CHECK bool sample_take(struct board *board, const struct shoot_request *request,
                            bool with_rate, struct sample *sample, struct error *error);

MUST_CHECK bool sample_variable(const struct sample *sample, enum variable variable, double *value,
                                struct error *error);

#endif
