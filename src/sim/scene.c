#include "sim/scene.h"

#include "sim/optics.h"
#include "sim/state.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* A larger picture is scaled down once, so that captures need little memory. */
enum {
    LONGEST_SIDE = 2048
};

static const char kind[] = "scene";

/* The copy is this and then the pixels, so that no capture has to decode it. */
struct scene_head {
    uint32_t width, height;
};

static size_t picture_bytes(const struct picture *picture)
{
    return (size_t)picture->width * picture->height * 3;
}

static void shrink(struct picture *picture)
{
    double scale = LONGEST_SIDE / fmax(picture->width, picture->height);
    if (scale >= 1)
        return;
    struct picture small = {.width = (unsigned)fmax(1, round(picture->width * scale)),
                            .height = (unsigned)fmax(1, round(picture->height * scale))};
    small.rgb = xcalloc(picture_bytes(&small), 1);
    optics_resample(picture, &(struct view){0, 0, 1, 1}, &small);
    picture_free(picture);
    *picture = small;
}

static bool write_copy(int fd, const struct picture *picture)
{
    FILE *file = fdopen(fd, "wb");
    if (!file) {
        close_indirect(&fd);
        return false;
    }
    const struct scene_head head = {picture->width, picture->height};
    bool written = fwrite(&head, sizeof head, 1, file) == 1 &&
                   fwrite(picture->rgb, picture_bytes(picture), 1, file) == 1;
    return fclose(file) == 0 && written;
}

bool scene_import(const struct home *home, const char *path, struct error *error)
{
    CLEANUP(picture_free) struct picture picture = {0};
    if (!picture_load(path, &picture, error))
        return false;
    shrink(&picture);

    AUTO_FREE char *part = xasprintf("%ld.part", (long)getpid());
    int fd = home_file(home, part, O_WRONLY | O_CREAT, error);
    if (fd < 0)
        return false;
    if (write_copy(fd, &picture) &&
        renameat(home->fd, home_name(home, part).text, home->fd, home_name(home, kind).text) == 0)
        return true;
    home_fail(home, "write", kind, error);
    unlinkat(home->fd, home_name(home, part).text, 0);
    return false;
}

bool scene_remove(const struct home *home, struct error *error)
{
    return unlinkat(home->fd, home_name(home, kind).text, 0) == 0 || errno == ENOENT ||
           home_fail(home, "remove", kind, error);
}

uint64_t scene_edition(const struct home *home)
{
    struct stat status;
    if (fstatat(home->fd, home_name(home, kind).text, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return 0;
    const int64_t facts[] = {(int64_t)status.st_ino, status.st_size, status.st_mtim.tv_sec,
                             status.st_mtim.tv_nsec};
    return state_hash(0, facts, sizeof facts);
}

static bool read_copy(int fd, struct picture *picture)
{
    struct scene_head head;
    if (read(fd, &head, sizeof head) != (ssize_t)sizeof head || !head.width || !head.height ||
        head.width > LONGEST_SIDE || head.height > LONGEST_SIDE)
        return false;
    *picture = (struct picture){.width = head.width, .height = head.height};
    picture->rgb = xcalloc(picture_bytes(picture), 1);
    return read(fd, picture->rgb, picture_bytes(picture)) == (ssize_t)picture_bytes(picture);
}

bool scene_draw(const struct home *home, const struct view *view, struct picture *picture,
                struct error *error)
{
    if (!scene_edition(home)) {
        chart_draw(view, picture);
        return true;
    }
    AUTO_CLOSE int fd = home_file(home, kind, O_RDONLY, error);
    if (fd < 0)
        return false;
    CLEANUP(picture_free) struct picture scene = {0};
    if (!read_copy(fd, &scene))
        return fail(error, STATUS_CAPTURE,
                    "the simulator's scene, %s/%s, is damaged\n"
                    "choose a scene again with 'imagerctl sim scene'",
                    home->path, home_name(home, kind).text);
    optics_resample(&scene, view, picture);
    return true;
}
