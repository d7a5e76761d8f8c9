/* The floor for a JPEG clip: libjpeg-turbo alone, on 4:2:2 planes that are in memory already. */
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

enum {
    WIDTH = 1280,
    HEIGHT = 1024,
    QUALITY = 90,
};

static struct {
    JSAMPLE y[HEIGHT][WIDTH], cb[HEIGHT][WIDTH / 2], cr[HEIGHT][WIDTH / 2];
} planes;

static void encode(struct jpeg_compress_struct *jpeg)
{
    jpeg_start_compress(jpeg, TRUE);
    for (int top = 0; top < HEIGHT; top += DCTSIZE) {
        JSAMPROW rows[3][DCTSIZE];
        for (int i = 0; i < DCTSIZE; i++) {
            rows[0][i] = planes.y[top + i];
            rows[1][i] = planes.cb[top + i];
            rows[2][i] = planes.cr[top + i];
        }
        jpeg_write_raw_data(jpeg, (JSAMPARRAY[]){rows[0], rows[1], rows[2]}, DCTSIZE);
    }
    jpeg_finish_compress(jpeg);
}

/* jpeg_alone PLANES_FILE COUNT > CLIP */
int main(int argc, char **argv)
{
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    if (!file)
        return EXIT_FAILURE;
    size_t frames_read = fread(&planes, sizeof planes, 1, file);
    fclose(file);
    if (!frames_read)
        return EXIT_FAILURE;

    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    jpeg_create_compress(&jpeg);
    jpeg_stdio_dest(&jpeg, stdout);
    jpeg.image_width = WIDTH;
    jpeg.image_height = HEIGHT;
    jpeg.input_components = 3;
    jpeg.in_color_space = JCS_YCbCr;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, QUALITY, TRUE);
    jpeg.raw_data_in = TRUE;
    jpeg.comp_info[0].v_samp_factor = 1;
    for (long left = strtol(argv[2], NULL, 10); left > 0; left--)
        encode(&jpeg);
    jpeg_destroy_compress(&jpeg);
    return EXIT_SUCCESS;
}
