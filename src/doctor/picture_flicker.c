/*
 * A lamp on the mains and a rolling shutter multiply the rows by a smooth wave. It is sought in the
 * slope of log brightness down the picture, as the median of all strips: an object crosses only
 * some of them, and the edges of painted stripes give spikes rather than a wave.
 */
#include "doctor/picture_checks.h"

#include "base/text.h"

#include <math.h>

static const double least_depth = 0.015;    /* the wave's amplitude, as a share of brightness */
static const double mains_tolerance = 0.07; /* 50 and 60 Hz are 20% apart */
static const double cycle_step = 0.02;

struct wave {
    double period; /* in bands */
    double depth;
    double share; /* of the slopes' variance that it explains */
};

/* With `earlier`, of the ratio of two frames, from which a still scene drops out. */
static void measure_slopes(const struct grid *grid, const struct grid *earlier, double *slopes)
{
    unsigned count = grid->bands - 1;
    float sizes[MOST_GRID_BANDS];
    for (unsigned band = 0; band < count; band++) {
        float steps[GRID_STRIPS];
        for (unsigned strip = 0; strip < GRID_STRIPS; strip++) {
            steps[strip] = grid_log(grid, band + 1, strip) - grid_log(grid, band, strip);
            if (earlier)
                steps[strip] -= grid_log(earlier, band + 1, strip) - grid_log(earlier, band, strip);
        }
        slopes[band] = quantile(steps, GRID_STRIPS, 0.5);
        sizes[band] = fabsf((float)slopes[band]);
    }
    /* An edge across the whole scene would outweigh a wave, whose own slopes stay within this. */
    double limit = 2 * quantile(sizes, count, 0.5);
    double mean = 0;
    for (unsigned band = 0; band < count; band++) {
        slopes[band] = fmax(-limit, fmin(limit, slopes[band]));
        mean += slopes[band] / count;
    }
    for (unsigned band = 0; band < count; band++)
        slopes[band] -= mean;
}

/* By least squares, which unlike a Fourier term stays true for a cycle or two. */
static struct wave fit_wave(const double *slopes, unsigned count, double period)
{
    double turn = 2 * M_PI / period;
    /* Counted from the middle, sine and cosine are orthogonal, and only the cosine has a mean. */
    double cosine_mean = sin(count * turn / 2) / (count * sin(turn / 2));
    double along[2] = {0};
    double norms[2] = {0};
    double variance = 0;
    for (unsigned i = 0; i < count; i++) {
        double angle = turn * (i - (count - 1) / 2.0);
        double basis[2] = {sin(angle), cos(angle) - cosine_mean};
        for (size_t k = 0; k < 2; k++) {
            along[k] += basis[k] * slopes[i];
            norms[k] += basis[k] * basis[k];
        }
        variance += slopes[i] * slopes[i];
    }
    double sine = along[0] / norms[0];
    double cosine = along[1] / norms[1];
    return (struct wave){
        .period = period,
        .depth = hypot(sine, cosine) / (2 * sin(turn / 2)),
        .share = variance > 0 ? (sine * along[0] + cosine * along[1]) / variance : 0,
    };
}

static struct wave strongest_wave(const struct grid *grid, const struct grid *earlier)
{
    double slopes[MOST_GRID_BANDS];
    measure_slopes(grid, earlier, slopes);
    struct wave best = {0};
    for (unsigned i = 0; 0.75 + i * cycle_step < grid->bands / 3.0; i++) {
        struct wave wave = fit_wave(slopes, grid->bands - 1, grid->bands / (0.75 + i * cycle_step));
        if (wave.share > best.share)
            best = wave;
    }
    return best;
}

/* 50 or 60, or 0 for neither. A lamp peaks twice in a cycle of the mains. */
static unsigned mains_of(double period_seconds)
{
    for (unsigned mains = 50; mains <= 60; mains += 10)
        if (fabs(period_seconds * 2 * mains - 1) < mains_tolerance)
            return mains;
    return 0;
}

/* Whether the picture has more in it than what changes from row to row. */
static bool varies_across(const struct grid *grid)
{
    double sum = 0;
    for (unsigned band = 0; band < grid->bands; band++)
        for (unsigned strip = 1; strip < GRID_STRIPS; strip++)
            sum += fabsf(grid_log(grid, band, strip) - grid_log(grid, band, strip - 1));
    return sum / (grid->bands * (GRID_STRIPS - 1)) > 0.05;
}

/* Bands that stand still need more proof: the mains' own period, or a scene that they lie over. */
static bool stands_as_flicker(const struct grid *grid, struct wave wave, double band_time)
{
    double cycles = grid->bands / wave.period;
    if (wave.depth < least_depth || wave.period < 7)
        return false;
    if (band_time > 0)
        return mains_of(wave.period * band_time) && cycles > 1.8 && wave.share > 0.4;
    return cycles > 2.5 && wave.share > 0.5 && wave.depth > 2 * least_depth && varies_across(grid);
}

static void report(double rows, bool rolling, const struct picture_facts *facts,
                   struct json_object *diagnosis)
{
    double seconds = rows * facts->row_time;
    unsigned mains = mains_of(seconds);
    AUTO_TEXT struct text source = {0};
    AUTO_TEXT struct text remedy = {0};
    if (mains) {
        seconds = 0.5 / mains;
        text_add(&source, ", as from a lamp on %u Hz mains", mains);
    } else if (seconds > 0) {
        text_add(&source, ", as from a light that pulses at %.0f Hz", 1 / seconds);
    }
    double cure = seconds > 0 ? seconds * fmax(1, round(facts->exposure / seconds)) : 0;
    if (cure > 0)
        text_add(&remedy, "set the exposure to %.4g ms, or another whole multiple of %.4g ms",
                 1e3 * cure, 1e3 * seconds);
    else
        text_add(&remedy,
                 "make the exposure a whole multiple of %.0f rows (10 ms on 50 Hz mains, 8.333 ms "
                 "on 60 Hz)",
                 rows);
    text_add(&remedy, ", or use daylight or a steady lamp");
    struct json_object *finding =
        diagnosis_finding(diagnosis, PICTURE_RUNG, "flicker", text_string(&remedy),
                          "flicker: smooth bands %s the picture every %.0f rows%s",
                          rolling ? "roll through" : "lie across", rows, text_string(&source));
    json_put_number(finding, "period_rows", round(rows));
    if (mains)
        json_put_number(finding, "mains", mains);
    if (cure > 0)
        json_put_number(finding, "exposure", cure);
}

bool find_flicker(const struct grid *grids, size_t count, const struct frame_mode *mode,
                  const struct picture_facts *facts, struct json_object *diagnosis)
{
    double band_rows = (double)grids->band_rows * frame_step(mode);
    struct wave wave = {0};
    for (size_t age = 1; age < count; age++) {
        struct wave between = strongest_wave(grids, &grids[age]);
        if (between.depth > least_depth && between.share > wave.share)
            wave = between;
    }
    bool rolling = wave.share > 0.6;
    if (!rolling) {
        wave = strongest_wave(grids, NULL);
        if (wave.share == 0 || !stands_as_flicker(grids, wave, band_rows * facts->row_time))
            return false;
    }
    report(wave.period * band_rows, rolling, facts, diagnosis);
    return true;
}
