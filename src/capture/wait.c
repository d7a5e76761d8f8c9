#include "capture/wait.h"

#include "base/clock.h"
#include "base/interrupt.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>

/* Bounds the wait when a signal lands between the check and the poll. */
static const double longest_poll = 0.1;

static void remind_if_due(struct reminder *reminder)
{
    if (!reminder || !reminder->call || clock_now() < reminder->time)
        return;
    reminder->call(reminder->user);
    reminder->call = NULL;
}

bool wait_readable(int fd, double deadline, struct reminder *reminder, short *events,
                   struct error *error)
{
    while (interrupt_check(error)) {
        remind_if_due(reminder);
        double left = fmax(deadline - clock_now(), 0);
        struct pollfd watched = {.fd = fd, .events = POLLIN};
        int ready = poll(&watched, 1, (int)ceil(fmin(left, longest_poll) * 1000));
        *events = watched.revents;
        if (ready > 0)
            return true;
        if (ready < 0 && errno != EINTR)
            return fail(error, STATUS_CAPTURE, "cannot wait for data: %s", strerror(errno));
        if (ready == 0 && left <= 0)
            return fail_because(error, STATUS_CAPTURE, CAUSE_TIMEOUT, "timed out");
    }
    error->status = STATUS_CAPTURE;
    return false;
}
