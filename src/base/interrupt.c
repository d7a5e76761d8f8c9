#include "base/interrupt.h"

#include "base/memory.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>

static atomic_int caught;

static void remember(int signal_number)
{
    int none = 0;
    atomic_compare_exchange_strong(&caught, &none, signal_number);
}

void interrupt_catch(void)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
    const struct sigaction action = {.sa_handler = remember};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        struct sigaction before;
        sigaction(signals[i], &action, &before);
        /* nohup means it. */
        if (signals[i] == SIGHUP && before.sa_handler == SIG_IGN)
            sigaction(SIGHUP, &before, NULL);
    }
    /* A file size limit is then an error from write(), like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
}

int interrupt_signal(void)
{
    return atomic_load(&caught);
}

bool interrupt_check(struct error *error)
{
    int signal_number = interrupt_signal();
    if (!signal_number)
        return true;
    return fail_because(error, STATUS_DEVICE, CAUSE_INTERRUPTED, "stopped by a signal (%s)",
                        strsignal(signal_number));
}

void interrupt_defer(sigset_t *before)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, before);
}

void interrupt_resume(const sigset_t *before)
{
    sigprocmask(SIG_SETMASK, before, NULL);
}

void interrupt_forget(void)
{
    atomic_store(&caught, 0);
}
