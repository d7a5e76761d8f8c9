/* Telling and switching a sensor's two sets of settings. */
#ifndef SENSOR_CONTEXT_H
#define SENSOR_CONTEXT_H

#include "sensor/plan.h"

/* "a", "b", or "mixed" for CONTEXT_ACTIVE. */
const char *context_name(enum context context);

/* "a" or "b" in any letter case. Fails with STATUS_USAGE, also on a sensor without contexts. */
MUST_CHECK bool context_parse(const struct profile *profile, const char *text,
                              enum context *context, struct error *error);

/* These three are for a sensor with contexts. A word is a value of its context register. */
MUST_CHECK bool context_read(const struct scope *scope, uint32_t *word, struct error *error);

/* CONTEXT_ACTIVE for a mix. */
enum context context_of(const struct profile *profile, uint32_t word);

/* Adds a switch to the contexts of `word`, with a restart. The register's other bits stay. */
void plan_context(struct plan *plan, uint32_t word);

#endif
