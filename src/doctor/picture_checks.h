/* The single checks of the picture. Each that finds its fault records it, and gives true. */
#ifndef DOCTOR_PICTURE_CHECKS_H
#define DOCTOR_PICTURE_CHECKS_H

#include "doctor/picture.h"
#include "doctor/picture_grid.h"

#define PICTURE_RUNG "picture"

/* The frames of these two are large enough for a grid. */
bool find_line_length(const struct frame *frame, struct json_object *diagnosis);
bool find_slip(const struct frame *frame, struct json_object *diagnosis);

bool find_black(const struct grid *grid, const struct frame_mode *mode,
                struct json_object *diagnosis);
bool find_saturated(const struct grid *grid, struct json_object *diagnosis);

/* `grids` are those of successive frames, the latest first. */
bool find_flicker(const struct grid *grids, size_t count, const struct frame_mode *mode,
                  const struct picture_facts *facts, struct json_object *diagnosis);
bool find_moving_exposure(const struct grid *grids, size_t count, struct json_object *diagnosis);

#endif
