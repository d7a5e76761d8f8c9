/*
 * `imagerctl __complete INDEX WORD...`, which the scripts in completions/ run. The words follow the
 * program's name, without their quotes; the one at INDEX, from 0, is cut at the cursor.
 *
 * Each line of the answer is WORD, a tab and a description. A word that ends in '=' or ':' is to be
 * continued. A line with no word asks for file names too, after the text in its description.
 */
#ifndef CLI_COMPLETE_H
#define CLI_COMPLETE_H

#include <stddef.h>

/* Takes what follows "__complete". Touches no bus, pin or simulator, and never complains. */
void complete(char *const *arguments, size_t count);

#endif
