/* The main() that all unit tests share. They run in the root of the source tree. */
#ifndef TESTS_UNIT_RUNNER_H
#define TESTS_UNIT_RUNNER_H

#include <check.h>
#include <string.h>

/* Each test program defines this. */
void add_tests(TCase *tests);

#define assert_contains(text, part) \
    ck_assert_msg(strstr(text, part) != NULL, "'%s' lacks '%s'", text, part)

#endif
