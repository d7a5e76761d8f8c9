#include "cli/viewer.h"

#include "base/clock.h"
#include "cli/preview.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Seconds between drawings, in place and one after another. */
static const double redraw_pause = 0.1;
static const double reprint_pause = 1;

enum {
    USUAL_LINES = 24,
    SPARE_LINES = 4, /* for the progress line or the result, a note and the prompt */
};

/*
 * The cursor is never hidden and the modes are put back within each write, so that even Ctrl-Z
 * leaves a working terminal.
 */
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"
#define ERASE_LINE "\033[K"
#define ERASE_BELOW "\033[J"

struct viewer {
    struct session *session;
    struct screen *screen; /* for the picture, and whatever is redrawn */
    bool wants_stats, wants_preview, keeps_updating;
    bool in_place;
    unsigned frames;
    struct frame_stats stats;
    double best_sharpness;
    struct picture picture;
    bool picture_pending; /* it has not been printed for good */
    double next_drawing;
};

static bool moves_cursor(const struct screen *screen)
{
    const char *terminal = getenv("TERM");
    return isatty(screen->fd) && !(terminal && strcmp(terminal, "dumb") == 0);
}

struct viewer *viewer_new(struct session *session, const struct invocation *invocation,
                          bool keeps_updating)
{
    if (!invocation->values[OPTION_STATS] && !invocation->values[OPTION_PREVIEW])
        return NULL;
    struct viewer *viewer = xcalloc(1, sizeof *viewer);
    *viewer = (struct viewer){
        .session = session,
        .screen = session->json ? &session->err : &session->out,
        .wants_stats = invocation->values[OPTION_STATS],
        .wants_preview = invocation->values[OPTION_PREVIEW],
        .keeps_updating = keeps_updating,
        .best_sharpness = NAN,
    };
    bool json_lines = session->json && viewer->wants_stats && keeps_updating;
    session->json_lines |= json_lines;
    bool lines_in_the_way = json_lines && (!viewer->wants_preview || isatty(session->out.fd));
    viewer->in_place = keeps_updating && !lines_in_the_way && moves_cursor(viewer->screen);
    return viewer;
}

/* Asked for each frame, so that the view follows the window. A serial line reports 0 by 0. */
static struct winsize size_of(const struct screen *screen)
{
    struct winsize size = {0};
    if (ioctl(screen->fd, TIOCGWINSZ, &size) != 0 || !size.ws_col || !size.ws_row)
        return (struct winsize){.ws_col = SCREEN_WIDTH, .ws_row = USUAL_LINES};
    return size;
}

static void fit_picture(struct viewer *viewer, const struct frame *frame)
{
    struct winsize size = size_of(viewer->screen);
    unsigned taken = SPARE_LINES + (viewer->wants_stats ? STATS_LINES : 0);
    preview_fit(frame, size.ws_col, size.ws_row > taken ? size.ws_row - taken : 1,
                &viewer->picture);
    viewer->picture_pending = true;
}

static void put_last_stats(const struct viewer *viewer, struct json_object *result)
{
    if (viewer->wants_stats && viewer->frames)
        put_stats(result, &viewer->stats, viewer->best_sharpness);
}

static bool print_figures(const struct viewer *viewer, struct error *error)
{
    struct screen *out = &viewer->session->out;
    AUTO_JSON struct json_object *line = json_new_document();
    json_put_number(line, "frame", viewer->frames);
    put_last_stats(viewer, line);
    if (viewer->session->json) {
        say(out, "%s\n", json_text(line, true));
    } else {
        say(out, "frame %u  ", viewer->frames);
        show_stats_line(line, out);
    }
    return screen_flush(out, error);
}

/* Draws below the cursor and goes back up. What is too wide or too long for the window is cut. */
static void redraw(const struct viewer *viewer)
{
    AUTO_SCREEN struct screen view = screen_on(viewer->screen->fd);
    preview_draw(&viewer->picture, &view);
    if (!viewer->session->json) {
        AUTO_JSON struct json_object *result = json_new_document();
        put_last_stats(viewer, result);
        show_stats(result, &view);
    }

    struct text *text = &viewer->screen->text;
    unsigned height = size_of(viewer->screen).ws_row;
    unsigned lines = 0;
    text_add(text, WRAP_OFF);
    for (const char *line = text_string(&view.text); *line && lines + 1 < height; lines++) {
        size_t length = strcspn(line, "\n");
        text_add(text, "\r\n%s%.*s", line[length + 1] ? ERASE_LINE : ERASE_BELOW, (int)length,
                 line);
        line += length + 1;
    }
    if (lines)
        text_add(text, "\033[%uA", lines);
    text_add(text, "\r" WRAP_ON);
    viewer->session->view_below = viewer->screen;
}

static void print_picture(struct viewer *viewer)
{
    if (viewer->picture_pending)
        preview_draw(&viewer->picture, viewer->screen);
    viewer->picture_pending = false;
}

static bool draw_if_due(struct viewer *viewer, struct error *error)
{
    double start = clock_now();
    if (start < viewer->next_drawing)
        return true;
    if (viewer->in_place)
        redraw(viewer);
    else
        print_picture(viewer);
    bool written = screen_flush(viewer->screen, error);
    /* A slow link gets fewer drawings, and so takes at most a quarter of the time. */
    double pause = viewer->in_place ? redraw_pause : reprint_pause;
    viewer->next_drawing = start + fmax(pause, 4 * (clock_now() - start));
    return written;
}

bool viewer_show(struct viewer *viewer, const struct frame *frame, struct error *error)
{
    if (!viewer)
        return true;
    viewer->frames++;
    if (viewer->wants_preview)
        fit_picture(viewer, frame);
    if (viewer->wants_stats)
        frame_measure(frame, &viewer->stats);
    if (viewer->wants_stats && viewer->keeps_updating) {
        viewer->best_sharpness = fmax(viewer->best_sharpness, viewer->stats.sharpness);
        if ((viewer->session->json || !viewer->in_place) && !print_figures(viewer, error))
            return false;
    }
    return draw_if_due(viewer, error);
}

void viewer_finish(struct viewer *viewer, struct json_object *result)
{
    if (!viewer)
        return;
    session_clear_view(viewer->session);
    print_picture(viewer);
    /* On standard output the picture goes with the result, where a failure is reported. */
    if (viewer->screen == &viewer->session->err)
        screen_flush_or_drop(viewer->screen);
    put_last_stats(viewer, result);
}

void viewer_free(struct viewer *viewer)
{
    if (!viewer)
        return;
    session_clear_view(viewer->session);
    picture_free(&viewer->picture);
    free(viewer);
}
