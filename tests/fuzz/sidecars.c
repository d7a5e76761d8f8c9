/* A raw file's sidecar. A mode that it gives must keep every row within the frame. */
#include "board/sidecar.h"
#include "harness.h"

#include <string.h>

bool fuzz(const char *bytes, size_t size)
{
    const char *path = scratch_file("frame.raw.json", bytes, size);
    AUTO_FREE char *raw_path = xstrndup(path, strlen(path) - strlen(".json"));
    AUTO_JSON struct json_object *sidecar = NULL;
    struct frame_mode mode = {0};
    struct error error = {0};
    if (!sidecar_load(raw_path, &sidecar, &mode, &error))
        return refused(&error);
    unsigned width = frame_picture_width(&mode);
    unsigned height = frame_picture_height(&mode);
    require(width > 0 && width <= mode.width && height > 0 && height <= mode.height);
    require(frame_row_offset(&mode, height - 1) + frame_row_bytes(&mode) <= frame_bytes(&mode));
    require(mode.black_level >= 0 && mode.black_level < 1);
    return true;
}
