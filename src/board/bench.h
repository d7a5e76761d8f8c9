/* The settings that describe a board: a flag beats a variable, which beats the bench file. */
#ifndef BOARD_BENCH_H
#define BOARD_BENCH_H

#include "base/memory.h"

enum setting {
    SETTING_BUS,
    SETTING_ADDRESS,
    SETTING_SENSOR,
    SETTING_CLOCK,
    SETTING_RESET_GPIO, /* these three in the order of enum pin */
    SETTING_STANDBY_GPIO,
    SETTING_OE_GPIO,
    SETTING_CAPTURE,
    SETTING_BENCH,
    SETTING_COUNT,
};

/* Starts as {0}. */
struct bench {
    const char *values[SETTING_COUNT];  /* NULL where not set */
    const char *origins[SETTING_COUNT]; /* for messages: "--bus", "IMAGERCTL_BUS", "FILE:LINE" */
    struct arena arena;
};

/* `flags` are NULL where not given. An empty flag or variable unsets what lies below it. */
MUST_CHECK bool bench_load(struct bench *bench, const char *const flags[SETTING_COUNT],
                           struct error *error);
void bench_free(struct bench *bench);

#endif
