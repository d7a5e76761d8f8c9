#include "image/recorder.h"

#include "base/outfile.h"
#include "image/recorder_queue.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct recorder {
    struct destination destination;
    struct recording recording;
    struct stat input; /* all 0 without one */
    struct frame_queue *queue;
    bool failed; /* without a queue: a frame did, with `failure` */
    struct error failure;

    /* While there is a queue, these belong to the worker whose turn it is to write. */
    struct outfile file, sidecar;
    unsigned long written, kept;
};

static bool examine(const char *path, int fd_of_dash, struct stat *status)
{
    return (strcmp(path, "-") == 0 ? fstat(fd_of_dash, status) : stat(path, status)) == 0;
}

static bool open_file(const struct recorder *self, struct outfile *file, const char *path,
                      struct error *error)
{
    struct stat output;
    if (S_ISREG(self->input.st_mode) && examine(path, STDOUT_FILENO, &output) &&
        output.st_dev == self->input.st_dev && output.st_ino == self->input.st_ino)
        return fail(error, STATUS_USAGE, "%s is the input too\nwrite to another file", path);
    if (!outfile_open(file, path, error))
        return false;
    return !isatty(file->fd) || fail(error, STATUS_USAGE,
                                     "a picture's bytes would garble the terminal\n"
                                     "write to a file or a pipe, or use --preview");
}

static bool open_next(struct recorder *self, struct error *error)
{
    AUTO_FREE char *name = destination_name(&self->destination, self->written + 1);
    if (!open_file(self, &self->file, name, error))
        return false;
    /* A pipe or a device has no "beside". */
    if (self->destination.kind->encode || !self->file.target)
        return true;
    AUTO_FREE char *beside = sidecar_name(name);
    return open_file(self, &self->sidecar, beside, error);
}

/* Both are written before either is moved, so that a full disk cannot part a pair. */
static bool commit(struct recorder *self, struct error *error)
{
    const char *sidecar = self->recording.sidecar;
    bool paired = self->sidecar.open;
    if ((paired && !outfile_write(&self->sidecar, sidecar, strlen(sidecar), error)) ||
        !outfile_commit(&self->file, error) || (paired && !outfile_commit(&self->sidecar, error)))
        return false;
    self->kept = self->written;
    return true;
}

static bool encode(void *user, const struct frame *frame, struct text *out, struct error *error)
{
    const struct recorder *self = user;
    const struct file_kind *kind = self->destination.kind;
    return !kind->encode || kind->encode(frame, &self->recording.encoding, out, error);
}

static bool write_frame(void *user, const struct frame *frame, const struct text *encoded,
                        struct error *error)
{
    struct recorder *self = user;
    const struct file_kind *kind = self->destination.kind;
    bool numbered = self->destination.number_length;
    AUTO_TEXT struct text header = {0};
    if (kind->header && (numbered || !self->written))
        kind->header(&frame->mode, self->recording.fps, &header);
    const void *bytes = kind->encode ? (const void *)encoded->bytes : frame->bytes;
    size_t length = kind->encode ? encoded->length : frame_bytes(&frame->mode);
    if ((!self->file.open && !open_next(self, error)) ||
        !outfile_write(&self->file, header.bytes, header.length, error) ||
        !outfile_write(&self->file, bytes, length, error))
        return false;
    self->written++;
    if (!self->file.target)
        self->kept = self->written;
    return !numbered || commit(self, error);
}

static void free_recorder(struct recorder *self)
{
    outfile_abandon(&self->file);
    outfile_abandon(&self->sidecar);
    free(self);
}

struct recorder *recorder_open(const struct destination *destination, const char *input,
                               struct error *error)
{
    struct recorder *self = xcalloc(1, sizeof *self);
    self->destination = *destination;
    struct stat status;
    if (input && examine(input, STDIN_FILENO, &status))
        self->input = status;
    if (open_next(self, error))
        return self;
    free_recorder(self);
    return NULL;
}

void recorder_begin(struct recorder *self, const struct recording *recording)
{
    const struct frame_mode *mode = &recording->mode;
    self->recording = *recording;
    if (recording->many)
        self->queue = frame_queue_start(
            &(struct frame_work){encode, write_frame, self}, frame_bytes(mode),
            (size_t)mode->width * mode->height * self->destination.kind->bytes_a_pixel);
}

bool recorder_is_busy(struct recorder *self)
{
    return self->queue && frame_queue_is_full(self->queue);
}

bool recorder_add(struct recorder *self, const struct frame *frame, struct error *error)
{
    if (self->queue)
        return frame_queue_add(self->queue, frame, error);
    AUTO_TEXT struct text encoded = {0};
    if (encode(self, frame, &encoded, error) && write_frame(self, frame, &encoded, error))
        return true;
    self->failed = true;
    self->failure = *error;
    return false;
}

bool recorder_close(struct recorder *self, unsigned long *kept, struct error *error)
{
    if (self->failed)
        *error = self->failure;
    bool done = !self->failed && (!self->queue || frame_queue_finish(self->queue, error)) &&
                (!self->written || !self->file.open || commit(self, error));
    *kept = self->kept;
    free_recorder(self);
    return done;
}
