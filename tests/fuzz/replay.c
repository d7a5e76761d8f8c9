/* Runs a target on each file of $FUZZ_INPUTS as a unit test, with any compiler. */
#include "harness.h"
#include "runner.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static glob_t inputs;

START_TEST(an_input_is_taken_or_refused_as_its_name_says)
{
    const char *path = inputs.gl_pathv[_i];
    printf("%s\n", path);
    fflush(stdout);
    FILE *file = fopen(path, "r");
    struct stat status = {0};
    ck_assert(file && fstat(fileno(file), &status) == 0);
    size_t size = (size_t)status.st_size;
    AUTO_FREE char *bytes = xcalloc(size, 1);
    ck_assert_uint_eq(fread(bytes, 1, size, file), size);
    fclose(file);
    bool taken = fuzz(bytes, size);
    ck_assert_msg(taken == !strstr(path, "/refused-"), "%s was %s", path,
                  taken ? "taken" : "refused");
}
END_TEST

void add_tests(TCase *tests)
{
    const char *directory = getenv("FUZZ_INPUTS");
    require(directory);
    AUTO_FREE char *pattern = xasprintf("%s/*", directory);
    require(glob(pattern, 0, NULL, &inputs) == 0);
    tcase_add_loop_test(tests, an_input_is_taken_or_refused_as_its_name_says, 0,
                        (int)inputs.gl_pathc);
}
