#include "sensor/rig.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/units.h"

#include <stdlib.h>

static const double usual_patience = 10;

/* Shorter waits are part of a sequence, which a signal must not leave half done. */
static const double shortest_interruptible_sleep = 0.1;

static const struct {
    const char *title, *word;
} pin_names[PIN_COUNT] = {
    [PIN_RESET] = {"RESET#", "reset"},
    [PIN_STANDBY] = {"STANDBY", "standby"},
    [PIN_OE] = {"OE#", "oe"},
};

const char *pin_title(enum pin pin)
{
    return pin_names[pin].title;
}

const char *pin_word(enum pin pin)
{
    return pin_names[pin].word;
}

bool rig_patience(double *seconds, struct error *error)
{
    static const char variable[] = "IMAGERCTL_LOCK_TIMEOUT";
    const char *text = getenv(variable);
    *seconds = usual_patience;
    if (!text || !*text)
        return true;
    if (!parse_quantity(text, UNIT_SECONDS, seconds, error))
        return fail_prefix(error, "%s", variable);
    return *seconds >= 0 ||
           fail(error, STATUS_USAGE, "%s takes a time of 0s or more, not %s", variable, text);
}

bool rig_lock(struct rig *rig, struct error *error)
{
    double patience;
    if (!rig->locked)
        rig->locked =
            rig_patience(&patience, error) && bus_lock(rig->bus, patience, &rig->notes, error);
    return rig->locked;
}

void rig_unlock(struct rig *rig)
{
    if (rig->locked)
        bus_unlock(rig->bus);
    rig->locked = false;
}

bool rig_check_live(const struct rig *rig, const char *what, struct error *error)
{
    return !rig->saved ||
           fail(error, STATUS_USAGE,
                "%s is a saved dump, which cannot %s\n"
                "name a real bus with --bus; on a dump, --dry-run shows what would be written",
                rig->bus->name, what);
}

bool rig_check_pin(const struct rig *rig, enum pin pin, struct error *error)
{
    if (!rig_check_live(rig, "drive pins", error))
        return false;
    const struct line *line = rig->pins[pin].line;
    if (!line)
        return fail(error, STATUS_USAGE, "the %s pin is not wired\nname its line with --%s-gpio",
                    pin_title(pin), pin_word(pin));
    if (line->user[0])
        return fail(error, STATUS_DEVICE,
                    "the %s line, %s, is busy: it is held by '%s'\n"
                    "stop that program or unbind that driver; gpioinfo lists the holders",
                    pin_title(pin), line->name, line->user);
    return true;
}

bool rig_pin_known(const struct rig *rig, enum pin pin, const struct pin_facts *facts,
                   bool *asserted)
{
    const struct wiring *wiring = &rig->pins[pin];
    bool high;
    *asserted = wiring->asserted;
    if (wiring->driven)
        return true;
    if (!wiring->line || !facts->present || !wiring->line->ops->level ||
        !wiring->line->ops->level(wiring->line, &high))
        return false;
    *asserted = (high != wiring->inverted) == facts->active_high;
    return true;
}

bool rig_drive(struct rig *rig, enum pin pin, const struct pin_facts *facts, bool asserted,
               struct error *error)
{
    if (!rig_check_pin(rig, pin, error))
        return false;
    struct wiring *wiring = &rig->pins[pin];
    if (!rig->dry_run) {
        bool high = (asserted == facts->active_high) != wiring->inverted;
        if (!wiring->line->ops->drive(wiring->line, high, error))
            return fail_prefix(error, "%s", pin_title(pin));
        note(&rig->trace, "%s %s  %s %s", wiring->line->name, high ? "high" : "low", pin_title(pin),
             asserted ? "asserted" : "released");
        rig->changes++;
        wiring->driven = true;
        wiring->asserted = asserted;
    }
    rig_record(rig, &(struct action){.kind = ACTION_PIN, .pin = pin, .asserted = asserted});
    double wait = asserted ? facts->after_assert : facts->after_release;
    if (wait > 0) {
        rig_record(rig, &(struct action){.kind = ACTION_SLEEP, .seconds = wait});
        clock_delay(rig->dry_run ? 0 : wait);
    }
    return true;
}

bool rig_sleep(struct rig *rig, double seconds, struct error *error)
{
    rig_record(rig, &(struct action){.kind = ACTION_SLEEP, .seconds = seconds});
    if (rig->dry_run)
        return true;
    if (seconds >= shortest_interruptible_sleep)
        return clock_sleep(seconds, error);
    clock_delay(seconds);
    return true;
}

void rig_record(struct rig *rig, const struct action *action)
{
    *APPEND(rig->journal, rig->journal_length) = *action;
}

void explain_progress(const char *file, unsigned last_effective, unsigned doubtful,
                      struct error *error)
{
    bool in_doubt = doubtful && doubtful != last_effective;
    if (last_effective)
        error_add(error, "the last line of %s to take effect was line %u", file, last_effective);
    else if (!in_doubt)
        error_add(error, "no line of %s had taken effect", file);
    if (in_doubt)
        error_add(error, "line %u of %s may have taken effect, wholly or in part", doubtful, file);
}

void rig_close(struct rig *rig)
{
    for (int pin = 0; pin < PIN_COUNT; pin++)
        if (rig->pins[pin].line)
            rig->pins[pin].line->ops->close(rig->pins[pin].line);
    rig_unlock(rig);
    if (rig->bus)
        rig->bus->ops->close(rig->bus);
    free(rig->journal);
    *rig = (struct rig){0};
}
