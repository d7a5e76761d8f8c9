/* A profile's files: following includes, and merging their sections. */
#include "profile/loader.h"
#include "profile/places.h"

#include <string.h>
#include <sys/stat.h>

enum {
    DEEPEST_INCLUDE = 8
};

#define BODY_KEYS                                                                                 \
    "include", "amend", "source", "doc", "clock", "registers", "relatives", "contexts", "values", \
        "sequences", "presets", "controls", "rules", "restore", "scratch", "output", "simulator"

struct includes {
    struct loader *loader;
    struct stat seen[MOST_FILES];
    size_t count;
};

static const char *find_include(struct loader *loader, const struct node *node, const char *name,
                                struct stat *status)
{
    const char *slash = strrchr(node->file, '/');
    const char *directory =
        slash ? arena_strndup(loader->arena, node->file, (size_t)(slash + 1 - node->file)) : ".";
    const char *path = name[0] == '/' ? name : path_join(loader->arena, directory, name);
    if (stat(path, status) == 0)
        return path;
    const struct place *place = name[0] == '/' ? NULL : places_find(loader->arena);
    for (; place; place = place->next) {
        path = path_join(loader->arena, place->directory, name);
        if (stat(path, status) == 0)
            return path;
    }
    return NULL;
}

static bool admit(struct includes *includes, const struct node *node, const char *path,
                  const struct stat *status)
{
    struct loader *loader = includes->loader;
    if (!S_ISREG(status->st_mode))
        return reject(loader, node, "cannot include %s: it is not a regular file", path);
    for (size_t i = 0; i < includes->count; i++)
        if (includes->seen[i].st_dev == status->st_dev &&
            includes->seen[i].st_ino == status->st_ino)
            return reject(loader, node, "%s is included twice, or includes itself", path);
    if (includes->count == MOST_FILES)
        return reject(loader, node, "the profile has more than %d files", MOST_FILES);
    includes->seen[includes->count++] = *status;
    return true;
}

static bool add_file(struct includes *includes, const struct node *root,
                     const struct node *override, unsigned depth);

static bool include(struct includes *includes, const struct node *item, const struct node *override,
                    unsigned depth)
{
    struct loader *loader = includes->loader;
    const char *name = "";
    bool long_form = item->kind == NODE_MAP;
    if ((long_form && !load_keys(loader, item, 1, KEYS("file", "source"))) ||
        !load_text(loader, long_form ? node_get(item, "file") : item, &name))
        return false;
    if (depth > DEEPEST_INCLUDE)
        return reject(loader, item, "includes are nested more than %d deep", DEEPEST_INCLUDE);
    struct stat status;
    const char *path = find_include(loader, item, name, &status);
    if (!path)
        return reject(loader, item, "cannot find %.200s beside this file or in a profile directory",
                      name);
    if (!admit(includes, item, path, &status))
        return false;
    const struct node *root = document_load(path, NULL, loader->arena, loader->error);
    if (!root || !load_keys(loader, root, 0, KEYS(BODY_KEYS)))
        return fail_add(loader->error, "included from %s:%u", item->file, item->line);
    const struct node *source = node_get(item, "source");
    return add_file(includes, root, source ? source : override, depth);
}

static bool add_file(struct includes *includes, const struct node *root,
                     const struct node *override, unsigned depth)
{
    struct loader *loader = includes->loader;
    const struct node *list = node_get(root, "include");
    EACH_ITEM(item, list)
    if (!include(includes, item, override, depth + 1))
        return false;
    struct source_file *file = &loader->files[loader->file_count++];
    file->root = root;
    return load_origin(loader, node_get(root, "source"), &file->origin) &&
           load_origin(loader, override, &file->origin);
}

bool load_files(struct loader *loader, const struct node *root)
{
    struct includes includes = {.loader = loader, .count = 1};
    /* Standard input has no name to include, so a failure here loses nothing. */
    (void)stat(root->file, &includes.seen[0]);
    return load_keys(loader, root, 0, KEYS("format", "name", "bus", "identity", BODY_KEYS)) &&
           add_file(&includes, root, NULL, 0);
}

const struct source_file *file_of(const struct loader *loader, const struct node *node)
{
    const struct source_file *file = loader->files;
    while (file->root->file != node->file)
        file++;
    return file;
}

/* In these sections a map or list is a part that several files may add to. */
static bool has_parts(const char *section)
{
    return same_name(section, "contexts") || same_name(section, "output") ||
           same_name(section, "simulator");
}

static bool check_given_once(struct loader *loader, const struct node *map, bool with_parts)
{
    AUTO_TABLE struct table seen = {0};
    EACH_ENTRY(entry, map)
    {
        const struct node *first = table_add(&seen, entry->key, entry);
        if (first && !(with_parts && first->kind != NODE_SCALAR && entry->kind == first->kind))
            return reject(loader, entry, "'%.60s' is given twice, first at %s:%u", entry->key,
                          first->file, first->line);
    }
    return true;
}

bool load_section(struct loader *loader, const char *section, const char *part, enum node_kind kind,
                  const struct node **merged)
{
    struct node *all = NEW(loader, all, 1);
    *all = (struct node){.kind = kind, .file = loader->identity->path, .line = 1};
    *merged = all;
    const struct node **link = &all->first;
    for (size_t i = 0; i < loader->file_count; i++) {
        const struct node *node = node_get(loader->files[i].root, section);
        node = part ? node_get(node, part) : node;
        if (is_null(node))
            continue;
        if (node->kind != kind)
            return reject(loader, node, "'%s' must be a %s", node->key,
                          kind == NODE_MAP ? "map of keys and values" : "list");
        all->file = node->file;
        all->line = node->line;
        all->count += node->count;
        EACH_ENTRY(entry, node)
        {
            struct node *copy = NEW(loader, copy, 1);
            *copy = *entry;
            *link = copy;
            link = &copy->next;
        }
    }
    return kind != NODE_MAP || check_given_once(loader, all, !part && has_parts(section));
}
