/* Gathers the lines between sync codes into whole frames. Private to this layer. */
#ifndef CAPTURE_FRAMER_H
#define CAPTURE_FRAMER_H

#include "capture/scanner.h"
#include "image/format.h"

/* The lines since the last break. */
struct run {
    unsigned lines;
    unsigned fitting; /* those of the right length */
    struct majority length;
    bool from_break; /* else the stream was joined in the middle of it */
    bool by_frame_code;
    bool stray_end;
};

/* Starts as {.scanner.port = ...}. */
struct framer {
    struct scanner scanner;
    struct frame_mode mode;
    struct run run;
    struct run other;    /* the last run that looked like a frame of another size */
    unsigned others;     /* how many such came in a row */
    unsigned torn_lines; /* of the last run, if that was counted as lost */
    unsigned lost;       /* since the caller last cleared it */
    bool line_open;      /* the last line had no end */
    bool any_whole;
};

/* Finds the size if `mode` has none. Messages, here and below, do not name the port. */
MUST_CHECK bool framer_start(struct framer *framer, struct frame_mode *mode, struct error *error);

/* Goes on filling `bytes` until they are a whole frame. Fails as scanner_next() does. */
MUST_CHECK bool framer_fill(struct framer *framer, uint8_t *bytes, double deadline,
                            struct error *error);

/* After the end or a timeout: adds what the codes say about why no frame came. */
void framer_explain(const struct framer *framer, struct error *error);

/* Forgets all that has come so far. */
void framer_flush(struct framer *framer);

#endif
