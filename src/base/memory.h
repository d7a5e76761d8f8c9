/* Allocation that cannot fail (the program aborts), scope cleanup, growing arrays and arenas. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define ALLOCATES __attribute__((returns_nonnull, warn_unused_result))

/* Zeroed. */
void *xcalloc(size_t count, size_t size) ALLOCATES;
void *xreallocarray(void *memory, size_t count, size_t size) ALLOCATES;
char *xstrdup(const char *string) ALLOCATES;
char *xstrndup(const char *string, size_t length) ALLOCATES;
char *xasprintf(const char *format, ...) PRINTF_LIKE(1, 2) ALLOCATES;

/* Not zeroed. For a block such as a frame, which in huge pages saves hundreds of page faults. */
void *xalloc_large(size_t size) ALLOCATES;

/* Calls `function` with the variable's address when the variable leaves its scope. */
#define CLEANUP(function) __attribute__((cleanup(function)))
#define AUTO_FREE CLEANUP(free_indirect)
#define AUTO_CLOSE CLEANUP(close_indirect)
void free_indirect(void *address_of_pointer);
void close_indirect(const int *fd);

/*
 * Appends one zeroed element to a heap array that starts as NULL with a count of 0, and gives its
 * address. The capacity follows from the count, so the count may only be lowered otherwise.
 */
#define APPEND(array, count) \
    ((array) = array_grow(array, count, sizeof *(array)), &(array)[(count)++])
void *array_grow(void *array, size_t count, size_t size) ALLOCATES;

/* Many small allocations that are freed together. Starts as {0}. */
struct arena {
    struct arena_block *blocks;
};

/* Zeroed, and aligned for any type. */
void *arena_alloc(struct arena *arena, size_t count, size_t size) ALLOCATES;
char *arena_strndup(struct arena *arena, const char *string, size_t length) ALLOCATES;
char *arena_strdup(struct arena *arena, const char *string) ALLOCATES;
void arena_free(struct arena *arena);

#endif
