/* The tables that `i2cdump ... w` prints. Other modules read them through saved.h. */
#ifndef SCRIPT_I2CDUMP_H
#define SCRIPT_I2CDUMP_H

#include "script/saved.h"

/* Whether any line is the heading of a table, of words or of bytes. */
bool i2cdump_recognise(const char *text);

/* `saved` has its name, and the profile that is expected or NULL. `page` may be NULL. */
MUST_CHECK bool i2cdump_parse(const char *text, struct catalog *catalog, const char *page,
                              struct saved_dump *saved, struct error *error);

#endif
