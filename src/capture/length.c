/* What a file's length says about the size of its frames. */
#include "capture/source.h"

#include "base/text.h"

#include <inttypes.h>

enum {
    MOST_SUGGESTIONS = 6
};

static const struct {
    unsigned width, height;
} common_sizes[] = {
    {2592, 1944}, {2048, 1536}, {1920, 1080}, {1600, 1200}, {1280, 1024}, {1280, 960},
    {1280, 720},  {1024, 768},  {800, 600},   {752, 480},   {720, 576},   {720, 480},
    {640, 512},   {640, 480},   {352, 288},   {320, 240},   {176, 144},   {160, 120},
};

/* Pixels that sensors add to both the width and the height. */
static const unsigned borders[] = {0, 8, 16, 4};

struct fits {
    int64_t length;
    struct text list;
    unsigned count;
};

static void try_size(struct fits *fits, struct frame_mode mode, unsigned width, unsigned height)
{
    struct error ignored;
    mode.width = width;
    mode.height = height;
    if (fits->count == MOST_SUGGESTIONS || !frame_mode_check(&mode, &ignored) ||
        fits->length % (int64_t)frame_bytes(&mode))
        return;
    int64_t frames = fits->length / (int64_t)frame_bytes(&mode);
    text_list(&fits->list, ", ", "%ux%u (%" PRId64 " frame%s)", width, height, frames,
              plural(frames));
    fits->count++;
}

static void suggest_sizes(int64_t length, const struct frame_mode *mode, struct error *error)
{
    struct fits common = {.length = length};
    for (size_t b = 0; b < COUNT_OF(borders); b++) {
        for (size_t i = 0; i < COUNT_OF(common_sizes); i++)
            try_size(&common, *mode, common_sizes[i].width + borders[b],
                     common_sizes[i].height + borders[b]);
    }
    struct fits heights = {.length = length};
    for (unsigned away = 1; away <= mode->height; away++) {
        try_size(&heights, *mode, mode->width, mode->height + away);
        if (away <= mode->height / 2)
            try_size(&heights, *mode, mode->width, mode->height - away);
    }
    int64_t rows = length / (int64_t)frame_stride(mode);
    if (!heights.count && rows <= LONGEST_FRAME_SIDE)
        try_size(&heights, *mode, mode->width, (unsigned)rows);
    if (common.count)
        error_add(error, "common sizes that would fit: %s", text_string(&common.list));
    if (heights.count)
        error_add(error, "at this width, these would fit: %s", text_string(&heights.list));
    if (!common.count && !heights.count)
        error_add(error, "no common size would fit, nor another height: it may be cut short, be in "
                         "another format, or hold sync codes (--codes)");
    text_free(&common.list);
    text_free(&heights.list);
}

bool source_check_length(const struct source *source, const struct frame_mode *mode,
                         struct error *error)
{
    if (source->size < 0 || mode->codes != CODES_NONE)
        return true;
    if (!frame_mode_check(mode, error))
        return false;
    int64_t each = (int64_t)frame_bytes(mode);
    if (source->size == 0)
        return fail(error, STATUS_USAGE, "%s is empty: a %ux%u %s frame takes %" PRId64 " bytes",
                    source->name, mode->width, mode->height, mode->format->name, each);
    if (source->size % each == 0)
        return true;
    error_set(error, STATUS_USAGE,
              "%s is not a whole number of frames: it has %" PRId64 " bytes, and a %ux%u %s frame "
              "takes %" PRId64 ", which leaves %" PRId64 " over",
              source->name, source->size, mode->width, mode->height, mode->format->name, each,
              source->size % each);
    suggest_sizes(source->size, mode, error);
    return false;
}
