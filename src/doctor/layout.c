#include "doctor/layout_parts.h"
#include "doctor/picture_rows.h"

#include "base/memory.h"

enum {
    LONGEST_ROW = 16384
};

static const double sure_enough = 0.5;

static void set_width(struct frame_mode *mode, size_t row_bytes)
{
    if (!mode->width || frame_stride(mode) != row_bytes) {
        mode->width = frame_width_of(mode->format, row_bytes);
        mode->stride = 0;
    }
    if (frame_row_bytes(mode) != row_bytes)
        mode->stride = row_bytes;
}

static void guess_format(struct layout *layout, const struct rows *rows)
{
    struct frame_mode *mode = &layout->mode;
    if (!mode->format) {
        mode->format = layout_format(rows, mode->stride ? 0 : mode->width);
        mode->format = mode->format ? mode->format : layout_format(rows, 0);
    }
    layout->full_range =
        mode->format->family == FAMILY_YCBCR && layout_full_range(rows, mode->format);
}

/* Rows that never repeat are one frame, unless there are too many of them for that. */
static void guess_height(struct layout *layout, const struct raw_head *head, size_t row_bytes)
{
    struct frame_mode *mode = &layout->mode;
    size_t total = (size_t)(head->total / row_bytes);
    size_t rows = layout_frame_rows(head->bytes, head->length, row_bytes, total);
    if (rows || !mode->height || total % mode->height)
        mode->height = (unsigned)rows;
    if (mode->height)
        return;
    size_t tallest = (size_t)2 * mode->width;
    layout->height_unsure = total > tallest;
    if (total <= LONGEST_FRAME_SIDE && head->total == head->length)
        mode->height = (unsigned)total;
    else
        mode->height =
            (unsigned)(head->length / row_bytes < tallest ? head->length / row_bytes : tallest);
}

/* Codes are better evidence than likeness; the frame source finds the height from them. */
static bool find_by_codes(struct layout *layout, const struct raw_head *head)
{
    struct frame_mode *mode = &layout->mode;
    struct rows rows;
    AUTO_FREE uint8_t *lines = layout_coded_lines(head, &rows);
    if (!lines)
        return mode->codes && mode->format;
    guess_format(layout, &rows);
    mode->codes = CODES_BT656;
    if (frame_stride(mode) != rows.stride)
        mode->width = mode->height = 0;
    return true;
}

static enum layout_kind find_by_likeness(struct layout *layout, const struct raw_head *head,
                                         bool trusted)
{
    struct frame_mode *mode = &layout->mode;
    bool whole = mode->format && mode->width;
    bool fits = whole && (head->unfinished || head->total % frame_bytes(mode) == 0);
    double confidence = 1;
    size_t row_bytes =
        !whole && mode->stride && mode->stride <= head->length / FEWEST_ROWS
            ? mode->stride
            : layout_row_bytes(head->bytes, head->length, 1, LONGEST_ROW, &confidence);
    if (!row_bytes && layout_is_random(head))
        return LAYOUT_NO_ROWS;
    if (fits && (trusted || confidence < sure_enough || row_bytes == frame_stride(mode)))
        return LAYOUT_FOUND;
    struct frame first = {.mode = *mode, .bytes = head->bytes};
    bool has_first = whole && frame_bytes(mode) <= head->length;
    if (fits && has_first && !picture_other_stride(&first, row_bytes))
        return LAYOUT_FOUND;
    if (row_bytes < SHORTEST_LINE)
        return layout_is_flat(head) ? LAYOUT_FLAT : LAYOUT_NO_ROWS;

    guess_format(layout, &(struct rows){head->bytes, row_bytes, head->length / row_bytes});
    bool cut_short = whole && frame_stride(mode) == row_bytes && head->total % row_bytes &&
                     head->total >= frame_bytes(mode);
    if (has_first && picture_is_padded(&first, row_bytes))
        mode->stride = row_bytes;
    set_width(mode, row_bytes);
    if (!cut_short)
        guess_height(layout, head, row_bytes);
    return LAYOUT_FOUND;
}

void layout_find(const struct raw_head *head, const struct frame_mode *stated, bool trusted,
                 struct layout *layout)
{
    *layout = (struct layout){.mode = *stated, .container = layout_container(head)};
    if (layout->container)
        layout->kind = LAYOUT_CONTAINER;
    else if (head->length < LAYOUT_LEAST_BYTES)
        layout->kind = LAYOUT_TINY;
    else if (find_by_codes(layout, head))
        layout->kind = LAYOUT_FOUND;
    else
        layout->kind = find_by_likeness(layout, head, trusted);
}
