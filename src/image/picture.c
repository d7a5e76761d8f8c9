/* Reading pictures from files. */
#include "image/picture.h"

#include "base/memory.h"
#include "image/jpeg_trap.h"

#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

enum {
    PNG_FIRST_BYTE = 0x89,
    JPEG_FIRST_BYTE = 0xFF,
    PNG_HEAD_BYTES = 8, /* the signature; also a chunk's length and type */
    PNG_CRC_BYTES = 4,
    INKS = 4,
};

void picture_free(struct picture *picture)
{
    free(picture->rgb);
    *picture = (struct picture){0};
}

static bool allocate(struct picture *picture, unsigned width, unsigned height, struct error *error)
{
    if (!frame_size_check(width, height, error))
        return false;
    *picture = (struct picture){width, height, xcalloc((size_t)width * height, CHANNELS)};
    return true;
}

/*
 * A PNG less its compressed text, of which libpng would inflate and keep up to 8 GB. Its simple
 * interface has no setting for that.
 */
struct textless_png {
    FILE *file;
    uint64_t left; /* of the signature, or of the present chunk */
};

static bool is_compressed_text(const char *head)
{
    return memcmp(head + 4, "zTXt", 4) == 0 || memcmp(head + 4, "iTXt", 4) == 0;
}

/* For fopencookie(), whose buffer has room for a chunk's head. */
static ssize_t read_textless(void *cookie, char *bytes, size_t size)
{
    struct textless_png *png = cookie;
    if (png->left) {
        size_t count = fread(bytes, 1, size < png->left ? size : (size_t)png->left, png->file);
        png->left -= count;
        return (ssize_t)count;
    }
    while (fread(bytes, PNG_HEAD_BYTES, 1, png->file) == 1) {
        png->left = (uint64_t)png_get_uint_32((png_const_bytep)bytes) + PNG_CRC_BYTES;
        if (!is_compressed_text(bytes))
            return PNG_HEAD_BYTES;
        while (png->left && getc(png->file) != EOF)
            png->left--;
    }
    return 0;
}

/* What is transparent shows the black that the picture starts as. */
static bool read_png(FILE *file, struct picture *picture, struct error *error)
{
    CLEANUP(png_image_free) png_image png = {.version = PNG_IMAGE_VERSION};
    if (png_image_begin_read_from_stdio(&png, file)) {
        if (!allocate(picture, png.width, png.height, error))
            return false;
        png.format = PNG_FORMAT_RGB;
        png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
        if (png_image_finish_read(&png, NULL, picture->rgb, 0, NULL))
            return true;
    }
    return fail(error, STATUS_USAGE, "not a readable PNG (%s)", png.message);
}

static bool load_png(FILE *file, struct picture *picture, struct error *error)
{
    struct textless_png png = {.file = file, .left = PNG_HEAD_BYTES};
    FILE *textless = fopencookie(&png, "r", (cookie_io_functions_t){.read = read_textless});
    if (!textless)
        return fail(error, STATUS_USAGE, "%s", strerror(errno));
    bool loaded = read_png(textless, picture, error);
    fclose(textless);
    return loaded;
}

/* JPEG files hold inks inverted, 255 for none. */
static void read_ink_row(struct jpeg_decompress_struct *jpeg, JSAMPARRAY inks, uint8_t *rgb)
{
    jpeg_read_scanlines(jpeg, inks, 1);
    const uint8_t *pixel = inks[0];
    for (size_t x = 0; x < jpeg->output_width; x++, pixel += INKS)
        for (size_t channel = 0; channel < CHANNELS; channel++)
            *rgb++ = (uint8_t)((pixel[channel] * pixel[INKS - 1] + 127) / 255);
}

static bool read_jpeg(struct jpeg_decompress_struct *jpeg, struct picture *picture,
                      struct error *error)
{
    jpeg_read_header(jpeg, TRUE);
    if (!allocate(picture, jpeg->image_width, jpeg->image_height, error))
        return false;
    JSAMPARRAY inks = NULL;
    if (jpeg->out_color_space == JCS_CMYK)
        inks = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, INKS * picture->width, 1);
    else
        jpeg->out_color_space = JCS_EXT_RGB;
    jpeg_start_decompress(jpeg);
    for (size_t y = 0; y < picture->height; y++) {
        JSAMPROW row = picture->rgb + y * picture->width * CHANNELS;
        if (inks)
            read_ink_row(jpeg, inks, row);
        else
            jpeg_read_scanlines(jpeg, &row, 1);
    }
    return true;
}

/* The codec and the trap are the caller's, as a jump leaves this function's own locals unsure. */
static bool try_jpeg(struct jpeg_decompress_struct *jpeg, struct jpeg_trap *trap, FILE *file,
                     struct picture *picture, struct error *error)
{
    if (setjmp(trap->escape))
        return fail(error, STATUS_USAGE, "not a readable JPEG (%s)", trap->message);
    jpeg_create_decompress(jpeg);
    jpeg_stdio_src(jpeg, file);
    return read_jpeg(jpeg, picture, error);
}

static bool load(FILE *file, struct picture *picture, struct error *error)
{
    int first = getc(file);
    if (ferror(file))
        return fail(error, STATUS_USAGE, "%s", strerror(errno));
    if (first != PNG_FIRST_BYTE && first != JPEG_FIRST_BYTE)
        return fail(error, STATUS_USAGE, "not a PNG or a JPEG");
    ungetc(first, file);
    if (first == PNG_FIRST_BYTE)
        return load_png(file, picture, error);

    struct jpeg_trap trap;
    struct jpeg_decompress_struct jpeg = {.err = jpeg_trap_init(&trap)};
    bool loaded = try_jpeg(&jpeg, &trap, file, picture, error);
    jpeg_destroy_decompress(&jpeg);
    return loaded;
}

bool picture_load(const char *path, struct picture *picture, struct error *error)
{
    *picture = (struct picture){0};
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail(error, STATUS_USAGE, "%s: %s", path, strerror(errno));
    bool loaded = load(file, picture, error);
    fclose(file);
    if (loaded)
        return true;
    picture_free(picture);
    return fail_prefix(error, "%s", path);
}
