/* What the rungs of the ladder share. Private to this directory. */
#ifndef DOCTOR_RUNGS_H
#define DOCTOR_RUNGS_H

#include "board/shoot.h"
#include "board/survey.h"
#include "doctor/ladder.h"

struct climb {
    struct board *board;
    const struct ladder_request *request;
    struct json_object *diagnosis;
    const char *rung;      /* the one being tried */
    const char *stopped;   /* why no further rung can be, or NULL */
    const char *no_frames; /* why those that need frames cannot be, or NULL */

    struct survey survey;
    bool surveyed;
    struct error survey_failure; /* unless `surveyed` */
    unsigned vain_surveys;       /* before the one that found the sensor */
    bool forced;                 /* the chip is not identified, so no test writes to it */
    unsigned retries_judged;     /* of the rig's count */

    struct shoot shoot;
    struct frame first; /* of a recording, which may hold no other; else without bytes */
    bool oe_was_released;
    struct error refusal; /* of the sensor's mode by the source, if `refused` */
    bool refused;
    double clock; /* the true CLKIN; 0 where the frames do not say */
    struct timing {
        double expected[2]; /* the frame time by the registers, before and after */
        double interval;    /* the median from frame to frame; 0 where not measured */
        double jitter;      /* the median deviation from it */
    } timing;
};

/* These record the present rung, and a finding of it. */
#define conclude(climb, ...) diagnosis_rung((climb)->diagnosis, (climb)->rung, __VA_ARGS__)
#define find(climb, ...) diagnosis_finding((climb)->diagnosis, (climb)->rung, __VA_ARGS__)

/* An error as a finding: its first line is the evidence, and the rest or else `remedy` the way on.
 */
void find_from_error(struct climb *climb, const char *id, const struct error *error,
                     const char *remedy);

/* Whether an error is the bench's fault, rather than the user's or a signal. */
bool is_fault(const struct error *error);

/* Each records its rung, unless it fails. The ladder makes a finding of a failure that is a fault.
 */

/* rungs_contact.c */
bool try_adapter(struct climb *climb, struct error *error);
bool try_driver(struct climb *climb, struct error *error);
bool try_pins(struct climb *climb, struct error *error);
bool try_reset(struct climb *climb, struct error *error);

/* False where the level cannot be known without requesting the line. */
bool pin_known(const struct climb *climb, enum pin pin, bool *asserted);

/* rungs_answer.c */
bool try_answer(struct climb *climb, struct error *error);
bool try_identity(struct climb *climb, struct error *error);

/* rungs_bus.c. The second is for retries during the later rungs. */
bool try_bus(struct climb *climb, struct error *error);
void judge_late_retries(struct climb *climb);

/* rungs_state.c */
bool try_power(struct climb *climb, struct error *error);
bool try_rules(struct climb *climb, struct error *error);

/* rungs_frames.c. capture_end() is as shoot_end(), and puts OE# back too. */
bool try_frames(struct climb *climb, struct error *error);
bool try_size(struct climb *climb, struct error *error);
bool try_rate(struct climb *climb, struct error *error);
bool capture_end(struct climb *climb, bool succeeded, struct error *error);
void put_mode(struct climb *climb, const struct frame_mode *mode);

/* rungs_picture.c. It records the rung "data bus" and the one after it. */
bool try_picture(struct climb *climb, struct error *error);

#endif
