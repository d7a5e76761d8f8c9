/* What doctor tried, rung by rung, and the faults that it found. */
#ifndef DOCTOR_DIAGNOSIS_H
#define DOCTOR_DIAGNOSIS_H

#include "base/json.h"

enum outcome {
    OUTCOME_PASSED,
    OUTCOME_FAILED,      /* it has findings */
    OUTCOME_CANNOT_TELL, /* it was tried, but the evidence does not decide */
    OUTCOME_NOT_TRIED,
};

/*
 * A diagnosis is a JSON object with "findings", each with "id", "rung", "message" (the evidence)
 * and "remedy"; and "rungs", each with "name", "outcome" and "detail". This starts both lists.
 */
void diagnosis_begin(struct json_object *diagnosis);

/* Records a rung. One that has findings is OUTCOME_FAILED, whatever `outcome` says. */
void diagnosis_rung(struct json_object *diagnosis, const char *rung, enum outcome outcome,
                    const char *detail, ...) PRINTF_LIKE(4, 5);

/* Records a fault, before its rung. Gives the finding, for further keys such as "lines". */
struct json_object *diagnosis_finding(struct json_object *diagnosis, const char *rung,
                                      const char *id, const char *remedy, const char *message, ...)
    PRINTF_LIKE(5, 6);

bool diagnosis_has_rung(const struct json_object *diagnosis, const char *rung);

#endif
