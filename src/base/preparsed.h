/*
 * YAML files that were parsed when the program was built, since parsing the shipped profiles would
 * otherwise be half of a short command's time. One is used only in place of a file with exactly its
 * text, so an edited profile is simply parsed as any other.
 */
#ifndef BASE_PREPARSED_H
#define BASE_PREPARSED_H

#include <stddef.h>
#include <stdint.h>

/* A node, followed by its children. Offsets stand for pointers, which would need relocating. */
struct preparsed_node {
    uint32_t kind, line, count;
    uint32_t key, text; /* into `strings`; 0 for none */
};

struct preparsed {
    const char *source; /* as decoded */
    size_t length;
    const char *strings;
    const struct preparsed_node *nodes;
};

/* Ends with one whose `source` is NULL. preparse.c writes it; preparsed_none.c is the empty one. */
extern const struct preparsed preparsed_documents[];

/* The one whose source is exactly the file's bytes, or NULL. */
const struct preparsed *preparsed_find(const char *path);

#endif
