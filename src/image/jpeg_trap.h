/* Keeps libjpeg from printing and from ending the program. */
#ifndef IMAGE_JPEG_TRAP_H
#define IMAGE_JPEG_TRAP_H

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

/* On an error, or on damage to the pixels, libjpeg jumps to `escape` with `message` filled. */
struct jpeg_trap {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
    char message[JMSG_LENGTH_MAX];
};

/* Gives the value for a codec's `err`. The caller then sets `escape`. */
struct jpeg_error_mgr *jpeg_trap_init(struct jpeg_trap *trap);

#endif
