#include "harness.h"

#include "base/textfile.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz((const char *)data, size);
    return 0;
}

void report_finding(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: finding: not so that %s\n", file, line, condition);
    abort();
}

bool refused(const struct error *error)
{
    require(error->status == STATUS_USAGE && error->message[0]);
    return false;
}

bool decode(const char *bytes, size_t size, struct text *text)
{
    struct error error = {0};
    return textfile_decode("input", bytes, size, text, &error) || refused(&error);
}

static char *scratch;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

static const char *scratch_directory(void)
{
    if (!scratch) {
        const char *parent = getenv("TMPDIR");
        scratch = xasprintf("%s/imagerctl-fuzz-XXXXXX", parent ? parent : "/tmp");
        require(mkdtemp(scratch));
        atexit(remove_scratch);
    }
    return scratch;
}

const char *scratch_file(const char *name, const char *bytes, size_t size)
{
    static char *path;
    free(path);
    path = xasprintf("%s/%s", scratch_directory(), name);
    /* Some file systems write a truncated file through to the disk, which is slow. */
    remove(path);
    FILE *file = fopen(path, "w");
    require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    return path;
}

struct catalog *shipped_catalog(void)
{
    static const struct notes no_notes;
    static struct catalog *catalog;
    if (!catalog) {
        setenv("IMAGERCTL_PROFILE_PATH", "profiles", 1);
        setenv("XDG_CONFIG_HOME", scratch_directory(), 1);
        catalog = catalog_new(&no_notes);
    }
    return catalog;
}

const struct profile *shipped_profile(size_t index)
{
    const struct identity *const *identities;
    size_t count;
    struct error error;
    require(catalog_identities(shipped_catalog(), &identities, &count, &error));
    if (index >= count)
        return NULL;
    const struct profile *profile =
        catalog_profile(shipped_catalog(), identities[index]->name, &error);
    require(profile);
    return profile;
}

static bool read_default(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    (void)user, (void)error;
    *value = reg->default_value;
    return true;
}

struct scope scope_of_defaults(const struct profile *profile)
{
    return (struct scope){.profile = profile,
                          .context = CONTEXT_ACTIVE,
                          .clock = profile->clock,
                          .read = read_default};
}
