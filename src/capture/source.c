#include "capture/source.h"

#include "base/text.h"
#include "capture/backends.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum {
    VIDEO_MAJOR = 81
};

static bool is_video_node(const struct stat *file)
{
    return S_ISCHR(file->st_mode) && major(file->st_rdev) == VIDEO_MAJOR;
}

static struct source *refuse(const char *name, bool video, int reason, struct error *error)
{
    error_set(error, STATUS_CAPTURE, "cannot capture from %s: %s", name, strerror(reason));
    if (reason == EACCES || reason == EPERM)
        error_add(error, video ? "join the video group ('sudo usermod -aG video $USER', then log "
                                 "in again), or use sudo"
                               : "'ls -l' shows who may read it");
    else if (video && reason == EBUSY)
        error_add(error, "another program is using it; 'fuser -v %s' names it", name);
    else if (video)
        error_add(error, "the bridge of an SoC has a working node only while a sensor driver is "
                         "bound; 'v4l2-ctl --list-devices' lists the nodes");
    return NULL;
}

static struct source *open_standard_input(struct error *error)
{
    const char *name = "standard input";
    if (isatty(STDIN_FILENO)) {
        error_set(error, STATUS_CAPTURE,
                  "%s is a terminal\npipe the frames in, or name a serial port by its path", name);
        return NULL;
    }
    int fd = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    return fd < 0 ? refuse(name, false, errno, error) : stream_open(fd, name, error);
}

struct source *source_open(const char *path, struct error *error)
{
    if (strcmp(path, "-") == 0)
        return open_standard_input(error);
    struct stat file;
    if (stat(path, &file) != 0)
        return refuse(path, after_prefix(path, "/dev/video") != NULL, errno, error);
    if (S_ISDIR(file.st_mode))
        return refuse(path, false, EISDIR, error);
    bool video = is_video_node(&file);
    /* Without O_NONBLOCK, a FIFO would wait here for a writer and a serial port for a carrier. */
    int fd = open(path, (video ? O_RDWR : O_RDONLY) | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (fd < 0)
        return refuse(path, video, errno, error);
    return video ? v4l2_source_open(fd, path, error) : stream_open(fd, path, error);
}

struct source *source_open_file(const char *path, struct error *error)
{
    struct source *source = NULL;
    struct stat file;
    if (strcmp(path, "-") == 0)
        source = open_standard_input(error);
    else if (stat(path, &file) != 0)
        error_set(error, STATUS_USAGE, "cannot read %s: %s", path, strerror(errno));
    else if (S_ISDIR(file.st_mode))
        error_set(error, STATUS_USAGE, "cannot read %s: %s", path, strerror(EISDIR));
    else if (is_video_node(&file))
        error_set(error, STATUS_USAGE, "%s is a video node\ncapture from it with 'snapshot'", path);
    else
        source = source_open(path, error);
    if (!source)
        error->status = STATUS_USAGE;
    return source;
}

bool source_agrees(const struct source *source, const struct frame_mode *sensor,
                   const struct frame_mode *granted, struct frame_mode *mode, struct error *error)
{
    const struct pixel_format *taken = source->reads_as ? source->reads_as : granted->format;
    if (granted->width != sensor->width || granted->height != sensor->height ||
        !pixel_format_carries(taken, sensor->format))
        return fail_because(error, STATUS_CAPTURE, CAUSE_OTHER_MODE,
                            "the sensor sends %ux%u %s, but %s delivers %ux%u %s\n"
                            "set the sensor to a size and format that the bridge takes; "
                            "'v4l2-ctl --list-formats-ext' lists them",
                            sensor->width, sensor->height, sensor->format->name, source->name,
                            granted->width, granted->height, taken->name);
    /* Through a copy, so that `mode` may be either of the others. */
    struct frame_mode agreed = *sensor;
    agreed.format = granted->format;
    agreed.stride = granted->stride;
    *mode = agreed;
    return true;
}
