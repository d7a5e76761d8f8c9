#include "image/jpeg_trap.h"

#include <jerror.h>
#include <stdbool.h>

enum {
    MOST_SCANS = 500 /* as in TurboJPEG; encoders write about ten */
};

static void escape(j_common_ptr codec)
{
    struct jpeg_trap *trap = (struct jpeg_trap *)codec->err;
    trap->manager.format_message(codec, trap->message);
    longjmp(trap->escape, 1);
}

/* A scan of a few bytes can cost a pass over the whole picture. */
static void limit_scans(j_decompress_ptr decoder)
{
    struct jpeg_trap *trap = (struct jpeg_trap *)decoder->err;
    if (decoder->input_scan_number < MOST_SCANS)
        return;
    snprintf(trap->message, sizeof trap->message, "more than %d scans", MOST_SCANS);
    longjmp(trap->escape, 1);
}

/* Odd headers and padding, which leave the pixels whole. */
static bool is_harmless(int warning)
{
    return warning == JWRN_ADOBE_XFORM || warning == JWRN_JFIF_MAJOR ||
           warning == JWRN_NOT_SEQUENTIAL || warning == JWRN_EXTRANEOUS_DATA;
}

/* libjpeg only warns of a cut or corrupt file, and makes up the pixels that it lacks. */
static void escape_on_damage(j_common_ptr codec, int level)
{
    if (codec->err->msg_code == JTRC_SOS)
        limit_scans((j_decompress_ptr)codec);
    if (level < 0 && !is_harmless(codec->err->msg_code))
        escape(codec);
}

struct jpeg_error_mgr *jpeg_trap_init(struct jpeg_trap *trap)
{
    jpeg_std_error(&trap->manager);
    trap->manager.error_exit = escape;
    trap->manager.emit_message = escape_on_damage;
    return &trap->manager;
}
