/* A hash table from names, in any letter case, to pointers. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include "base/memory.h"

/* Starts as {0}. The names must outlast it. */
struct table {
    struct table_entry *entries;
    size_t count, capacity;
};

#define AUTO_TABLE CLEANUP(table_free)

/* Adds `value`, which is not NULL. If the name is taken, adds nothing and returns what it has. */
void *table_add(struct table *table, const char *name, const void *value);

/* NULL if there is no such name. */
void *table_get(const struct table *table, const char *name);

void table_free(struct table *table);

#endif
