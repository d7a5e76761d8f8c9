/* A board's memory: 16-bit words in a file that all of its users map. */
#ifndef SIM_STATE_H
#define SIM_STATE_H

#include "base/memory.h"
#include "sim/home.h"

struct state;

/* FNV-1a, for names and signatures. Start from 0. */
uint64_t state_hash(uint64_t hash, const void *bytes, size_t length);

/*
 * `fresh` are the words at power-on, and must outlast the state. `shape` stands for their meaning.
 * A file that is damaged, or was made for other words or another shape, starts afresh.
 */
struct state *state_open(const struct home *home, const uint16_t *fresh, size_t count,
                         uint64_t shape, struct error *error);

/* Takes NULL. */
void state_close(struct state *state);

/*
 * Words are read and changed only between these two, and briefly. A process that dies in between
 * blocks nobody; one that is stopped there makes the others fail after a while.
 */
MUST_CHECK bool state_enter(struct state *state, struct error *error);
void state_leave(struct state *state);

uint16_t state_get(const struct state *state, size_t index);
void state_put(struct state *state, size_t index, uint16_t word);

/* Gives a word its power-on value. */
void state_restore(struct state *state, size_t index);

#endif
