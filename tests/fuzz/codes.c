/*
 * A byte stream with sync codes. Its first four bytes choose the family of codes, the format, the
 * width and the height; a size of 0 is found from the codes.
 */
#include "capture/source.h"
#include "harness.h"

enum {
    HEAD_BYTES = 4
};

static struct frame_mode choose_mode(const uint8_t *head)
{
    size_t format_count = 1;
    while (pixel_format_at(format_count))
        format_count++;
    bool sized = head[2] && head[3];
    return (struct frame_mode){.codes = head[0] % 2 ? CODES_MARKED : CODES_BT656,
                               .format = pixel_format_at(head[1] % format_count),
                               .width = sized ? head[2] : 0,
                               .height = sized ? head[3] : 0};
}

bool fuzz(const char *bytes, size_t size)
{
    if (size < HEAD_BYTES)
        return false;
    struct error error = {0};
    struct source *source =
        source_open_file(scratch_file("stream", bytes + HEAD_BYTES, size - HEAD_BYTES), &error);
    require(source);
    struct frame_mode wanted = choose_mode((const uint8_t *)bytes);
    struct frame_mode granted;
    struct frame frame;
    size_t delivered = 0;
    bool started = source->ops->start(source, &wanted, &granted, &error);
    while (started && source->ops->next(source, 60, &frame, &error)) {
        delivered += frame_bytes(&frame.mode);
        require(delivered < size);
    }
    require(error.message[0]);
    source->ops->close(source);
    return delivered > 0;
}
