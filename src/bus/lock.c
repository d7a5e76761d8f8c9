/*
 * The lock is a plain flock(), so that flock(1) and other programs can take part.
 *
 * The kernel does not hand a lock to its waiters: a process that unlocks and locks again at once
 * wins every time. So the way to the lock leads through a turnstile, a record lock on the same file
 * that a process holds only while it waits. The last user then finds the next one ahead of it.
 *
 * The bytes after the turnstile's stand for the frames of the sensor at each address.
 */
#include "bus/bus.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "base/memory.h"
#include "base/sysfs.h"
#include "base/units.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/time.h>

/* A waiter that was suspended in the turnstile must not shut the others out. */
static const double turnstile_patience = 0.5;

static const double silent_wait = 1;

struct waiter {
    const struct bus *bus;
    unsigned address; /* whose frames are wanted; 0 for the bus itself */
    double timeout;
    const struct notes *notes;
};

/* Locks have no timeout of their own, so a repeating signal cuts each wait short. */
struct ticker {
    struct sigaction action;
    struct itimerval timer;
    sigset_t mask;
};

static void tick(int signal_number)
{
    (void)signal_number;
}

static void ticker_start(struct ticker *before)
{
    const struct timeval period = {.tv_usec = 100000};
    sigset_t alarm_only;
    sigemptyset(&alarm_only);
    sigaddset(&alarm_only, SIGALRM);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = tick}, &before->action);
    sigprocmask(SIG_UNBLOCK, &alarm_only, &before->mask);
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, &before->timer);
}

static void ticker_stop(const struct ticker *before)
{
    setitimer(ITIMER_REAL, &before->timer, NULL);
    sigprocmask(SIG_SETMASK, &before->mask, NULL);
    sigaction(SIGALRM, &before->action, NULL);
}

static int turnstile(int fd, int command, short type)
{
    return fcntl(fd, command, &(struct flock){.l_type = type, .l_whence = SEEK_SET, .l_len = 1});
}

/* Not an open file's lock, as the turnstile is, since that kind does not tell its holder. */
static struct flock frames_lock(unsigned address, short type)
{
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = address, .l_len = 1};
}

static int enter_turnstile(const struct waiter *waiter)
{
    return turnstile(waiter->bus->lock_fd, F_OFD_SETLKW, F_WRLCK);
}

static int take_lock(const struct waiter *waiter)
{
    int fd = waiter->bus->lock_fd;
    struct flock frames = frames_lock(waiter->address, F_WRLCK);
    return waiter->address ? fcntl(fd, F_SETLKW, &frames) : flock(fd, LOCK_EX);
}

/* Returns 0 or an errno: EINTR when the time is up or the program is to stop. */
static int wait_for(int (*take)(const struct waiter *), const struct waiter *waiter,
                    double deadline)
{
    struct ticker before;
    ticker_start(&before);
    int reason;
    do
        reason = take(waiter) == 0 ? 0 : errno;
    while (reason == EINTR && !interrupt_signal() && clock_now() < deadline);
    ticker_stop(&before);
    return reason;
}

/* From lines like "1: FLOCK  ADVISORY  WRITE 812 00:05:391 0 EOF". 0 if it is not shown. */
static long find_bus_holder(int fd)
{
    struct stat file;
    FILE *locks = fstat(fd, &file) == 0 ? fopen("/proc/locks", "re") : NULL;
    if (!locks)
        return 0;
    AUTO_FREE char *wanted =
        xasprintf("%02x:%02x:%ju", major(file.st_dev), minor(file.st_dev), (uintmax_t)file.st_ino);
    long holder = 0;
    char line[256], pid[24], identity[64];
    while (!holder && fgets(line, sizeof line, locks)) {
        if (sscanf(line, "%*s FLOCK %*s %*s %23s %63s", pid, identity) == 2 &&
            strcmp(identity, wanted) == 0)
            holder = strtol(pid, NULL, 10);
    }
    fclose(locks);
    return holder;
}

static long find_frames_holder(int fd, unsigned address)
{
    struct flock lock = frames_lock(address, F_WRLCK);
    return fcntl(fd, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK ? lock.l_pid : 0;
}

static char *describe_holder(const struct waiter *waiter)
{
    const struct bus *bus = waiter->bus;
    long pid = waiter->address ? find_frames_holder(bus->lock_fd, waiter->address)
                               : find_bus_holder(bus->lock_fd);
    struct fact command = sysfs_line("/proc/%ld/comm", pid);
    AUTO_FREE char *holder =
        pid > 0 ? xasprintf("process %ld (%s)", pid, *command.text ? command.text : "unknown")
                : xstrdup("another process");
    return waiter->address
               ? xasprintf("%s is capturing from 0x%02x on %s", holder, waiter->address, bus->name)
               : xasprintf("%s is in use by %s", bus->name, holder);
}

static bool queue_for_lock(const struct waiter *waiter, struct error *error)
{
    double start = clock_now();
    double timeout = waiter->timeout;
    /* The turnstile is a courtesy: with or without it, the lock decides. */
    if (!waiter->address)
        wait_for(enter_turnstile, waiter, start + fmin(timeout, turnstile_patience));
    int reason = wait_for(take_lock, waiter, start + fmin(timeout, silent_wait));
    if (reason == EINTR && !interrupt_signal() && timeout > silent_wait) {
        AUTO_FREE char *holder = describe_holder(waiter);
        note(waiter->notes, "%s; waiting up to %s", holder,
             show_rounded(timeout, UNIT_SECONDS).text);
        reason = wait_for(take_lock, waiter, start + timeout);
    }
    if (!reason)
        return true;
    if (reason != EINTR)
        return fail(error, STATUS_DEVICE, "cannot lock %s: %s", waiter->bus->name,
                    strerror(reason));
    AUTO_FREE char *holder = describe_holder(waiter);
    return interrupt_check(error) &&
           fail(error, waiter->address ? STATUS_CAPTURE : STATUS_DEVICE,
                "%s; gave up after %s\nlet it finish, or stop it, and try again", holder,
                show_rounded(timeout, UNIT_SECONDS).text);
}

bool bus_lock(struct bus *bus, double timeout, const struct notes *notes, struct error *error)
{
    int fd = bus->lock_fd;
    if (fd < 0)
        return true;
    bool free_now = turnstile(fd, F_OFD_SETLK, F_WRLCK) == 0 && flock(fd, LOCK_EX | LOCK_NB) == 0;
    bool locked = free_now || queue_for_lock(&(struct waiter){bus, 0, timeout, notes}, error);
    turnstile(fd, F_OFD_SETLK, F_UNLCK);
    return locked;
}

void bus_unlock(struct bus *bus)
{
    if (bus->lock_fd >= 0)
        flock(bus->lock_fd, LOCK_UN);
}

bool bus_try_frames(struct bus *bus, unsigned address)
{
    struct flock lock = frames_lock(address, F_WRLCK);
    return bus->lock_fd < 0 || fcntl(bus->lock_fd, F_SETLK, &lock) == 0;
}

bool bus_await_frames(struct bus *bus, unsigned address, double timeout, const struct notes *notes,
                      struct error *error)
{
    return queue_for_lock(&(struct waiter){bus, address, timeout, notes}, error);
}

void bus_release_frames(struct bus *bus, unsigned address)
{
    struct flock lock = frames_lock(address, F_UNLCK);
    if (bus->lock_fd >= 0)
        fcntl(bus->lock_fd, F_SETLK, &lock);
}
