/* Files that a test writes, in a directory that goes when the test's process ends. */
#ifndef TESTS_UNIT_SCRATCH_H
#define TESTS_UNIT_SCRATCH_H

#include "base/text.h"
#include "runner.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static char scratch_path[] = "/tmp/imagerctl-test-XXXXXX";

static inline int scratch_remove_one(const char *path, const struct stat *status, int kind,
                                     struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static inline void scratch_remove(void)
{
    nftw(scratch_path, scratch_remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

static inline const char *scratch_directory(void)
{
    if (has_suffix(scratch_path, "XXXXXX")) {
        ck_assert_ptr_nonnull(mkdtemp(scratch_path));
        atexit(scratch_remove);
    }
    return scratch_path;
}

/* Returns the file's path, which lasts until the next call. */
static inline const char *scratch_write(const char *name, const char *content)
{
    static char path[256];
    snprintf(path, sizeof path, "%s/%s", scratch_directory(), name);
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    fputs(content, file);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

#endif
