/* What snapshot and decode share: the way from frames, one or many, to files and the terminal. */
#ifndef CLI_CLIP_H
#define CLI_CLIP_H

#include "cli/session.h"
#include "image/recorder.h"

#define CLIP_OPTIONS                                                                           \
    (TAKES(OPTION_OUTPUT) | TAKES(OPTION_AS) | TAKES(OPTION_QUALITY) | TAKES(OPTION_DEVELOP) | \
     TAKES(OPTION_COUNT_FRAMES) | TAKES(OPTION_SKIP) | TAKES(OPTION_TIMEOUT) |                 \
     TAKES(OPTION_STATS) | TAKES(OPTION_PREVIEW))
#define CLIP_KINDS_HELP "jpeg, png, dng, raw, y4m or mjpeg; else by the name's ending"

/* Where a clip's frames come from. */
struct feed {
    bool (*next)(void *user, struct frame *frame, struct error *error);
    void *user;
    const struct source *source;
    bool live;  /* it will not wait, so a frame that finds the encoders busy is dropped */
    bool saved; /* it is a file with a sidecar, so it was cut into frames before */
};

/* Starts as {0}. */
struct clip {
    struct session *session;
    const struct invocation *invocation;
    struct destination destination; /* its path is NULL without -o */
    struct recording recording;
    struct json_object *sidecar; /* the command adds what it knows; see board/sidecar.h */
    long count;                  /* of frames to take; 0 for all that come */
    long skip;                   /* negative when not given */
    double timeout;              /* 0 when not given */

    struct recorder *recorder;
    struct viewer *viewer;
    bool running;
    unsigned long taken, lost, unencoded;
    double first_time, last_time; /* the frames' own */
    unsigned long periods;        /* between those two */
    double progress_due;          /* 0 where no progress is shown */
    int progress_width;           /* of the line that is on the screen */
};

/* Takes CLIP_OPTIONS, and touches nothing. Whatever the result, call clip_finish(). */
MUST_CHECK bool clip_parse(struct clip *clip, struct session *session,
                           const struct invocation *invocation, struct error *error);

/* Whether the output can hold frames of this mode. */
MUST_CHECK bool clip_accepts(const struct clip *clip, const struct frame_mode *mode,
                             struct error *error);

/* Before clip_run(); in a dry run, in its place. */
void clip_set_mode(struct clip *clip, const struct frame_mode *mode);

/* Opens the output, which may not be `input`: a path, "-" or NULL. */
MUST_CHECK bool clip_open(struct clip *clip, const char *input, struct error *error);

/* Takes the frames. */
MUST_CHECK bool clip_run(struct clip *clip, const struct feed *feed, struct error *error);

/*
 * Closes the output, keeping the frames that are complete, and fills in the result. `succeeded`
 * and `error` are the outcome so far. Gives that of the whole, in which a closed pipe, and a
 * signal after --count 0, are good ends.
 */
MUST_CHECK bool clip_finish(struct clip *clip, bool succeeded, struct json_object *result,
                            struct error *error);

/* What was written, from where, at what rate, and the statistics. */
void show_clip(const struct json_object *result, struct screen *screen);

#endif
