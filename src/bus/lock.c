/*
 * The lock is a plain flock(), so that flock(1) and other programs can take part.
 *
 * The kernel does not hand a lock to its waiters: a process that unlocks and locks again at once
 * wins every time. So the way to the lock leads through a turnstile, a record lock on the same file
 * that a process holds only while it waits. The last user then finds the next one ahead of it.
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

static int enter_turnstile(int fd)
{
    return turnstile(fd, F_OFD_SETLKW, F_WRLCK);
}

static int take_lock(int fd)
{
    return flock(fd, LOCK_EX);
}

/* Returns 0 or an errno: EINTR when the time is up or the program is to stop. */
static int wait_for(int (*take)(int fd), int fd, double deadline)
{
    while (take(fd) != 0) {
        if (errno != EINTR || interrupt_signal() || clock_now() >= deadline)
            return errno;
    }
    return 0;
}

static int queue_for_lock(int fd, double timeout)
{
    double start = clock_now();
    struct ticker before;
    ticker_start(&before);
    /* The turnstile is a courtesy: with or without it, the lock decides. */
    wait_for(enter_turnstile, fd, start + fmin(timeout, turnstile_patience));
    int reason = wait_for(take_lock, fd, start + timeout);
    ticker_stop(&before);
    return reason;
}

/* From lines like "1: FLOCK  ADVISORY  WRITE 812 00:05:391 0 EOF". 0 if it is not shown. */
static long find_holder(int fd)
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

static bool fail_held(const struct bus *bus, double timeout, struct error *error)
{
    long pid = find_holder(bus->lock_fd);
    struct fact command = sysfs_line("/proc/%ld/comm", pid);
    AUTO_FREE char *holder =
        pid > 0 ? xasprintf("process %ld (%s)", pid, *command.text ? command.text : "unknown")
                : xstrdup("another process");
    return fail(error, STATUS_DEVICE,
                "%s is in use by %s; gave up after %s\nlet it finish, or stop it, and try again",
                bus->name, holder, show_rounded(timeout, UNIT_SECONDS).text);
}

bool bus_lock(struct bus *bus, double timeout, struct error *error)
{
    int fd = bus->lock_fd;
    if (fd < 0)
        return true;
    bool free_now = turnstile(fd, F_OFD_SETLK, F_WRLCK) == 0 && flock(fd, LOCK_EX | LOCK_NB) == 0;
    int reason = free_now ? 0 : queue_for_lock(fd, timeout);
    turnstile(fd, F_OFD_SETLK, F_UNLCK);
    if (!reason)
        return true;
    if (reason != EINTR)
        return fail(error, STATUS_DEVICE, "cannot lock %s: %s", bus->name, strerror(reason));
    return interrupt_check(error) && fail_held(bus, timeout, error);
}

void bus_unlock(struct bus *bus)
{
    if (bus->lock_fd >= 0)
        flock(bus->lock_fd, LOCK_UN);
}
