#include "doctor/picture.h"

#include "doctor/datalines.h"
#include "doctor/picture_checks.h"

#include <stdlib.h>
#include <string.h>

#define BUS_RUNG "data bus"

enum {
    KEPT_GRIDS = 4
};

static const double least_grain = 0.2; /* a sensor's noise touches more of the pixels than this */

struct evidence {
    struct frame last;
    uint8_t *bytes;
    size_t frames;
    size_t alike;                  /* the last so many frames have the same bytes */
    struct grid grids[KEPT_GRIDS]; /* the latest first */
};

struct evidence *evidence_new(void)
{
    return xcalloc(1, sizeof(struct evidence));
}

void evidence_release(struct evidence **evidence)
{
    if (*evidence)
        free((*evidence)->bytes);
    free(*evidence);
}

static bool same_shape(const struct frame_mode *a, const struct frame_mode *b)
{
    return a->format == b->format && frame_bytes(a) == frame_bytes(b) &&
           frame_picture_width(a) == frame_picture_width(b) &&
           frame_picture_height(a) == frame_picture_height(b);
}

void evidence_add(struct evidence *evidence, const struct frame *frame)
{
    size_t size = frame_bytes(&frame->mode);
    if (!evidence->frames || !same_shape(&evidence->last.mode, &frame->mode)) {
        free(evidence->bytes);
        evidence->bytes = xalloc_large(size);
        evidence->frames = 0;
    }
    bool repeated = evidence->frames && memcmp(evidence->bytes, frame->bytes, size) == 0;
    evidence->alike = repeated ? evidence->alike + 1 : 1;
    evidence->frames++;
    memcpy(evidence->bytes, frame->bytes, size);
    evidence->last = *frame;
    evidence->last.bytes = evidence->bytes;
    memmove(&evidence->grids[1], evidence->grids, (KEPT_GRIDS - 1) * sizeof *evidence->grids);
    grid_measure(frame, evidence->grids);
}

const struct frame *evidence_last(const struct evidence *evidence)
{
    return evidence->frames ? &evidence->last : NULL;
}

/* Noise never comes twice alike, but a drawn picture does, such as a test pattern in a file. */
static bool find_frozen(const struct evidence *evidence, const struct picture_facts *facts,
                        struct json_object *diagnosis)
{
    bool stopped = evidence->alike > 2 && evidence->alike < evidence->frames;
    bool noisy = evidence->grids->grainy > least_grain;
    if (evidence->alike < 2 || !(noisy || stopped || facts->live))
        return false;
    diagnosis_finding(diagnosis, PICTURE_RUNG, "frozen",
                      "the receiver hands out an old buffer: restart the capture, and check that "
                      "frame valid and the pixel clock still reach it",
                      "the picture is frozen: the last %zu frames are the same byte for byte, "
                      "which a sensor's noise does not allow",
                      evidence->alike);
    return true;
}

/* Faults that leave the bits without meaning. Gives why the data bus cannot be judged, or NULL. */
static const char *find_unreadable(const struct evidence *evidence, struct json_object *diagnosis)
{
    /* Rows that are an odd number of bytes too long look slipped in turn, so length goes first. */
    if (find_line_length(&evidence->last, diagnosis))
        return "the line length must be right first";
    if (find_slip(&evidence->last, diagnosis))
        return "the bytes must be in step first";
    if (find_black(evidence->grids, &evidence->last.mode, diagnosis))
        return "a black picture does not exercise the lines";
    return NULL;
}

static void conclude(const struct evidence *evidence, const struct picture_facts *facts,
                     struct json_object *diagnosis)
{
    const char *untried = "";
    if (facts->pattern)
        untried = "; a test pattern, so frozen frames, flicker and exposure were not tried";
    else if (evidence->frames == 1)
        untried = "; one frame, so frozen frames and moving exposure were not tried";
    else if (evidence->alike == evidence->frames)
        untried = "; the frames are alike, as those of a test pattern are";
    diagnosis_rung(diagnosis, PICTURE_RUNG, OUTCOME_PASSED, "mean %.0f of 255, %.0f%% white%s",
                   evidence->grids->mean, 100 * evidence->grids->clipped, untried);
}

static void judge_light(const struct evidence *evidence, const struct picture_facts *facts,
                        struct json_object *diagnosis)
{
    const struct grid *grids = evidence->grids;
    size_t count = evidence->frames < KEPT_GRIDS ? evidence->frames : KEPT_GRIDS;
    /* Clipping hides noise, and rolling bands move the mean, so the first finding stands alone. */
    if (!facts->pattern && !find_saturated(grids, diagnosis) &&
        !find_frozen(evidence, facts, diagnosis) &&
        !find_flicker(grids, count, &evidence->last.mode, facts, diagnosis))
        find_moving_exposure(grids, count, diagnosis);
    conclude(evidence, facts, diagnosis);
}

static void leave_bus(const struct picture_facts *facts, const char *why,
                      struct json_object *diagnosis)
{
    if (!facts->skip_lines)
        diagnosis_rung(diagnosis, BUS_RUNG, OUTCOME_NOT_TRIED, "%s", why);
}

void evidence_diagnose(const struct evidence *evidence, const struct picture_facts *facts,
                       struct json_object *diagnosis)
{
    if (!evidence->grids->bands) {
        const char *why = evidence->frames ? "the frame is too small to judge" : "no frame came";
        leave_bus(facts, why, diagnosis);
        diagnosis_rung(diagnosis, PICTURE_RUNG, OUTCOME_NOT_TRIED, "%s", why);
        return;
    }
    const char *obstacle = find_unreadable(evidence, diagnosis);
    if (obstacle) {
        leave_bus(facts, obstacle, diagnosis);
        diagnosis_rung(diagnosis, PICTURE_RUNG, OUTCOME_FAILED, "its other checks were not tried");
        return;
    }
    struct lines_verdict verdict = {.fault = LINES_HEALTHY};
    if (!facts->skip_lines) {
        datalines_examine(&evidence->last, &verdict);
        datalines_report(&verdict, diagnosis);
    }
    if (verdict.fault == LINES_HEALTHY || verdict.fault == LINES_CANNOT_TELL)
        judge_light(evidence, facts, diagnosis);
    else
        diagnosis_rung(diagnosis, PICTURE_RUNG, OUTCOME_NOT_TRIED,
                       "the data bus must be right first");
}
