#include "capture/port.h"

#include "base/clock.h"
#include "capture/wait.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LARGEST_PIPE = 4 << 20
};

/* A writer that cannot wait loses data while a frame is encoded. The kernel sets the limit. */
static void enlarge_pipe(int fd)
{
    int present = fcntl(fd, F_GETPIPE_SZ);
    for (int size = LARGEST_PIPE; size > present && size > 0; size /= 2) {
        if (fcntl(fd, F_SETPIPE_SZ, size) >= 0)
            return;
    }
}

bool port_adopt(struct port *port, int fd, struct error *error)
{
    struct stat file = {0};
    *port = (struct port){.fd = fd, .regular = fstat(fd, &file) == 0 && S_ISREG(file.st_mode)};
    port->device = S_ISCHR(file.st_mode);
    port->size = port->regular ? file.st_size - lseek(fd, 0, SEEK_CUR) : -1;
    if (S_ISFIFO(file.st_mode))
        enlarge_pipe(fd);
    if (!isatty(fd) || tcgetattr(fd, &port->cooked) != 0)
        return true;
    struct termios raw = port->cooked;
    cfmakeraw(&raw);
    raw.c_iflag &= ~(tcflag_t)IXOFF;
    raw.c_cflag |= CLOCAL | CREAD;
    port->raw = tcsetattr(fd, TCSANOW, &raw) == 0;
    if (port->raw)
        return true;
    error_set(error, STATUS_CAPTURE, "cannot put the terminal in raw mode: %s", strerror(errno));
    close(fd);
    return false;
}

bool port_read(const struct port *port, uint8_t *bytes, size_t room, double deadline, size_t *got,
               struct error *error)
{
    /* Wait first: a FIFO whose writer has yet to come reads as ended, but polls as not ready. */
    short events;
    while (wait_readable(port->fd, deadline, port->reminder, &events, error)) {
        ssize_t count = read(port->fd, bytes, room);
        if (count > 0) {
            *got = (size_t)count;
            return true;
        }
        /* EIO is how a terminal hangs up. */
        if (count == 0 || (errno == EIO && port->raw))
            return fail_because(error, STATUS_CAPTURE, CAUSE_END, "ended");
        if (errno != EAGAIN && errno != EINTR)
            return fail(error, STATUS_CAPTURE, "cannot read (%s)", strerror(errno));
        /* A driver with no poll() of its own always looks ready. */
        if (clock_now() >= deadline)
            return fail_because(error, STATUS_CAPTURE, CAUSE_TIMEOUT, "timed out");
        clock_delay(0.001);
    }
    return false;
}

bool port_unread(struct port *port, const uint8_t *bytes, size_t length, struct error *error)
{
    if (port->regular)
        return lseek(port->fd, -(off_t)length, SEEK_CUR) >= 0 ||
               fail(error, STATUS_CAPTURE, "cannot go back (%s)", strerror(errno));
    int fd = memfd_create("port", MFD_CLOEXEC);
    if (fd < 0 || pwrite(fd, bytes, length, 0) != (ssize_t)length) {
        error_set(error, STATUS_CAPTURE, "cannot keep %zu bytes (%s)", length, strerror(errno));
        if (fd >= 0)
            close(fd);
        return false;
    }
    port_close(port);
    return port_adopt(port, fd, error);
}

void port_close(const struct port *port)
{
    if (port->raw)
        tcsetattr(port->fd, TCSANOW, &port->cooked);
    close(port->fd);
}
