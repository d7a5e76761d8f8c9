/* A YAML file as a tree that remembers its lines. Failures are STATUS_USAGE, as "FILE:LINE: ...".
 */
#ifndef BASE_DOCUMENT_H
#define BASE_DOCUMENT_H

#include "base/memory.h"

enum node_kind {
    NODE_SCALAR,
    NODE_LIST,
    NODE_MAP,
};

struct node {
    enum node_kind kind;
    const char *file;
    unsigned line;
    const char *key;          /* of a map's entry; else NULL */
    const char *text;         /* of a scalar; else NULL */
    const struct node *first; /* of a list or map, in the file's order */
    const struct node *next;
    size_t count;
};

/*
 * The file's tree, in `arena`; an empty file is an empty map. A key twice in one map is an error.
 * With `enough`, a NULL-ended list of top-level keys, parsing stops once all of those were read.
 */
const struct node *document_load(const char *path, const char *const *enough, struct arena *arena,
                                 struct error *error);

/*
 * The same for JSON text that is decoded already. An escape for a control character, or for half of
 * a surrogate pair, reads as '?'. `name` is for messages.
 */
const struct node *document_parse(const char *name, const char *text, struct arena *arena,
                                  struct error *error);

/* A map's entry by key in any letter case, or NULL. */
const struct node *node_get(const struct node *map, const char *key);

/* Fails unless `map` is a map with only keys from the NULL-ended list; suggests the nearest. */
MUST_CHECK bool node_check_keys(const struct node *map, const char *const *known,
                                struct error *error);

/* For `return fail_at(...)`, and for an error already set. */
#define fail_at(error, node, ...) \
    (error_set(error, STATUS_USAGE, __VA_ARGS__), fail_locate(error, node))
#define fail_locate(error, node) fail_prefix(error, "%s:%u", (node)->file, (node)->line)

#endif
