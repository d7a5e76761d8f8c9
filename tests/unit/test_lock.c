#include "base/clock.h"
#include "base/interrupt.h"
#include "base/memory.h"
#include "base/sysfs.h"
#include "bus/bus.h"
#include "runner.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static struct error error;
static struct bus first, second;

/* Two users of one bus. */
static void open_both(void)
{
    first = (struct bus){.name = "the bus", .lock_fd = memfd_create("bus", 0)};
    AUTO_FREE char *path = xasprintf("/proc/self/fd/%d", first.lock_fd);
    second = (struct bus){.name = "the bus", .lock_fd = open(path, O_RDWR)};
    ck_assert_int_ge(second.lock_fd, 0);
}

START_TEST(a_waiter_gives_up_and_names_the_holder)
{
    open_both();
    ck_assert(bus_lock(&first, 1, NULL, &error));
    ck_assert(!bus_lock(&second, 0.05, NULL, &error));
    ck_assert_int_eq(error.status, STATUS_DEVICE);
    AUTO_FREE char *holder = xasprintf("the bus is in use by process %d (%s)", getpid(),
                                       sysfs_line("/proc/self/comm").text);
    assert_contains(error.message, holder);
    bus_unlock(&first);
    ck_assert(bus_lock(&second, 0, NULL, &error));
}
END_TEST

START_TEST(a_signal_ends_the_wait)
{
    open_both();
    interrupt_catch();
    ck_assert(bus_lock(&first, 1, NULL, &error));
    raise(SIGQUIT);
    ck_assert(!bus_lock(&second, 1000, NULL, &error));
    ck_assert_int_eq(error.cause, CAUSE_INTERRUPTED);
}
END_TEST

static bool someone_waits_in_turnstile(int fd)
{
    struct flock probe = {.l_type = F_WRLCK, .l_len = 1};
    ck_assert_int_eq(fcntl(fd, F_OFD_GETLK, &probe), 0);
    return probe.l_type != F_UNLCK;
}

/* The waiter leaves a byte in the file once it has the bus. */
static pid_t start_waiter(void)
{
    pid_t waiter = fork();
    if (waiter == 0) {
        bool done = bus_lock(&second, 3, NULL, &error) && write(second.lock_fd, "x", 1) == 1;
        bus_unlock(&second);
        _exit(!done);
    }
    while (!someone_waits_in_turnstile(first.lock_fd))
        clock_delay(0.001);
    return waiter;
}

START_TEST(a_waiter_goes_before_the_last_user_gets_another_turn)
{
    open_both();
    ck_assert(bus_lock(&first, 1, NULL, &error));
    pid_t waiter = start_waiter();
    bus_unlock(&first);
    ck_assert(bus_lock(&first, 3, NULL, &error));
    ck_assert_int_eq(lseek(first.lock_fd, 0, SEEK_END), 1);
    waitpid(waiter, NULL, 0);
}
END_TEST

START_TEST(a_suspended_waiter_does_not_block_a_free_bus)
{
    open_both();
    ck_assert(bus_lock(&first, 1, NULL, &error));
    pid_t waiter = start_waiter();
    kill(waiter, SIGSTOP);
    waitpid(waiter, NULL, WUNTRACED);
    bus_unlock(&first);
    bool locked = bus_lock(&first, 0.1, NULL, &error);
    kill(waiter, SIGKILL);
    waitpid(waiter, NULL, 0);
    ck_assert(locked);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_waiter_gives_up_and_names_the_holder);
    tcase_add_test(tests, a_signal_ends_the_wait);
    tcase_add_test(tests, a_waiter_goes_before_the_last_user_gets_another_turn);
    tcase_add_test(tests, a_suspended_waiter_does_not_block_a_free_bus);
}
