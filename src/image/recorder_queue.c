#include "image/recorder_queue.h"

#include "base/interrupt.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    MOST_WORKERS = 16,
    BUDGET_BYTES = 16 * 1024 * 1024,
    LEAST_BUDGET_FRAMES = 5,
    DEEP_QUEUE_SLOTS = 8,
    DEEP_QUEUE_BYTES = 8 * 1024 * 1024,
    NANOSECONDS = 1000 * 1000 * 1000,
    GLANCES_A_SECOND = 10, /* at the signal flag, which cannot wake a waiting thread */
};

struct slot {
    struct frame frame;
    uint8_t *bytes;
};

struct frame_queue {
    struct frame_work work;
    pthread_t workers[MOST_WORKERS];
    struct slot slots[MOST_WORKERS + 1];
    size_t worker_count, slot_count, frame_size;

    pthread_mutex_t mutex; /* guards all below */
    pthread_cond_t changed;
    uint64_t added, begun, finished; /* counts of frames; frame n is in slot n % slot_count */
    bool closed, failed;
    struct error failure;
};

/* Called, and returns, with the mutex held. */
static void process(struct frame_queue *queue, uint64_t number, struct text *out)
{
    const struct frame_work *work = &queue->work;
    const struct frame *frame = &queue->slots[number % queue->slot_count].frame;
    struct error error;
    pthread_mutex_unlock(&queue->mutex);
    text_clear(out);
    bool done = work->encode(work->user, frame, out, &error);
    pthread_mutex_lock(&queue->mutex);

    while (queue->finished != number)
        pthread_cond_wait(&queue->changed, &queue->mutex);
    if (done && !queue->failed) {
        pthread_mutex_unlock(&queue->mutex);
        done = work->write(work->user, frame, out, &error);
        pthread_mutex_lock(&queue->mutex);
    }
    if (!done && !queue->failed) {
        queue->failed = true;
        queue->failure = error;
    }
    queue->finished++;
    pthread_cond_broadcast(&queue->changed);
}

static void *run_worker(void *user)
{
    struct frame_queue *queue = user;
    AUTO_TEXT struct text out = {0};
    pthread_mutex_lock(&queue->mutex);
    while (queue->begun < queue->added || !queue->closed) {
        if (queue->begun < queue->added)
            process(queue, queue->begun++, &out);
        else
            pthread_cond_wait(&queue->changed, &queue->mutex);
    }
    pthread_mutex_unlock(&queue->mutex);
    return NULL;
}

/* One a core, but many cores must not mean much memory: each holds a frame and its encoding. */
static size_t count_workers(size_t frame_size, size_t encoded_size)
{
    cpu_set_t cores;
    size_t count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
    size_t budget = frame_size * LEAST_BUDGET_FRAMES > BUDGET_BYTES
                        ? frame_size * LEAST_BUDGET_FRAMES
                        : BUDGET_BYTES;
    size_t affordable = (budget - frame_size) / (frame_size + encoded_size);
    while (count > 1 && (count > MOST_WORKERS || count > affordable))
        count--;
    return count;
}

/* Small frames come fast, so they get more room in which to sit out a slow write. */
static size_t count_slots(size_t workers, size_t frame_size)
{
    size_t count = workers + 1;
    while (count < DEEP_QUEUE_SLOTS && count + 1 <= DEEP_QUEUE_BYTES / frame_size)
        count++;
    return count;
}

/* The user's signals stay with the main thread, whose waits they must cut short. */
static void start_workers(struct frame_queue *queue, size_t wanted)
{
    sigset_t blocked;
    sigset_t before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGPIPE);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    while (queue->worker_count < wanted &&
           pthread_create(&queue->workers[queue->worker_count], NULL, run_worker, queue) == 0)
        queue->worker_count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void free_queue(struct frame_queue *queue)
{
    for (size_t i = 0; i < queue->slot_count; i++)
        free(queue->slots[i].bytes);
    pthread_cond_destroy(&queue->changed);
    pthread_mutex_destroy(&queue->mutex);
    free(queue);
}

struct frame_queue *frame_queue_start(const struct frame_work *work, size_t frame_size,
                                      size_t encoded_size)
{
    struct frame_queue *queue = xcalloc(1, sizeof *queue);
    queue->work = *work;
    queue->frame_size = frame_size;
    pthread_mutex_init(&queue->mutex, NULL);
    pthread_cond_init(&queue->changed, NULL);
    size_t wanted = count_workers(frame_size, encoded_size);
    queue->slot_count = count_slots(wanted, frame_size);
    start_workers(queue, wanted);
    if (queue->worker_count)
        return queue;
    free_queue(queue);
    return NULL;
}

/* False when nothing changed for a moment. */
static bool await_change(struct frame_queue *queue)
{
    struct timespec until;
    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += NANOSECONDS / GLANCES_A_SECOND;
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    return pthread_cond_clockwait(&queue->changed, &queue->mutex, CLOCK_MONOTONIC, &until) == 0;
}

static bool must_wait(const struct frame_queue *queue)
{
    return !queue->failed && queue->added - queue->finished == queue->slot_count;
}

bool frame_queue_is_full(struct frame_queue *queue)
{
    pthread_mutex_lock(&queue->mutex);
    bool full = must_wait(queue);
    pthread_mutex_unlock(&queue->mutex);
    return full;
}

static bool await_room(struct frame_queue *queue, struct error *error)
{
    pthread_mutex_lock(&queue->mutex);
    while (must_wait(queue) && interrupt_check(error))
        await_change(queue);
    bool ready = !queue->failed && !must_wait(queue);
    if (queue->failed)
        *error = queue->failure;
    pthread_mutex_unlock(&queue->mutex);
    return ready;
}

bool frame_queue_add(struct frame_queue *queue, const struct frame *frame, struct error *error)
{
    if (!await_room(queue, error))
        return false;
    struct slot *slot = &queue->slots[queue->added % queue->slot_count];
    if (!slot->bytes)
        slot->bytes = xalloc_large(queue->frame_size);
    memcpy(slot->bytes, frame->bytes, frame_bytes(&frame->mode));
    slot->frame = *frame;
    slot->frame.bytes = slot->bytes;

    pthread_mutex_lock(&queue->mutex);
    queue->added++;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->mutex);
    return true;
}

bool frame_queue_finish(struct frame_queue *queue, struct error *error)
{
    pthread_mutex_lock(&queue->mutex);
    queue->closed = true;
    pthread_cond_broadcast(&queue->changed);
    for (unsigned idle = 0; queue->finished < queue->added;) {
        idle = !await_change(queue) && interrupt_signal() ? idle + 1 : 0;
        /* A reader that has stalled must not outlast Ctrl-C: a signal ends the blocked write. */
        for (size_t i = 0; idle > GLANCES_A_SECOND && i < queue->worker_count; i++)
            pthread_kill(queue->workers[i], SIGPIPE);
    }
    pthread_mutex_unlock(&queue->mutex);
    for (size_t i = 0; i < queue->worker_count; i++)
        pthread_join(queue->workers[i], NULL);

    bool done = !queue->failed;
    if (!done)
        *error = queue->failure;
    free_queue(queue);
    return done;
}
