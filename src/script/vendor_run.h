/* A vendor's file on a sensor: first bound to its registers, and then sent as written. */
#ifndef SCRIPT_VENDOR_RUN_H
#define SCRIPT_VENDOR_RUN_H

#include "board/board.h"
#include "script/vendor.h"

struct bound_step {
    const struct vendor_step *step;
    struct bits bits; /* of a write or a poll */
    uint32_t value;   /* for those bits; for the page register, the whole page number */
};

/* Starts as {.file = file}. */
struct binding {
    const struct vendor_file *file;
    struct bound_step *steps;
    size_t count;
};

#define AUTO_BINDING CLEANUP(binding_free)
void binding_free(struct binding *binding);

/*
 * For a board whose sensor is known; sends nothing. Fails with STATUS_USAGE, file and line where
 * the file is for another sensor, or has what this one cannot take.
 */
MUST_CHECK bool vendor_bind(struct board *board, struct binding *binding, struct error *error);

/*
 * Notes name their line. Writes that do not stick make it STATUS_NO once the file is through. Any
 * other failure, or a signal, stops it, and the error then names the last line to take effect.
 */
MUST_CHECK bool vendor_send(struct board *board, const struct binding *binding,
                            struct error *error);

#endif
