#include "image/encode.h"

#include "image/exif.h"
#include "image/jpeg_trap.h"
#include "image/rows.h"
#include "image/unpack.h"

#include <string.h>

enum {
    DEFAULT_QUALITY = 90,
    BEST_QUALITY = 100,
    STRIP_ROWS = DCTSIZE,
};

struct encoder {
    struct jpeg_compress_struct jpeg; /* first, so that the callbacks find the rest */
    struct jpeg_trap trap;
    struct jpeg_destination_mgr destination;
    const struct frame *frame;
    struct rows *rows; /* NULL for YCbCr */
    const struct text *exif;
    struct text *out;
    JOCTET buffer[16 * 1024];
};

static void start_buffer(j_compress_ptr jpeg)
{
    struct encoder *encoder = (struct encoder *)jpeg;
    jpeg->dest->next_output_byte = encoder->buffer;
    jpeg->dest->free_in_buffer = sizeof encoder->buffer;
}

static void keep_buffer(j_compress_ptr jpeg)
{
    struct encoder *encoder = (struct encoder *)jpeg;
    text_append(encoder->out, (const char *)encoder->buffer,
                sizeof encoder->buffer - jpeg->dest->free_in_buffer);
}

static boolean keep_full_buffer(j_compress_ptr jpeg)
{
    jpeg->dest->free_in_buffer = 0; /* libjpeg does not keep it up to date for this call */
    keep_buffer(jpeg);
    start_buffer(jpeg);
    return TRUE;
}

/* The library takes whole blocks. Filling them with the last column and row keeps edges clean. */
static void write_planes(struct encoder *encoder)
{
    struct jpeg_compress_struct *jpeg = &encoder->jpeg;
    JSAMPARRAY strips[3];
    for (size_t i = 0; i < COUNT_OF(strips); i++)
        strips[i] =
            jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
                                    jpeg->comp_info[i].width_in_blocks * DCTSIZE, STRIP_ROWS);

    for (unsigned top = 0; top < jpeg->image_height; top += STRIP_ROWS) {
        for (unsigned row = 0; row < STRIP_ROWS; row++) {
            unsigned y = top + row < jpeg->image_height ? top + row : jpeg->image_height - 1;
            unpack_planes(encoder->frame, y,
                          &(struct planes){strips[0][row], strips[1][row], strips[2][row]});
            for (size_t i = 0; i < COUNT_OF(strips); i++) {
                size_t width = jpeg->comp_info[i].downsampled_width;
                memset(strips[i][row] + width, strips[i][row][width - 1],
                       jpeg->comp_info[i].width_in_blocks * DCTSIZE - width);
            }
        }
        jpeg_write_raw_data(jpeg, strips, STRIP_ROWS);
    }
}

static void write_rows(struct encoder *encoder)
{
    for (unsigned y = 0; y < encoder->jpeg.image_height; y++) {
        JSAMPROW row = (JSAMPROW)rows_read(encoder->rows, y);
        jpeg_write_scanlines(&encoder->jpeg, &row, 1);
    }
}

static void configure(struct encoder *encoder, int quality)
{
    struct jpeg_compress_struct *jpeg = &encoder->jpeg;
    const struct frame_mode *mode = &encoder->frame->mode;
    jpeg->dest = &encoder->destination;
    jpeg->image_width = frame_picture_width(mode);
    jpeg->image_height = frame_picture_height(mode);
    jpeg->in_color_space = encoder->rows ? JCS_EXT_RGBX : JCS_YCbCr;
    jpeg->input_components = encoder->rows ? RGBX_BYTES : 3;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, quality, TRUE);
    jpeg->raw_data_in = !encoder->rows;
    /* YCbCr keeps the port's 4:2:2. A mosaic has red and blue at 4:2:0, which is the default. */
    if (mode->format->family == FAMILY_GREY)
        jpeg_set_colorspace(jpeg, JCS_GRAYSCALE);
    else if (mode->format->family != FAMILY_BAYER)
        jpeg->comp_info[0].v_samp_factor = 1;
}

static bool try_encoding(struct encoder *encoder, int quality)
{
    if (setjmp(encoder->trap.escape))
        return false;
    jpeg_create_compress(&encoder->jpeg);
    configure(encoder, quality);
    jpeg_start_compress(&encoder->jpeg, TRUE);
    jpeg_write_marker(&encoder->jpeg, JPEG_APP0 + 1, (const JOCTET *)encoder->exif->bytes,
                      encoder->exif->length);
    if (encoder->rows)
        write_rows(encoder);
    else
        write_planes(encoder);
    jpeg_finish_compress(&encoder->jpeg);
    return true;
}

bool jpeg_encode(const struct frame *frame, const struct encoding *encoding, struct text *out,
                 struct error *error)
{
    int quality = encoding->quality ? encoding->quality : DEFAULT_QUALITY;
    if (quality < 1 || quality > BEST_QUALITY)
        return fail(error, STATUS_USAGE, "a JPEG quality of %d is not from 1 to %d", quality,
                    BEST_QUALITY);
    if (!frame_mode_check(&frame->mode, error))
        return false;

    AUTO_ROWS struct rows *rows =
        frame->mode.format->family == FAMILY_YCBCR ? NULL : rows_open(frame, encoding->develop);
    AUTO_TEXT struct text exif = {0};
    exif_for_jpeg(&frame->mode, encoding, &exif);
    struct encoder encoder = {
        .destination = {.init_destination = start_buffer,
                        .empty_output_buffer = keep_full_buffer,
                        .term_destination = keep_buffer},
        .frame = frame,
        .rows = rows,
        .exif = &exif,
        .out = out,
    };
    encoder.jpeg.err = jpeg_trap_init(&encoder.trap);
    size_t length_before = out->length;
    bool encoded = try_encoding(&encoder, quality);
    jpeg_destroy_compress(&encoder.jpeg);
    if (encoded)
        return true;
    out->length = length_before;
    return fail(error, STATUS_OUTPUT, "cannot encode a JPEG: %s", encoder.trap.message);
}
