/*
 * The kinds of source that source_open() chooses from. Private to this layer. Each takes over `fd`,
 * also when it fails and returns NULL.
 */
#ifndef CAPTURE_BACKENDS_H
#define CAPTURE_BACKENDS_H

#include "capture/source.h"

/* The port's bytes, with frames back to back. */
struct source *stream_open(int fd, const char *name, struct error *error);

/* `fd` must not block. */
struct source *v4l2_source_open(int fd, const char *name, struct error *error);

#endif
