/* What the port sends, by the registers. */
#include "profile/reading.h"

#include <math.h>

static bool eval_fact(const struct scope *scope, enum fact fact, double *value, struct error *error)
{
    return expr_eval_or(scope->profile->facts[fact], 0, scope, value, error);
}

static bool eval_flag(const struct scope *scope, enum fact fact, bool *flag, struct error *error)
{
    double value;
    if (!eval_fact(scope, fact, &value, error))
        return false;
    *flag = value != 0;
    return true;
}

static bool eval_count(const struct scope *scope, enum fact fact, const char *what, unsigned *count,
                       struct error *error)
{
    double value;
    if (!eval_fact(scope, fact, &value, error))
        return false;
    if (value < 0 || value > LONGEST_FRAME_SIDE)
        return fail(error, STATUS_CAPTURE, "%s would be %g", what, value);
    *count = (unsigned)floor(value + 1e-9);
    return true;
}

static bool read_format(const struct scope *scope, struct frame_mode *mode, struct error *error)
{
    struct reading reading;
    if (!control_read(profile_control(scope->profile, "format"), scope, &reading, error))
        return false;
    if (!reading.choice)
        return fail(error, STATUS_CAPTURE,
                    "the sensor's registers select no known pixel format\nset format to one");
    mode->format = pixel_format_find(reading.choice->name, error);
    return mode->format != NULL;
}

bool output_mode(const struct scope *scope, struct frame_mode *mode, struct error *error)
{
    const struct profile *profile = scope->profile;
    if (!profile_control(profile, "format") || !profile->facts[FACT_WIDTH] ||
        !profile->facts[FACT_HEIGHT])
        return profile_check_not_raw(profile, "tell what the sensor sends", error) &&
               fail(error, STATUS_CAPTURE,
                    "%s does not say what the sensor sends\n"
                    "to capture, it needs a format control, and width and height under output",
                    profile->identity.path);
    *mode = (struct frame_mode){0};
    bool codes = false;
    bool good = read_format(scope, mode, error) &&
                eval_count(scope, FACT_WIDTH, "the frame's width", &mode->width, error) &&
                eval_count(scope, FACT_HEIGHT, "the frame's height", &mode->height, error) &&
                eval_count(scope, FACT_TOP, "the leading rows", &mode->top, error) &&
                eval_count(scope, FACT_LEFT, "the leading columns", &mode->left, error) &&
                eval_count(scope, FACT_REPEAT, "the pixel repeat", &mode->repeat, error) &&
                eval_flag(scope, FACT_FULL_RANGE, &mode->full_range, error) &&
                eval_flag(scope, FACT_PROCESSED, &mode->processed, error) &&
                eval_flag(scope, FACT_CODES, &codes, error) &&
                eval_fact(scope, FACT_BLACK_LEVEL, &mode->black_level, error);
    mode->codes = codes ? profile->code_family : CODES_NONE;
    if (good && frame_mode_check(mode, error))
        return true;
    if (error->status == STATUS_USAGE)
        error->status = STATUS_CAPTURE;
    return false;
}

bool output_silences(const struct scope *scope, struct text *reasons, struct error *error)
{
    for (size_t i = 0; i < scope->profile->silence_count; i++) {
        const struct reason *reason = &scope->profile->silences[i];
        double holds;
        if (!expr_eval(reason->when, scope, &holds, error))
            return false;
        if (holds == 0)
            continue;
        if (reasons->length)
            text_add(reasons, "\n");
        if (!message_render(&reason->says, scope, reasons, error))
            return false;
    }
    return true;
}

bool output_frame_time(const struct scope *scope, double *seconds, struct error *error)
{
    const struct control *control = profile_control(scope->profile, "frame_time");
    return expr_eval_or(control ? control->expr : NULL, 0, scope, seconds, error);
}
