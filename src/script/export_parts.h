/*
 * What the kinds of export share. Profiles hold names to letters, digits and underscores, so those
 * are safe anywhere; all other text goes through export_remarks().
 */
#ifndef SCRIPT_EXPORT_PARTS_H
#define SCRIPT_EXPORT_PARTS_H

#include "script/export.h"

/* Comment lines between `open` and `close`: whether the source is simulated, and the remarks. */
void export_remarks(const struct export_job *job, const char *open, const char *close,
                    struct text *out);

/* "0x09" and "0x0284", as wide as the sensor has them. */
struct shown export_address(const struct export_job *job, unsigned address);
struct shown export_value(const struct export_job *job, uint32_t value);

/* "assert RESET#". */
struct shown export_pin(const struct action *action);

/* In whole units, of which a second has `per_second`; rounded up, since a wait is a minimum. */
unsigned long long export_ticks(const struct action *sleep, double per_second);

bool export_swaps_address(const struct action *write);

/* Whether a write is to the register with the address bit, and must leave that bit alone. */
bool export_keeps_address(const struct action *write);

/*
 * Steps through the runs of bits that such a write sets, highest first; `*run` starts as 0. The
 * value of the run, moved down to bit 0, goes to `value`.
 */
bool export_next_run(const struct action *write, uint32_t *run, uint32_t *value);

/*
 * For the kinds that select pages themselves. `*selected` starts as PAGE_UNKNOWN. Gives the page to
 * select before the action, or in place of a write to the page register; PAGE_UNKNOWN for none.
 */
int export_page_for(const struct export_job *job, const struct action *action, int *selected);

#endif
