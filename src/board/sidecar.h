/* What is known about frames beyond their bytes, and the JSON file that keeps it beside them. */
#ifndef BOARD_SIDECAR_H
#define BOARD_SIDECAR_H

#include "base/json.h"
#include "image/format.h"
#include "sensor/sensor.h"

/*
 * A sidecar is a document with "schema", the mode, and where known "sensor", "simulated", "fps",
 * "exposure", "gain" and "registers". With registers it is a saved dump too.
 */

/* Adds the sensor's name, exposure and gain as they are now, and if asked all of its registers. */
MUST_CHECK bool sidecar_put_sensor(struct json_object *sidecar, struct sensor *sensor,
                                   bool with_registers, struct error *error);

/* But for its sync codes, which the bytes of a frame never hold. */
void sidecar_put_mode(struct json_object *sidecar, const struct frame_mode *mode);

/*
 * Reads the sidecar of a raw file: x.raw.json, or else x.json. With neither, `sidecar` and `mode`
 * are left alone. One that is damaged or of a newer schema is STATUS_USAGE.
 */
MUST_CHECK bool sidecar_load(const char *raw_path, struct json_object **sidecar,
                             struct frame_mode *mode, struct error *error);

/* "full" or "limited". Fails with STATUS_USAGE. */
MUST_CHECK bool range_parse(const char *text, bool *full_range, struct error *error);

#endif
