/* How a failure travels from where it is met to the command layer, which alone prints it. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#define MUST_CHECK __attribute__((warn_unused_result))

/* The values are the program's exit statuses. */
enum status {
    STATUS_OK = 0,
    STATUS_NO = 1,      /* the answer is no: a check failed, a write did not stick */
    STATUS_USAGE = 2,   /* bad usage or input, with nothing written */
    STATUS_DEVICE = 3,  /* bus, pin or sensor failure */
    STATUS_CAPTURE = 4, /* no frame, or not the frame expected */
    STATUS_OUTPUT = 5,  /* the output could not be written */
};

/* The few failures that callers act on rather than pass along. */
enum cause {
    CAUSE_OTHER,
    CAUSE_NO_ANSWER,    /* nothing acknowledged on the bus */
    CAUSE_BUS_FAULT,    /* a transfer failed otherwise, as when a line is held low */
    CAUSE_INTERRUPTED,  /* a signal asked the program to stop */
    CAUSE_TIMEOUT,      /* no frame came in time */
    CAUSE_END,          /* a frame source has no more frames */
    CAUSE_ASSERTION,    /* a check or comparison came out false, and has said so */
    CAUSE_NOT_SAVED,    /* a saved dump lacks the register */
    CAUSE_PIPE_CLOSED,  /* the reader of the output went away */
    CAUSE_DENIED,       /* the user may not open the adapter */
    CAUSE_OTHER_MODE,   /* a source delivers another size or format than the sensor sends */
    CAUSE_PAGE_HELD,    /* the register's page is held in reset, so it was not touched */
    CAUSE_UNKNOWN_NAME, /* the profile has nothing of that name */
};

/*
 * The first line of `message` says what went wrong and names the file, line, device or operand.
 * Further lines say the way on. Lower case, no final full stop or newline.
 */
struct error {
    enum status status;
    enum cause cause;
    char message[2048];
};

/* Replaces the error. The cause becomes CAUSE_OTHER. */
void error_set(struct error *error, enum status status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts "CONTEXT: " in front of the message, as the error rises. */
void error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds a line to the message. */
void error_add(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same, for `return fail(...)`. Macros, so that static analysis sees the false. */
#define fail(error, status, ...) (error_set(error, status, __VA_ARGS__), false)
#define fail_because(error, status, why, ...) \
    (error_set(error, status, __VA_ARGS__), (error)->cause = (why), false)
#define fail_prefix(error, ...) (error_prefix(error, __VA_ARGS__), false)
#define fail_add(error, ...) (error_add(error, __VA_ARGS__), false)

#endif
