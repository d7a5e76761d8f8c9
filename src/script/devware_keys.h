/* The statements of a DevWare preset that mean the same wherever they stand. */
#ifndef SCRIPT_DEVWARE_KEYS_H
#define SCRIPT_DEVWARE_KEYS_H

#include "script/vendor_syntax.h"

/* Adds the steps of any statement but LOAD and STATE. */
MUST_CHECK bool devware_take(struct statement *statement, struct vendor_file *file,
                             struct error *error);

#endif
