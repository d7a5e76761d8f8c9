/* What faults do to a frame, from the lamp to the bridge. */
#ifndef SIM_SPOIL_H
#define SIM_SPOIL_H

#include "image/picture.h"
#include "sim/faults.h"

/* When a frame was taken. Times are in seconds, and 0 where the profile does not give them. */
struct moment {
    unsigned number;
    double period, row_time, exposure;
};

/* The mode that the sensor really sends while its registers say `mode`. It may be impossible. */
struct frame_mode spoil_mode(const struct faults *faults, const struct frame_mode *mode);

/*
 * Fills `bytes`, a frame in `granted`, with what arrives of a picture that is sent in `sent`.
 * `moment` is NULL for a test pattern, which neither light nor noise can reach.
 */
void spoil_frame(const struct faults *faults, const struct picture *picture,
                 const struct moment *moment, const struct frame_mode *sent,
                 const struct frame_mode *granted, uint8_t *bytes);

#endif
