#include "doctor/rawfile.h"

#include "base/interrupt.h"
#include "base/text.h"
#include "doctor/diagnosis.h"
#include "doctor/layout.h"
#include "doctor/picture.h"

#include <string.h>

enum {
    FRAMES_EXAMINED = 4,
    HEAD_BYTES = 24 << 20, /* two of the largest sensors' frames, and a bit */
};

static const char rung[] = "layout";

struct examination {
    const struct raw_file *file;
    struct json_object *result;
    struct raw_head head;
    struct layout layout;
};

static void add_path(struct text *command, const char *path)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:@";
    AUTO_TEXT struct text shown = {0};
    text_add_printable(&shown, path);
    /* What cannot be shown as it is goes in $'...', by number. */
    bool escaped = strcmp(text_string(&shown), path) != 0 || strpbrk(path, "\n\t");
    const char *quote = path[strspn(path, plain)] ? "'" : "";
    text_add(command, "%s%s%s", escaped ? "$" : "", quote, path[0] == '-' && path[1] ? "./" : "");
    for (const char *c = path; *c; c++) {
        if (escaped && !strchr(plain, *c))
            text_add(command, "\\%03o", (unsigned char)*c);
        else if (*c == '\'')
            text_add(command, "'\\''");
        else
            text_append(command, c, 1);
    }
    text_add(command, "%s", quote);
}

static void put_command(const struct examination *exam, bool ragged)
{
    const struct frame_mode *mode = &exam->layout.mode;
    const char *path = exam->file->path;
    AUTO_TEXT struct text command = {0};
    /* decode refuses a file that is not whole frames, so it gets the first by a pipe. */
    if (ragged && strcmp(path, "-") != 0) {
        text_add(&command, "head -c %zu ", frame_bytes(mode));
        add_path(&command, path);
        text_add(&command, " | ");
        path = "-";
    }
    text_add(&command, "imagerctl decode ");
    add_path(&command, path);
    text_add(&command, "%s --size %ux%u --format %s", mode->codes ? " --codes" : "", mode->width,
             mode->height, mode->format->name);
    if (frame_stride(mode) != frame_row_bytes(mode))
        text_add(&command, " --stride %zu", mode->stride);
    if (mode->format->family == FAMILY_YCBCR && mode->full_range)
        text_add(&command, " --range full");
    text_add(&command, " -o picture.png");
    json_put_string(exam->result, "decode", text_string(&command));
}

static void add_doubt(const struct examination *exam, const char *doubt)
{
    json_append_string(json_array_at(exam->result, "cannot_tell"), doubt);
}

static void put_format_doubt(const struct examination *exam)
{
    const struct pixel_format *format = exam->layout.mode.format;
    const char *name = format->name;
    AUTO_TEXT struct text doubt = {0};
    if (format->family == FAMILY_YCBCR)
        text_add(&doubt, "Cb from Cr: if red and blue look exchanged, use --format %s",
                 format->y_at ? "vyuy" : "yvyu");
    else if (format->family == FAMILY_GREY)
        text_add(&doubt, "grey from a balanced Bayer picture of a scene without colour");
    else
        text_add(&doubt, "red from blue: if they look exchanged, use --format %s%s",
                 format->family == FAMILY_RGB ? "bgr"
                 : format->red_x              ? "gbrg"
                                              : "bggr",
                 name + strspn(name, "rgb"));
    add_doubt(exam, text_string(&doubt));
}

static void put_mode(struct examination *exam)
{
    const struct frame_mode *mode = &exam->layout.mode;
    AUTO_FREE char *size = xasprintf("%ux%u", mode->width, mode->height);
    json_put_string(exam->result, "size", exam->layout.height_unsure ? NULL : size);
    json_put_string(exam->result, "format", mode->format->name);
    if (mode->format->family == FAMILY_YCBCR)
        json_put_string(exam->result, "range", mode->full_range ? "full" : "limited");
    if (!exam->file->stated.format)
        put_format_doubt(exam);
    if (!exam->file->stated.format && mode->format->family == FAMILY_YCBCR && !mode->full_range &&
        !exam->file->range_given)
        add_doubt(exam, "limited range from full range with no black or white in the scene");
    if (exam->layout.height_unsure)
        add_doubt(exam, "the height: nothing shows where one frame ends and the next begins");
}

/* Where the bytes contradict what was stated, or end inside a frame. */
static void report_misfits(const struct examination *exam, size_t left_over)
{
    const struct frame_mode *stated = &exam->file->stated;
    const struct frame_mode *mode = &exam->layout.mode;
    const char *remedy = "use the true size, or --stride if the rows are padded; if the sensor "
                         "should send the stated size, check its "
                         "window registers and the capture's line length";
    bool padded = frame_stride(mode) > frame_row_bytes(mode);
    AUTO_FREE char *unpad = xasprintf("the rows are padded: give --stride %zu", frame_stride(mode));
    struct json_object *finding = NULL;
    if (stated->width && (stated->width != mode->width ||
                          (stated->format && frame_stride(stated) != frame_stride(mode))))
        finding = diagnosis_finding(
            exam->result, rung, "line-length", padded ? unpad : remedy,
            "rows are %zu bytes apart, so the picture is %ux%u %s, and would be sheared at %ux%u",
            frame_stride(mode), mode->width, mode->height, mode->format->name, stated->width,
            stated->height);
    else if (stated->height && stated->height != mode->height)
        finding = diagnosis_finding(exam->result, rung, "wrong-size", remedy,
                                    "the file holds %ux%u, not %ux%u", mode->width, mode->height,
                                    stated->width, stated->height);
    if (finding) {
        json_put_number(finding, "width", frame_width_of(mode->format, frame_stride(mode)));
        json_put_number(finding, "height", mode->height);
        json_put_number(finding, "stride", (double)frame_stride(mode));
        json_put_flag(finding, "padded", padded);
    }
    if (left_over)
        diagnosis_finding(exam->result, rung, "cut-short",
                          "capture again, and check that the program which saves the frames "
                          "loses no bytes and adds no header",
                          "%zu bytes are left over after the last whole %ux%u frame", left_over,
                          mode->width, mode->height);
    if (mode->codes && !stated->codes && frame_mode_is_described(stated))
        diagnosis_finding(exam->result, rung, "sync-codes", "add --codes",
                          "the lines stand between sync codes, which would be taken for pixels");
}

static void report_layout(struct examination *exam)
{
    const struct frame_mode *mode = &exam->layout.mode;
    size_t left_over = (size_t)(exam->head.total % frame_bytes(mode));
    if (mode->codes || exam->head.unfinished)
        left_over = 0;
    put_mode(exam);
    put_command(exam, left_over != 0);
    report_misfits(exam, exam->layout.height_unsure ? 0 : left_over);
    bool as_stated = exam->file->stated.format && exam->file->stated.width == mode->width &&
                     exam->file->stated.height == mode->height;
    if (exam->layout.height_unsure)
        diagnosis_rung(exam->result, rung, OUTCOME_CANNOT_TELL, "%s, %u pixels wide",
                       mode->format->name, mode->width);
    else
        diagnosis_rung(exam->result, rung, OUTCOME_PASSED, "%ux%u %s%s, %s", mode->width,
                       mode->height, mode->format->name, mode->codes ? " with sync codes" : "",
                       as_stated ? "as stated" : "worked out from the bytes");
}

static void report_no_frame(const struct examination *exam)
{
    struct json_object *result = exam->result;
    const char *remedy = "give the bytes as the port sent them, as 'snapshot -o FILE.raw' saves "
                         "them; if these are such bytes, check the pixel clock and the data lines";
    struct error misfit;
    if (exam->layout.kind == LAYOUT_CONTAINER)
        diagnosis_finding(result, rung, "not-a-frame",
                          "give the bytes as the port sent them: 'snapshot -o FILE.raw' saves them",
                          "this is %s, not a raw frame", exam->layout.container);
    else if (exam->layout.kind == LAYOUT_NO_ROWS)
        diagnosis_finding(result, rung, "not-a-frame", remedy,
                          "this is not a raw frame: like noise or compressed data, it has no rows "
                          "that resemble each other");
    else if (frame_mode_is_described(&exam->file->stated) &&
             !source_check_length(exam->file->source, &exam->file->stated, &misfit))
        diagnosis_finding(result, rung, "wrong-size",
                          "the picture is too flat to show its size; capture a scene with detail",
                          "%s", misfit.message);
    else
        diagnosis_finding(result, rung, "flat-frame",
                          "give --size and --format, or capture a lit scene with detail in it",
                          "the bytes are flat, or change only from top to bottom, so there is no "
                          "size to find");
    diagnosis_rung(result, rung, OUTCOME_FAILED, "no size or format found");
    diagnosis_rung(result, "data bus", OUTCOME_NOT_TRIED, "there is no frame to examine");
    diagnosis_rung(result, "picture", OUTCOME_NOT_TRIED, "there is no frame to examine");
}

static bool examine_frames(struct examination *exam, struct error *error)
{
    struct source *source = exam->file->source;
    struct frame_mode *mode = &exam->layout.mode;
    if (!exam->file->range_given && !json_get(exam->file->sidecar, "range"))
        mode->full_range = exam->layout.full_range;
    if (!source->ops->start(source, mode, mode, error))
        return false;
    AUTO_EVIDENCE struct evidence *evidence = evidence_new();
    struct frame frame;
    long seen = -exam->file->skip;
    while (seen < FRAMES_EXAMINED && interrupt_check(error) &&
           source->ops->next(source, exam->file->timeout, &frame, error))
        if (seen++ >= 0)
            evidence_add(evidence, &frame);
    bool done = seen == FRAMES_EXAMINED || (seen > 0 && error->cause == CAUSE_END);
    if (done) {
        struct picture_facts facts = {.exposure = json_number(exam->file->sidecar, "exposure")};
        report_layout(exam);
        evidence_diagnose(evidence, &facts, exam->result);
    }
    return done;
}

/* A pipe is read only once, and is not waited on for more than the frames that are needed. */
static size_t head_bytes(const struct examination *exam)
{
    const struct frame_mode *stated = &exam->file->stated;
    if (exam->file->source->size >= 0 || !stated->format || !stated->width)
        return HEAD_BYTES;
    uint64_t each = (uint64_t)frame_bytes(stated) * (stated->codes ? 2 : 1);
    uint64_t needed = each * ((uint64_t)exam->file->skip + FRAMES_EXAMINED) + LAYOUT_LEAST_BYTES;
    return (size_t)(needed < HEAD_BYTES ? needed : HEAD_BYTES + each);
}

static bool examine(struct examination *exam, struct error *error)
{
    struct source *source = exam->file->source;
    struct raw_head *head = &exam->head;
    size_t most = head_bytes(exam);
    AUTO_FREE uint8_t *bytes = xalloc_large(most);
    bool piped = source->size < 0;
    if (!source_peek(source, bytes, most, exam->file->timeout, &head->length, error))
        return false;
    head->bytes = bytes;
    head->total = (uint64_t)source->size;
    head->unfinished = piped && head->length == most;
    bool trusted = json_get(exam->file->sidecar, "format") && !exam->file->layout_given;
    layout_find(head, &exam->file->stated, trusted, &exam->layout);
    head->bytes = NULL;
    if (exam->layout.kind == LAYOUT_TINY)
        return fail(error, STATUS_USAGE,
                    "%s is %s: it has %zu bytes, and doctor needs %d or more\n"
                    "capture a whole frame, as 'snapshot -o FILE.raw' does",
                    source->name, head->length ? "too short" : "empty", head->length,
                    LAYOUT_LEAST_BYTES);
    if (exam->layout.kind == LAYOUT_FOUND)
        return examine_frames(exam, error);
    report_no_frame(exam);
    return true;
}

bool raw_file_diagnose(const struct raw_file *file, struct json_object *diagnosis,
                       struct error *error)
{
    struct examination exam = {.file = file, .result = diagnosis};
    return examine(&exam, error);
}
