/* The snapshot procedure: from a board to frames whose mode is what the sensor's registers say. */
#ifndef BOARD_SHOOT_H
#define BOARD_SHOOT_H

#include "board/board.h"

struct shoot_request {
    const char *context; /* "a", "b" or "current"; NULL for B where the sensor has contexts */
    /*
     * The user's own writes, made in the context of the shoot; may be NULL. It is called twice:
     * rehearsed, to learn the mode, and again once the stream is on.
     */
    bool (*configure)(void *user, struct sensor *sensor, struct error *error);
    /* May refuse the mode before anything is written; may be NULL. */
    bool (*accept)(void *user, const struct frame_mode *mode, struct error *error);
    void *user;
    long skip;      /* frames to drop first; negative for as many as the profile asks */
    double timeout; /* for each frame; 0 to go by the frame time */
    bool live;      /* someone is watching: a simulator keeps real time */
};

/* Starts as {0}, or with a `source` from board_source(), which it takes over. */
struct shoot {
    struct board *board;
    struct source *source;
    struct frame_mode mode; /* of the frames */
    enum context context;
    double frame_time; /* by the registers; 0 where the profile cannot say */
    double timeout;
    bool live; /* the source keeps its own time, and loses the frames that are not taken */

    struct frame_mode sent; /* by the registers */
    double brightness[2];   /* of the last two frames dropped; 0 where not measured */
    double check_due;       /* when to read the mode again; 0 while the bus is ours */
    bool checks_each_frame;
    bool shares_when_late;     /* the bus is let go while a frame keeps us waiting */
    enum context context_left; /* when the bus was last let go */
    unsigned claimed;          /* the address whose frames are ours, or 0 */
    bool switched;
    uint32_t context_found;
};

/*
 * Goes as far as the first valid frame. In a dry run it only sets `mode`, and there are no frames.
 * Whatever the result, call shoot_end().
 */
MUST_CHECK bool shoot_begin(struct shoot *shoot, struct board *board,
                            const struct shoot_request *request, struct error *error);

/*
 * Between the caller's last look at the registers and the first frame. For a `clip`, or a slow or
 * late frame, other processes may use the bus from here on, and shoot_next() fails once they change
 * the size, the format or the context.
 */
MUST_CHECK bool shoot_roll(struct shoot *shoot, bool clip, struct error *error);

/* The frame's bytes last until the next call. */
MUST_CHECK bool shoot_next(struct shoot *shoot, struct frame *frame, struct error *error);

/*
 * Puts the context back and closes the source. `succeeded` is the result so far: when it is false,
 * `error` is kept, and added to if this fails too. Gives the result of the whole.
 */
MUST_CHECK bool shoot_end(struct shoot *shoot, bool succeeded, struct error *error);

#endif
