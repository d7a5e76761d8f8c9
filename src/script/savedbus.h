/* A saved dump in the place of a bus. */
#ifndef SCRIPT_SAVEDBUS_H
#define SCRIPT_SAVEDBUS_H

#include "board/board.h"

/* For board.open_saved. The sensor reads from the dump, and no transfer succeeds. */
MUST_CHECK bool savedbus_open(struct board *board, const char *path, struct error *error);

#endif
