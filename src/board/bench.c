#include "board/bench.h"

#include "base/document.h"
#include "base/suggest.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char bench_format[] = "1";
static const char system_bench[] = "/etc/imagerctl/bench.yaml";

static const struct {
    const char *flag, *variable;
} names[SETTING_COUNT] = {
    [SETTING_BUS] = {"--bus", "IMAGERCTL_BUS"},
    [SETTING_ADDRESS] = {"--address", "IMAGERCTL_ADDRESS"},
    [SETTING_SENSOR] = {"--sensor", "IMAGERCTL_SENSOR"},
    [SETTING_CLOCK] = {"--clock", "IMAGERCTL_CLOCK"},
    [SETTING_RESET_GPIO] = {"--reset-gpio", "IMAGERCTL_RESET_GPIO"},
    [SETTING_STANDBY_GPIO] = {"--standby-gpio", "IMAGERCTL_STANDBY_GPIO"},
    [SETTING_OE_GPIO] = {"--oe-gpio", "IMAGERCTL_OE_GPIO"},
    [SETTING_CAPTURE] = {"--capture", "IMAGERCTL_CAPTURE"},
    [SETTING_BENCH] = {"--bench", "IMAGERCTL_BENCH"},
};

static const char *keep(struct bench *bench, char *allocated)
{
    const char *kept = arena_strdup(&bench->arena, allocated);
    free(allocated);
    return kept;
}

/* A file that is there but cannot be read is an error, not a reason to use another bench. */
static bool may_exist(const char *path)
{
    return access(path, F_OK) == 0 || (errno != ENOENT && errno != ENOTDIR && errno != EACCES);
}

static const char *default_file(struct bench *bench)
{
    const char *config = getenv("XDG_CONFIG_HOME");
    const char *home = getenv("HOME");
    const char *own = NULL;
    if (config && config[0])
        own = keep(bench, xasprintf("%s/imagerctl/bench.yaml", config));
    else if (home && home[0])
        own = keep(bench, xasprintf("%s/.config/imagerctl/bench.yaml", home));
    if (own && may_exist(own))
        return own;
    return may_exist(system_bench) ? system_bench : NULL;
}

/* A key is its flag without the dashes in front, and may have '_' for '-'. */
static bool find_setting(const struct node *entry, enum setting *setting, struct error *error)
{
    AUTO_FREE char *key = xstrdup(entry->key);
    for (char *underscore; (underscore = strchr(key, '_'));)
        *underscore = '-';
    struct suggestions suggestions = {.typed = key};
    AUTO_TEXT struct text all = {0};
    for (*setting = 0; *setting < SETTING_BENCH; ++*setting) {
        const char *name = names[*setting].flag + 2;
        if (same_name(key, name))
            return true;
        suggest(&suggestions, name);
        text_list(&all, ", ", "%s", name);
    }
    error_set(error, STATUS_USAGE, "unknown key '%s'", entry->key);
    if (!suggestions_add_to(&suggestions, error))
        error_add(error, "a bench file takes format, %s", text_string(&all));
    return fail_locate(error, entry);
}

static bool is_relative_path(enum setting setting, const char *value)
{
    if (value[0] == '/' || after_prefix(value, "sim:"))
        return false;
    if (setting == SETTING_CAPTURE)
        return strcmp(value, "-") != 0;
    if (setting == SETTING_SENSOR)
        return strchr(value, '/') || has_suffix(value, ".yaml") || has_suffix(value, ".yml");
    return setting == SETTING_BUS && has_suffix(value, ".json");
}

static bool take_entry(struct bench *bench, const struct node *entry, bool seen[SETTING_COUNT],
                       struct error *error)
{
    if (entry->kind != NODE_SCALAR)
        return fail_at(error, entry, "'%s' takes one value, as its option does", entry->key);
    if (same_name(entry->key, "format"))
        return strcmp(entry->text, bench_format) == 0 ||
               fail_at(error, entry,
                       "this is format %s of bench files, and this imagerctl reads format %s\n"
                       "use a newer imagerctl",
                       entry->text, bench_format);
    enum setting setting;
    if (!find_setting(entry, &setting, error))
        return false;
    if (seen[setting])
        return fail_at(error, entry, "'%s' is given twice", entry->key);
    seen[setting] = true;
    if (bench->origins[setting] || !entry->text[0])
        return true;

    /* The file must mean the same from any working directory. */
    const char *slash = strrchr(entry->file, '/');
    int directory =
        slash && is_relative_path(setting, entry->text) ? (int)(slash - entry->file + 1) : 0;
    bench->values[setting] = keep(bench, xasprintf("%.*s%s", directory, entry->file, entry->text));
    bench->origins[setting] = keep(bench, xasprintf("%s:%u", entry->file, entry->line));
    return true;
}

static bool load_file(struct bench *bench, const char *path, struct error *error)
{
    const struct node *root = document_load(path, NULL, &bench->arena, error);
    if (!root)
        return false;
    if (root->kind != NODE_MAP)
        return fail_at(error, root, "a bench file holds lines like 'bus: 1'");
    bool seen[SETTING_COUNT] = {0};
    for (const struct node *entry = root->first; entry; entry = entry->next)
        if (!take_entry(bench, entry, seen, error))
            return false;
    return true;
}

bool bench_load(struct bench *bench, const char *const flags[SETTING_COUNT], struct error *error)
{
    for (int setting = 0; setting < SETTING_COUNT; setting++) {
        const char *value = flags[setting] ? flags[setting] : getenv(names[setting].variable);
        if (value)
            bench->origins[setting] =
                flags[setting] ? names[setting].flag : names[setting].variable;
        bench->values[setting] = value && value[0] ? value : NULL;
    }
    if (!bench->origins[SETTING_BENCH])
        bench->values[SETTING_BENCH] = default_file(bench);
    return !bench->values[SETTING_BENCH] || load_file(bench, bench->values[SETTING_BENCH], error);
}

void bench_free(struct bench *bench)
{
    arena_free(&bench->arena);
}
