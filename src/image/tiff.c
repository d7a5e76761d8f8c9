#include "image/tiff.h"

#include <endian.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* As in the file. */
struct entry {
    uint16_t tag, type;
    uint32_t count;
    uint32_t value; /* or the offset of one that does not fit */
};

static void add_integer(struct text *out, uint32_t value, size_t bytes)
{
    value = htole32(value);
    text_append(out, (const char *)&value, bytes);
}

struct tiff tiff_start(struct text *out)
{
    struct tiff tiff = {.out = out, .start = out->length};
    text_append(out, "II*\0\0\0\0\0", 8);
    return tiff;
}

uint32_t tiff_offset(const struct tiff *tiff)
{
    return (uint32_t)(tiff->out->length - tiff->start);
}

static void add_entry(struct tiff *tiff, uint16_t tag, enum tiff_type type, size_t count,
                      const void *bytes, size_t length)
{
    struct entry entry = {htole16(tag), htole16(type), htole32(count), 0};
    if (length <= sizeof entry.value) {
        memcpy(&entry.value, bytes, length);
    } else {
        entry.value = htole32(tiff_offset(tiff));
        text_append(tiff->out, bytes, length);
        add_integer(tiff->out, 0, length % 2); /* offsets must be even */
    }
    text_append(&tiff->entries, (const char *)&entry, sizeof entry);
}

void tiff_add_bytes(struct tiff *tiff, uint16_t tag, enum tiff_type type, const void *bytes,
                    size_t count)
{
    add_entry(tiff, tag, type, count, bytes, count);
}

void tiff_add_string(struct tiff *tiff, uint16_t tag, const char *string)
{
    tiff_add_bytes(tiff, tag, TIFF_ASCII, string, strlen(string) + 1);
}

/* In millionths, or as finely as the numerator has room for. */
static void add_fraction(struct text *out, double number)
{
    uint32_t denominator = 1000000;
    while (denominator > 1 && fabs(number) * denominator > INT32_MAX)
        denominator /= 10;
    add_integer(out, (uint32_t)llround(number * denominator), 4);
    add_integer(out, denominator, 4);
}

void tiff_add_numbers(struct tiff *tiff, uint16_t tag, enum tiff_type type, const double *numbers,
                      size_t count)
{
    AUTO_TEXT struct text bytes = {0};
    for (size_t i = 0; i < count; i++) {
        if (type == TIFF_RATIONAL || type == TIFF_SRATIONAL)
            add_fraction(&bytes, numbers[i]);
        else
            add_integer(&bytes, (uint32_t)llround(numbers[i]), type == TIFF_SHORT ? 2 : 4);
    }
    add_entry(tiff, tag, type, count, text_string(&bytes), bytes.length);
}

void tiff_add(struct tiff *tiff, uint16_t tag, enum tiff_type type, double number)
{
    tiff_add_numbers(tiff, tag, type, &number, 1);
}

static int by_tag(const void *a, const void *b)
{
    return le16toh(((const struct entry *)a)->tag) - le16toh(((const struct entry *)b)->tag);
}

uint32_t tiff_end_directory(struct tiff *tiff)
{
    uint32_t offset = tiff_offset(tiff);
    size_t count = tiff->entries.length / sizeof(struct entry);
    qsort(tiff->entries.bytes, count, sizeof(struct entry), by_tag);
    add_integer(tiff->out, count, 2);
    text_append(tiff->out, tiff->entries.bytes, tiff->entries.length);
    add_integer(tiff->out, 0, 4); /* no directory follows */
    text_clear(&tiff->entries);
    return offset;
}

void tiff_finish(struct tiff *tiff)
{
    uint32_t offset = htole32(tiff_end_directory(tiff));
    memcpy(tiff->out->bytes + tiff->start + 4, &offset, sizeof offset);
    text_free(&tiff->entries);
}
