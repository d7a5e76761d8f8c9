/* Finds lines and the breaks between frames by their codes, FF 00 00 XY. Private to this layer. */
#ifndef CAPTURE_SCANNER_H
#define CAPTURE_SCANNER_H

#include "capture/port.h"

/* What has been learnt of the stream since the scanner began, or was last rewound. */
struct scan_state {
    size_t passed;    /* bytes since the last line ended */
    size_t least_gap; /* between two lines, plus 1; 0 until known */
    bool seen_line, seen_frame_code;
    bool in_frame_start; /* the A0 in hand was given as a break, and is yet to be given as a line */
    /* Frames were seen whose A0 and B0 stand beside the line codes, not in their place. */
    bool codes_apart;
};

/* Starts as {.port = ...}. */
struct scanner {
    const struct port *port;
    size_t line_bytes; /* 0 while unknown; then codes within such a line are taken for pixels */
    size_t keep; /* not 0: holds on to every byte for scanner_rewind(), and ends after so many */
    uint8_t *bytes;
    size_t at, end, capacity;
    bool ended;
    double read_at;
    struct scan_state state;
};

enum mark_kind {
    MARK_LINE,
    MARK_BREAK, /* a frame code, a blanking line or, where neither is sent, a long gap */
    MARK_STRAY, /* the end of a line that had no start, or went on past its length */
    MARK_TAIL,  /* the end of a line that the stream began in: what came before was pixels */
};

struct mark {
    enum mark_kind kind;
    const uint8_t *bytes; /* of a line, until the next call */
    size_t length;        /* 0 for a line without an end */
    bool by_frame_code;   /* A0 began the line, or B0 ended it */
};

/* Fails as port_read() does, also when bytes keep coming past `deadline`. May be called again. */
MUST_CHECK bool scanner_next(struct scanner *scanner, double deadline, struct mark *mark,
                             struct error *error);

/* Goes back to the first byte that was kept. */
void scanner_rewind(struct scanner *scanner);

/* Drops what has been read, and what waits in the kernel. */
void scanner_discard(struct scanner *scanner);

/* Finds the value that more than half of a series has, if there is one. Starts as {0}. */
struct majority {
    size_t value, lead;
};

void majority_add(struct majority *majority, size_t value);

#endif
