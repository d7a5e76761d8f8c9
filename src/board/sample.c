#include "board/sample.h"

enum {
    FRAMES_FOR_RATE = 10
};

static bool measure(struct shoot *shoot, int frames, struct sample *sample, struct error *error)
{
    struct frame frame;
    if (!shoot_roll(shoot, false, error) || !shoot_next(shoot, &frame, error))
        return false;
    double start = frame.time;
    for (int i = 1; i < frames; i++) {
        if (!shoot_next(shoot, &frame, error))
            return false;
        sample->dropped += frame.lost;
    }
    if (frame.time > start)
        sample->fps = (frames - 1 + (double)sample->dropped) / (frame.time - start);
    frame_measure(&frame, &sample->stats);
    return true;
}

bool sample_take(struct board *board, const struct shoot_request *request, bool with_rate,
                 struct sample *sample, struct error *error)
{
    *sample = (struct sample){0};
    struct shoot shoot = {0};
    bool taken = shoot_begin(&shoot, board, request, error) &&
                 measure(&shoot, with_rate ? FRAMES_FOR_RATE : 1, sample, error);
    return shoot_end(&shoot, taken, error);
}

bool sample_variable(const struct sample *sample, enum variable variable, double *value,
                     struct error *error)
{
    const double values[VARIABLE_COUNT] = {
        [VARIABLE_FRAME_MEAN] = sample->stats.mean,
        [VARIABLE_FRAME_STDDEV] = sample->stats.stddev,
        [VARIABLE_FRAME_RED] = sample->stats.red,
        [VARIABLE_FRAME_GREEN] = sample->stats.green,
        [VARIABLE_FRAME_BLUE] = sample->stats.blue,
        [VARIABLE_FRAME_CLIPPED] = sample->stats.clipped,
        [VARIABLE_FRAME_SHARPNESS] = sample->stats.sharpness,
        [VARIABLE_FRAME_FPS] = sample->fps,
        [VARIABLE_FRAME_DROPPED] = (double)sample->dropped,
    };
    if (variable >= VARIABLE_PIN_RESET)
        return fail(error, STATUS_USAGE, "only a profile's simulator section can see the pins");
    if (variable == VARIABLE_FRAME_FPS && sample->fps == 0)
        return fail(error, STATUS_CAPTURE,
                    "frames from a file have no times, so frame.fps is unknown");
    *value = values[variable];
    return true;
}
