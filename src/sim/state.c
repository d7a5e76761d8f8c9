/*
 * The guard is a word in the file that holds its owner's ticket, so taking it costs no system call.
 * Each user keeps a record lock on the byte that its ticket numbers. The kernel drops that lock
 * when the user dies, which is how a waiter tells that it may take the guard over. Unlike a robust
 * mutex, this also holds up after a reboot and with any bytes in the file.
 */
#include "sim/state.h"

#include "base/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    STATE_VERSION = 2,
    EAGER_TRIES = 20,
    MOST_TICKET_TRIES = 4096,
};

static const char kind[] = "state";
static const double longest_wait = 10, nap = 200e-6;

struct state_file {
    uint64_t signature;
    atomic_uint guard; /* 0 when free */
    atomic_uint last_ticket;
    uint32_t checksum;
    uint16_t words[];
};

struct state {
    int fd;
    unsigned ticket;
    struct state_file *file;
    const uint16_t *fresh;
    size_t count;
};

uint64_t state_hash(uint64_t hash, const void *bytes, size_t length)
{
    if (!hash)
        hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001B3U;
    return hash;
}

static size_t file_size(const struct state *state)
{
    return sizeof *state->file + state->count * sizeof *state->file->words;
}

/* The checksum is a sum of these, so that a change of one word can keep it up to date. */
static uint32_t checksum_term(size_t index, uint16_t word)
{
    return (uint32_t)(2 * index + 1) * word;
}

static uint32_t checksum(const struct state *state)
{
    uint32_t sum = 1; /* so that a file cut short, and filled up with zeros, does not pass */
    for (size_t i = 0; i < state->count; i++)
        sum += checksum_term(i, state->file->words[i]);
    return sum;
}

uint16_t state_get(const struct state *state, size_t index)
{
    return state->file->words[index];
}

void state_put(struct state *state, size_t index, uint16_t word)
{
    struct state_file *file = state->file;
    file->checksum += checksum_term(index, word) - checksum_term(index, file->words[index]);
    file->words[index] = word;
}

void state_restore(struct state *state, size_t index)
{
    state_put(state, index, state->fresh[index]);
}

static struct flock ticket_lock(unsigned ticket)
{
    return (struct flock){.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = ticket, .l_len = 1};
}

static bool draw_ticket(struct state *state)
{
    for (int tries = 0; tries < MOST_TICKET_TRIES; tries++) {
        state->ticket = atomic_fetch_add(&state->file->last_ticket, 1) + 1;
        struct flock lock = ticket_lock(state->ticket);
        if (state->ticket && fcntl(state->fd, F_OFD_SETLK, &lock) == 0)
            return true;
    }
    return false;
}

static bool take_over(struct state *state, unsigned owner)
{
    struct flock lock = ticket_lock(owner);
    if (fcntl(state->fd, F_OFD_GETLK, &lock) != 0 || lock.l_type != F_UNLCK ||
        !atomic_compare_exchange_strong(&state->file->guard, &owner, state->ticket))
        return false;
    /* The owner may have died between a word and the checksum. */
    state->file->checksum = checksum(state);
    return true;
}

bool state_enter(struct state *state, struct error *error)
{
    double deadline = 0;
    for (unsigned tries = 0;; tries++) {
        unsigned owner = 0;
        if (atomic_compare_exchange_strong(&state->file->guard, &owner, state->ticket) ||
            take_over(state, owner))
            return true;
        if (tries < EAGER_TRIES) {
            deadline = clock_now() + longest_wait;
            sched_yield();
        } else if (clock_now() < deadline) {
            clock_delay(nap);
        } else {
            return fail(error, STATUS_DEVICE,
                        "another process has stopped while it used the simulated board\n"
                        "let it go on, or end it");
        }
    }
}

void state_leave(struct state *state)
{
    atomic_store_explicit(&state->file->guard, 0, memory_order_release);
}

/* The file only ever grows, since a process with an older profile may have more of it mapped. */
static bool map_file(struct state *state)
{
    struct stat status;
    if (fstat(state->fd, &status) != 0)
        return false;
    if (status.st_size < (off_t)file_size(state)) {
        errno = posix_fallocate(state->fd, 0, (off_t)file_size(state));
        if (errno)
            return false;
    }
    void *memory = mmap(NULL, file_size(state), PROT_READ | PROT_WRITE, MAP_SHARED, state->fd, 0);
    state->file = memory == MAP_FAILED ? NULL : memory;
    return state->file != NULL;
}

static void start_afresh(struct state *state, uint64_t signature)
{
    /* Unsigned until it is whole, so that after a death in between the next user starts over. */
    state->file->signature = 0;
    atomic_thread_fence(memory_order_seq_cst);
    for (size_t i = 0; i < state->count; i++)
        state_restore(state, i);
    state->file->checksum = checksum(state);
    atomic_thread_fence(memory_order_seq_cst);
    state->file->signature = signature;
}

static bool attach(struct state *state, const struct home *home, uint64_t signature,
                   struct error *error)
{
    state->fd = home_file(home, kind, O_RDWR | O_CREAT, error);
    if (state->fd < 0)
        return false;
    if (!map_file(state) || !draw_ticket(state))
        return home_fail(home, "use", kind, error);
    if (!state_enter(state, error))
        return false;
    if (state->file->signature != signature || state->file->checksum != checksum(state))
        start_afresh(state, signature);
    state_leave(state);
    return true;
}

struct state *state_open(const struct home *home, const uint16_t *fresh, size_t count,
                         uint64_t shape, struct error *error)
{
    struct state *state = xcalloc(1, sizeof *state);
    state->fresh = fresh;
    state->count = count;
    if (attach(state, home, state_hash(shape + STATE_VERSION, fresh, count * sizeof *fresh), error))
        return state;
    state_close(state);
    return NULL;
}

void state_close(struct state *state)
{
    if (!state)
        return;
    if (state->file)
        munmap(state->file, file_size(state));
    close_indirect(&state->fd);
    free(state);
}
