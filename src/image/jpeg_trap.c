#include "image/jpeg_trap.h"

#include <jerror.h>

static void escape(j_common_ptr codec)
{
    struct jpeg_trap *trap = (struct jpeg_trap *)codec->err;
    trap->manager.format_message(codec, trap->message);
    longjmp(trap->escape, 1);
}

/* libjpeg only warns of a cut or corrupt file, and makes up the pixels that it lacks. */
static void escape_on_damage(j_common_ptr codec, int level)
{
    int code = codec->err->msg_code;
    if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER ||
                      code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
        escape(codec);
}

struct jpeg_error_mgr *jpeg_trap_init(struct jpeg_trap *trap)
{
    jpeg_std_error(&trap->manager);
    trap->manager.error_exit = escape;
    trap->manager.emit_message = escape_on_damage;
    return &trap->manager;
}
