/* A frame as lines of text: coloured half blocks, or plain characters. */
#ifndef CLI_PREVIEW_H
#define CLI_PREVIEW_H

#include "cli/screen.h"
#include "image/picture.h"

/*
 * Replaces `small` with the frame at the largest size that fits in so many characters. A character
 * is taken to be twice as high as wide, so it holds two square pixels.
 */
void preview_fit(const struct frame *frame, unsigned columns, unsigned lines,
                 struct picture *small);

void preview_draw(const struct picture *small, struct screen *screen);

#endif
