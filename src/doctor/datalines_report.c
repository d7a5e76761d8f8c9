#include "doctor/datalines.h"

#include "base/text.h"
#include "doctor/diagnosis.h"

static const char rung[] = "data bus";

static const struct {
    const char *id, *remedy;
} findings[] = {
    [LINES_STUCK] = {"stuck-line", "probe that line at both ends: look for an open joint, a short "
                                   "to a rail, or a host pin that is set to another function"},
    [LINES_SHORTED] = {"shorted-lines", "with the power off, measure between the two lines, and "
                                        "look for a solder bridge at the sensor and connectors"},
    [LINES_SWAPPED] = {"swapped-lines", "trace both lines from the sensor to the host; a module's "
                                        "labels may be wrong"},
    [LINES_REVERSED] = {"reversed-bus", "check which end of the connector is D0, on both sides"},
    [LINES_SHIFTED] = {"shifted-bus", "check which of the sensor's lines reach the host, and the "
                                      "bus width and data shift that the bridge is set to"},
};

static void describe(const struct lines_verdict *verdict, struct text *text)
{
    unsigned first = verdict->lines[0];
    unsigned last = verdict->lines[verdict->count - 1];
    if (verdict->fault == LINES_STUCK)
        text_add(text, "D%u is stuck %s", first, verdict->high ? "high" : "low");
    else if (verdict->fault == LINES_REVERSED)
        text_add(text, "D%u to D%u are in reverse order", first, last);
    else if (verdict->fault != LINES_SHIFTED)
        text_add(text, "D%u and D%u are %s", first, last,
                 verdict->fault == LINES_SHORTED ? "shorted together" : "exchanged");
    else if (first == last)
        text_add(text, "the bus is shifted %s by one line, which leaves D%u empty",
                 verdict->shift > 0 ? "up" : "down", first);
    else
        text_add(text, "the bus is shifted %s by two lines, which leaves D%u and D%u empty",
                 verdict->shift > 0 ? "up" : "down", first, last);
}

void datalines_report(const struct lines_verdict *verdict, struct json_object *diagnosis)
{
    if (verdict->fault == LINES_HEALTHY || verdict->fault == LINES_CANNOT_TELL) {
        diagnosis_rung(diagnosis, rung,
                       verdict->fault == LINES_HEALTHY ? OUTCOME_PASSED : OUTCOME_CANNOT_TELL, "%s",
                       verdict->evidence);
        return;
    }
    AUTO_TEXT struct text fault = {0};
    describe(verdict, &fault);
    struct json_object *finding = diagnosis_finding(diagnosis, rung, findings[verdict->fault].id,
                                                    findings[verdict->fault].remedy, "%s: %s",
                                                    text_string(&fault), verdict->evidence);
    struct json_object *lines = json_array_at(finding, "lines");
    for (unsigned i = 0; i < verdict->count; i++)
        json_object_array_add(lines, json_new_number(verdict->lines[i]));
    if (verdict->fault == LINES_STUCK)
        json_put_string(finding, "level", verdict->high ? "high" : "low");
    if (verdict->fault == LINES_SHIFTED)
        json_put_number(finding, "shift", verdict->shift);
    diagnosis_rung(diagnosis, rung, OUTCOME_FAILED, "%s", text_string(&fault));
}
