/* The bytes of a file, FIFO or character device, with no idea of frames. Private to this layer. */
#ifndef CAPTURE_PORT_H
#define CAPTURE_PORT_H

#include "capture/source.h"

#include <stddef.h>
#include <stdint.h>
#include <termios.h>

struct port {
    int fd;
    struct reminder *reminder; /* or NULL */
    int64_t size;              /* what is left of a regular file; else -1 */
    bool regular;              /* a regular file */
    bool device;               /* a character device */
    bool raw;                  /* a terminal, which goes back to `cooked` when closed */
    struct termios cooked;
};

/* Takes over `fd`, also on failure. A terminal is put in raw mode, at the speed that it has. */
MUST_CHECK bool port_adopt(struct port *port, int fd, struct error *error);

/*
 * Reads between 1 and `room` bytes. Fails with CAUSE_END, or as wait_readable() does. Messages do
 * not name the port.
 */
MUST_CHECK bool port_read(const struct port *port, uint8_t *bytes, size_t room, double deadline,
                          size_t *got, struct error *error);

/* Puts back the first bytes. Anything but a regular file is replaced by a file of those alone. */
MUST_CHECK bool port_unread(struct port *port, const uint8_t *bytes, size_t length,
                            struct error *error);

void port_close(const struct port *port);

#endif
