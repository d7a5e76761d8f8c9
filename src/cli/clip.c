#include "cli/clip.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "base/outfile.h"
#include "base/text.h"
#include "base/units.h"
#include "board/sidecar.h"
#include "cli/actions.h"
#include "cli/viewer.h"

#include <limits.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum {
    BEST_QUALITY = 100
};

static const double progress_period = 0.25;

static bool is_watched(const struct clip *clip)
{
    return clip->invocation->values[OPTION_STATS] || clip->invocation->values[OPTION_PREVIEW];
}

static bool parse_destination(struct clip *clip, struct error *error)
{
    const char *const *values = clip->invocation->values;
    const char *path = values[OPTION_OUTPUT];
    const char *kind = values[OPTION_AS];
    if (!path)
        return (is_watched(clip) && !kind && !values[OPTION_QUALITY]) ||
               fail(error, STATUS_USAGE,
                    "%s needs a file to write\nadd -o FILE.jpg, or only look with --stats or "
                    "--preview",
                    clip->invocation->command->name);
    /* Players know both by their first bytes, but only y4m tells them the rate. */
    if (!kind && strcmp(path, "-") == 0)
        kind = clip->count == 1 || values[OPTION_QUALITY] ? "jpeg" : "y4m";
    if (!destination_parse(&clip->destination, path, kind, error))
        return false;
    if (values[OPTION_QUALITY] && !clip->destination.kind->takes_quality)
        note(&clip->session->board.rig.notes, "--quality does nothing for %s, which loses nothing",
             clip->destination.kind->name);
    return clip->count == 1 || destination_holds_many(&clip->destination) ||
           fail(error, STATUS_USAGE,
                "%s holds one picture, but --count is %ld\n"
                "number the files, as in frame-%%04d.jpg, or write .y4m, .mjpeg or .raw",
                path, clip->count);
}

static bool parse_encoding(const struct invocation *invocation, struct encoding *encoding,
                           struct error *error)
{
    long quality = 0;
    if (!option_number(invocation, OPTION_QUALITY, 1, BEST_QUALITY, &quality, error))
        return false;
    encoding->quality = (int)quality;
    const char *develop = invocation->values[OPTION_DEVELOP];
    if (!develop || same_name(develop, "auto"))
        return true;
    encoding->develop = DEVELOP_NONE;
    return same_name(develop, "none") ||
           fail(error, STATUS_USAGE, "--develop takes auto or none, not '%s'", develop);
}

bool clip_parse(struct clip *clip, struct session *session, const struct invocation *invocation,
                struct error *error)
{
    *clip = (struct clip){
        .session = session,
        .invocation = invocation,
        .sidecar = json_new_document(),
        .count = 1,
        .skip = -1,
    };
    const char *path = invocation->values[OPTION_OUTPUT];
    if (path && outfile_is_stdout(path) && !session->board.rig.dry_run)
        session_yield_stdout(session);
    return option_number(invocation, OPTION_COUNT_FRAMES, 0, INT_MAX, &clip->count, error) &&
           option_number(invocation, OPTION_SKIP, 0, INT_MAX, &clip->skip, error) &&
           option_seconds(invocation, OPTION_TIMEOUT, &clip->timeout, error) &&
           parse_encoding(invocation, &clip->recording.encoding, error) &&
           parse_destination(clip, error);
}

bool clip_accepts(const struct clip *clip, const struct frame_mode *mode, struct error *error)
{
    const struct file_kind *kind = clip->destination.kind;
    return !kind || !kind->check || kind->check(mode, error);
}

void clip_set_mode(struct clip *clip, const struct frame_mode *mode)
{
    clip->recording.mode = *mode;
    sidecar_put_mode(clip->sidecar, mode);
}

bool clip_open(struct clip *clip, const char *input, struct error *error)
{
    if (!clip->destination.path || clip->session->board.rig.dry_run)
        return true;
    clip->recorder = recorder_open(&clip->destination, input, error);
    return clip->recorder != NULL;
}

static double measured_rate(const struct clip *clip)
{
    double seconds = clip->last_time - clip->first_time;
    return seconds > 0 ? (double)clip->periods / seconds : 0;
}

/* The cursor goes back to the start of the line, for the next one or a note to take its place. */
static void draw_progress(struct clip *clip, const char *line)
{
    struct screen *screen = &clip->session->err;
    text_add(&screen->text, "%-*s\r", clip->progress_width, line);
    clip->progress_width = (int)strlen(line);
    screen_flush_or_drop(screen);
}

static void show_progress(struct clip *clip)
{
    if (!clip->progress_due || clock_now() < clip->progress_due)
        return;
    clip->progress_due = clock_now() + progress_period;
    AUTO_TEXT struct text line = {0};
    text_add(&line, "frame %lu", clip->taken);
    if (clip->count)
        text_add(&line, " of %ld", clip->count);
    text_add(&line, ", %lu dropped", clip->lost + clip->unencoded);
    if (measured_rate(clip))
        text_add(&line, ", %.1f fps", measured_rate(clip));
    draw_progress(clip, text_string(&line));
}

static void begin(struct clip *clip)
{
    struct recording *recording = &clip->recording;
    struct json_object *sidecar = clip->sidecar;
    recording->many = clip->count != 1;
    recording->fps = json_number(sidecar, "fps");
    recording->encoding.sensor =
        json_get(sidecar, "sensor") ? json_string(sidecar, "sensor") : NULL;
    recording->encoding.exposure = json_number(sidecar, "exposure");
    recording->encoding.gain = json_number(sidecar, "gain");
    recording->encoding.simulated = json_flag(sidecar, "simulated");
    recording->sidecar = json_text(sidecar, false);
    if (clip->recorder)
        recorder_begin(clip->recorder, recording);
    clip->viewer = viewer_new(clip->session, clip->invocation, recording->many);
    if (recording->many && !clip->session->quiet && isatty(STDERR_FILENO))
        clip->progress_due = clock_now();
    clip->running = true;
}

static bool take(struct clip *clip, const struct frame *frame, bool live, struct error *error)
{
    if (clip->taken)
        clip->periods += 1 + frame->lost;
    else
        clip->first_time = frame->time;
    clip->last_time = frame->time;
    clip->lost += frame->lost;
    if (clip->recorder && live && recorder_is_busy(clip->recorder))
        clip->unencoded++;
    else if (!clip->recorder || recorder_add(clip->recorder, frame, error))
        clip->taken++;
    else
        return false;
    show_progress(clip);
    return viewer_show(clip->viewer, frame, error);
}

static bool ends_well(struct clip *clip, const struct source *source, const struct error *error)
{
    if (error->cause != CAUSE_END)
        return false;
    clip->lost += source->lost_at_end;
    return !clip->count && clip->taken && !source->cut_short;
}

bool clip_run(struct clip *clip, const struct feed *feed, struct error *error)
{
    if (feed->source->unframed && !feed->saved)
        note(&clip->session->board.rig.notes,
             "%s has no sync codes, so a lost byte cannot be noticed, and would shift every "
             "later frame",
             feed->source->name);
    begin(clip);
    while (!clip->count || clip->taken < (unsigned long)clip->count) {
        struct frame frame;
        if (!interrupt_check(error) || !feed->next(feed->user, &frame, error))
            return ends_well(clip, feed->source, error);
        if (!take(clip, &frame, feed->live, error))
            return false;
    }
    return true;
}

static void put_mode(struct json_object *result, const struct frame_mode *mode)
{
    unsigned width = frame_picture_width(mode);
    unsigned height = frame_picture_height(mode);
    AUTO_FREE char *size = xasprintf("%ux%u", width, height);
    json_put_string(result, "size", size);
    json_put_number(result, "width", width);
    json_put_number(result, "height", height);
    json_put_string(result, "format", mode->format->name);
}

static void put_result(const struct clip *clip, unsigned long kept, struct json_object *result)
{
    if (clip->destination.path) {
        json_put_string(result, "output", clip->destination.path);
        json_put_string(result, "kind", clip->destination.kind->name);
    }
    put_mode(result, &clip->recording.mode);
    if (!clip->running)
        return;
    json_put_number(result, "frames", (double)kept);
    json_put_number(result, "dropped", (double)(clip->lost + clip->unencoded));
    if (measured_rate(clip))
        json_put_number(result, "fps", measured_rate(clip));
    if (clip->recording.fps)
        json_put_number(result, "predicted_fps", clip->recording.fps);
    if (clip->unencoded)
        note(&clip->session->board.rig.notes,
             "%lu of the dropped frames came while the output was still busy\n"
             "lower the rate or the size, or write .raw to a fast disk and decode it later",
             clip->unencoded);
}

static bool is_good_end(struct clip *clip, const struct error *error)
{
    bool until_signal = clip->invocation->values[OPTION_COUNT_FRAMES] && !clip->count;
    bool reader_left = error->cause == CAUSE_PIPE_CLOSED;
    if (!reader_left && !(error->cause == CAUSE_INTERRUPTED && until_signal && clip->taken))
        return false;
    clip->session->quiet |= reader_left;
    if (until_signal || interrupt_signal() == SIGPIPE)
        interrupt_forget();
    return true;
}

bool clip_finish(struct clip *clip, bool succeeded, struct json_object *result, struct error *error)
{
    unsigned long kept = clip->taken;
    struct error closing;
    /* The output's failure is the greater news, unless it is none. */
    if (clip->recorder && !recorder_close(clip->recorder, &kept, &closing) &&
        (succeeded || error->cause == CAUSE_INTERRUPTED || closing.cause == CAUSE_OTHER)) {
        *error = closing;
        succeeded = false;
    }
    if (clip->progress_width)
        draw_progress(clip, "");
    succeeded = succeeded || is_good_end(clip, error);
    if (succeeded || kept)
        put_result(clip, kept, result);
    if (!succeeded && kept && clip->recorder)
        error_add(error, "%lu whole frame%s kept in %s", kept, kept == 1 ? " is" : "s are",
                  clip->destination.path);
    viewer_finish(clip->viewer, result);
    viewer_free(clip->viewer);
    json_release(&clip->sidecar);
    return succeeded;
}

static void show_counts(const struct json_object *result, struct screen *screen)
{
    unsigned frames = json_unsigned(result, "frames");
    unsigned dropped = json_unsigned(result, "dropped");
    if (frames <= 1 && !dropped)
        return;
    say(screen, "%u frame%s, ", frames, plural(frames));
    say_styled(screen, dropped ? STYLE_BAD : STYLE_PLAIN, "%u dropped", dropped);
    if (json_get(result, "fps"))
        say(screen, ", %s fps measured", show_rounded(json_number(result, "fps"), UNIT_NONE).text);
    if (json_get(result, "predicted_fps"))
        say(screen, ", %s fps predicted by the registers",
            show_rounded(json_number(result, "predicted_fps"), UNIT_NONE).text);
    say(screen, "\n");
}

void show_clip(const struct json_object *result, struct screen *screen)
{
    if (!json_get(result, "size"))
        return;
    bool dry_run = json_flag(result, "dry_run");
    if (dry_run)
        show_actions(result, screen);
    if (json_get(result, "output"))
        say(screen, "%s%s: ", dry_run ? "would save " : "", json_string(result, "output"));
    say(screen, "%s %s from ", json_string(result, "size"), json_string(result, "format"));
    if (json_get(result, "input"))
        say(screen, "%s%s", json_string(result, "input"),
            json_flag(result, "simulated") ? " (simulated)" : "");
    else
        show_sensor(result, screen);
    say(screen, "\n");
    show_counts(result, screen);
    show_stats(result, screen);
}
