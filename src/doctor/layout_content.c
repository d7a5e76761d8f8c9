/* What bytes hold when it is not plain rows: another kind of file, noise, or sync codes. */
#include "doctor/layout_parts.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    BYTES_LOOKED_AT = 65536,
    CODE_BYTES = 4,
    MOST_LINES = 512,
};

/* clang-format off */
#define MAGIC(at, bytes, kind) {at, bytes, sizeof(bytes) - 1, kind}
/* clang-format on */

static const struct {
    size_t at;
    const char *bytes;
    size_t length;
    const char *kind;
} magics[] = {
    MAGIC(0, "\xFF\xD8\xFF\xE0\0", "a JPEG picture"),
    MAGIC(0, "\xFF\xD8\xFF\xDB\0", "a JPEG picture"),
    MAGIC(0, "\xFF\xD8\xFF\xFE\0", "a JPEG picture"),
    MAGIC(0, "\xFF\xD8\xFF\xEE\0", "a JPEG picture"),
    MAGIC(0, "\xFF\xD8\xFF\xC0\0", "a JPEG picture"),
    MAGIC(6, "Exif\0", "a JPEG picture"),
    MAGIC(0, "\x89PNG\r\n", "a PNG picture"),
    MAGIC(0, "GIF87a", "a GIF picture"),
    MAGIC(0, "GIF89a", "a GIF picture"),
    MAGIC(0, "II*\0", "a TIFF or DNG picture"),
    MAGIC(0, "MM\0*", "a TIFF or DNG picture"),
    MAGIC(6, "\0\0\0\0\x36\0\0\0\x28\0", "a BMP picture"),
    MAGIC(6, "\0\0\0\0\x36\4\0\0\x28\0", "a BMP picture"),
    MAGIC(6, "\0\0\0\0\x42\0\0\0\x28\0", "a BMP picture"),
    MAGIC(6, "\0\0\0\0\x8A\0\0\0\x7C\0", "a BMP picture"),
    MAGIC(0, "P5\n", "a PGM picture"),
    MAGIC(0, "P6\n", "a PPM picture"),
    MAGIC(8, "WEBPVP8", "a WebP picture"),
    MAGIC(0, "YUV4MPEG2", "a Y4M clip"),
    MAGIC(8, "AVI LIST", "an AVI clip"),
    MAGIC(4, "ftyp", "an MP4 clip or HEIF picture"),
    MAGIC(0, "\x1A\x45\xDF\xA3", "a Matroska clip"),
    MAGIC(0, "\x1F\x8B\x08\0", "a gzip archive"),
    MAGIC(0, "\x1F\x8B\x08\x08", "a gzip archive"),
    MAGIC(0, "\3757zXZ\0", "an xz archive"),
    MAGIC(0, "\x28\xB5\x2F\xFD", "a zstd archive"),
    MAGIC(0, "PK\3\4", "a zip archive"),
    MAGIC(257, "ustar", "a tar archive"),
    MAGIC(0, "\x93NUMPY", "a NumPy array"),
    MAGIC(0, "%PDF-", "a PDF document"),
    MAGIC(0, "\177ELF", "a program"),
};

static size_t looked_at(const struct raw_head *head)
{
    return head->length < BYTES_LOOKED_AT ? head->length : BYTES_LOOKED_AT;
}

/* A dim picture may be all printable too, but one as dark as a newline has other controls in it. */
static bool is_text(const struct raw_head *head)
{
    const char *text = (const char *)head->bytes;
    size_t newlines = 0;
    size_t end = looked_at(head) - 4; /* the last character may be cut */
    for (size_t at = 0, step; at < end; at += step) {
        step = utf8_length(text + at, head->length - at);
        newlines += text[at] == '\n';
        if (!step ||
            (head->bytes[at] < ' ' && text[at] != '\t' && text[at] != '\n' && text[at] != '\r'))
            return false;
    }
    return newlines > 0 && newlines <= end / 2;
}

const char *layout_container(const struct raw_head *head)
{
    for (size_t i = 0; i < COUNT_OF(magics); i++)
        if (head->length >= magics[i].at + magics[i].length &&
            memcmp(head->bytes + magics[i].at, magics[i].bytes, magics[i].length) == 0)
            return magics[i].kind;
    return head->length >= LAYOUT_LEAST_BYTES && is_text(head) ? "text" : NULL;
}

/* Every other byte may be the low half of a sample, and so all noise. */
bool layout_is_flat(const struct raw_head *head)
{
    const size_t apart = 20;
    const size_t most_difference = 14;
    size_t sums[2] = {0};
    size_t count = looked_at(head) - apart;
    for (size_t i = 0; i < count; i++)
        sums[i % 2] += (size_t)abs(head->bytes[i] - head->bytes[i + apart]);
    return (sums[0] < sums[1] ? sums[0] : sums[1]) < most_difference * count / 2;
}

bool layout_is_random(const struct raw_head *head)
{
    double counts[256] = {0};
    size_t length = looked_at(head);
    double expected = (double)length / 256;
    for (size_t i = 0; i < length; i++)
        counts[head->bytes[i]]++;
    double chi_squared = 0;
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        chi_squared += (counts[i] - expected) * (counts[i] - expected) / expected;
    return chi_squared < 400 && !layout_is_flat(head); /* noise gives 255, give or take 23 */
}

/* The next line's first byte from `*at` on, which moves to the code that ends the line. */
static const uint8_t *next_line(const uint8_t **at, const uint8_t *end)
{
    const uint8_t *start = NULL;
    for (; (*at = memmem(*at, (size_t)(end - *at), "\xFF\0\0", 3)) && end - *at >= CODE_BYTES;
         ++*at) {
        uint8_t code = (*at)[3];
        if (start && *at >= start && (code == 0x9D || code == 0x90))
            return start;
        start = code == 0x80 ? *at + CODE_BYTES : start;
    }
    return NULL;
}

uint8_t *layout_coded_lines(const struct raw_head *head, struct rows *rows)
{
    AUTO_TEXT struct text lines = {0};
    const uint8_t *at = head->bytes;
    const uint8_t *end = at + head->length;
    const uint8_t *line;
    *rows = (struct rows){0};
    while (rows->count < MOST_LINES && (line = next_line(&at, end))) {
        size_t length = (size_t)(at - line);
        if (length != rows->stride && rows->count < FEWEST_ROWS) {
            text_clear(&lines);
            *rows = (struct rows){.stride = length};
        }
        if (length == rows->stride && length >= SHORTEST_LINE) {
            text_append(&lines, (const char *)line, length);
            rows->count++;
        }
    }
    if (rows->count < FEWEST_ROWS)
        return NULL;
    uint8_t *copy = memcpy(xalloc_large(lines.length), text_string(&lines), lines.length);
    rows->bytes = copy;
    return copy;
}
