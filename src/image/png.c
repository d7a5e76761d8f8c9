#include "image/encode.h"

#include "image/exif.h"
#include "image/rows.h"

#include <png.h>
#include <zlib.h>

struct encoder {
    png_structp png;
    png_infop info;
    const struct frame_mode *mode;
    struct rows *rows;
    uint8_t *greys; /* a row; NULL for colour */
    struct text *exif;
};

static void give_up(png_structp png, const char *message)
{
    error_set(png_get_error_ptr(png), STATUS_OUTPUT, "cannot encode a PNG: %s", message);
    png_longjmp(png, 1);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is libpng's */
static void keep_bytes(png_structp png, png_bytep bytes, size_t length)
{
    text_append(png_get_io_ptr(png), (const char *)bytes, length);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static void write_head(const struct encoder *encoder)
{
    png_structp png = encoder->png;
    png_set_IHDR(png, encoder->info, frame_picture_width(encoder->mode),
                 frame_picture_height(encoder->mode), 8,
                 encoder->greys ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* A sensor's noise leaves no repeats worth a search, nor filters worth comparing. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB);
    png_set_compression_strategy(png, Z_RLE);
    png_write_info(png, encoder->info);
    png_write_chunk(png, (png_const_bytep) "eXIf", (png_const_bytep)encoder->exif->bytes,
                    encoder->exif->length);
    if (!encoder->greys)
        png_set_filler(png, 0, PNG_FILLER_AFTER);
}

static void write_rows(const struct encoder *encoder)
{
    size_t width = frame_picture_width(encoder->mode);
    for (unsigned y = 0; y < frame_picture_height(encoder->mode); y++) {
        const uint8_t *rgbx = rows_read(encoder->rows, y);
        for (size_t x = 0; encoder->greys && x < width; x++)
            encoder->greys[x] = rgbx[RGBX_BYTES * x + GREEN];
        png_write_row(encoder->png, encoder->greys ? encoder->greys : rgbx);
    }
}

static bool try_encoding(const struct encoder *encoder, struct text *out)
{
    if (setjmp(png_jmpbuf(encoder->png)))
        return false;
    png_set_write_fn(encoder->png, out, keep_bytes, flush_nothing);
    write_head(encoder);
    write_rows(encoder);
    png_write_end(encoder->png, NULL);
    return true;
}

bool png_encode(const struct frame *frame, const struct encoding *encoding, struct text *out,
                struct error *error)
{
    const struct frame_mode *mode = &frame->mode;
    if (!frame_mode_check(mode, error))
        return false;
    AUTO_ROWS struct rows *rows = rows_open(frame, encoding->develop);
    AUTO_FREE uint8_t *greys = mode->format->family == FAMILY_GREY ? xcalloc(mode->width, 1) : NULL;
    AUTO_TEXT struct text exif = {0};
    exif_for_png(encoding, &exif);

    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, give_up, NULL);
    struct encoder encoder = {png, png_create_info_struct(png), mode, rows, greys, &exif};
    size_t length_before = out->length;
    bool encoded = encoder.info ? try_encoding(&encoder, out)
                                : fail(error, STATUS_OUTPUT, "cannot start libpng");
    png_destroy_write_struct(&encoder.png, &encoder.info);
    if (!encoded)
        out->length = length_before;
    return encoded;
}
