/* What the fuzz targets share. They run in the root of the source tree. */
#ifndef TESTS_FUZZ_HARNESS_H
#define TESTS_FUZZ_HARNESS_H

#include "profile/catalog.h"
#include "profile/expr.h"

/* Each target defines this. Gives whether the parser took the input. */
bool fuzz(const char *bytes, size_t size);

/* What libFuzzer calls. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A broken promise is a finding, as a crash is. */
#define require(condition) ((condition) ? (void)0 : report_finding(#condition, __FILE__, __LINE__))
_Noreturn void report_finding(const char *condition, const char *file, int line);

/* For `return refused(&error)`. Requires that the error blames the input and says something. */
bool refused(const struct error *error);

/* As the program reads a text file. */
bool decode(const char *bytes, size_t size, struct text *text);

/* Writes a file in a private directory. The path lasts until the next call. */
const char *scratch_file(const char *name, const char *bytes, size_t size);

/* The profiles of the source tree, and none of the user's. */
struct catalog *shipped_catalog(void);

/* Those profiles in turn; NULL past the last. */
const struct profile *shipped_profile(size_t index);

/* Registers as they are after a reset. */
struct scope scope_of_defaults(const struct profile *profile);

#endif
