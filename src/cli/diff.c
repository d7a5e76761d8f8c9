#include "base/text.h"
#include "cli/differences.h"
#include "cli/report.h"
#include "script/compare.h"
#include "script/restore.h"

static const char live_name[] = "the sensor";

static bool load(struct board *board, const struct invocation *invocation, size_t operand,
                 const struct profile *expected, struct saved_dump *dump, struct error *error)
{
    return saved_load(invocation->operands[operand], board->catalog, expected,
                      invocation->values[OPTION_PAGE], dump, error);
}

/* Text from i2cdump does not name its sensor, so the other file may have to go first. */
static bool load_both(struct board *board, const struct invocation *invocation,
                      struct saved_dump *from, struct saved_dump *to, struct error *error)
{
    const struct profile *expected;
    if (!board_wanted_profile(board, &expected, error))
        return false;
    if (load(board, invocation, 0, expected, from, error))
        return load(board, invocation, 1, from->profile, to, error);
    struct error second;
    saved_free(from);
    *from = (struct saved_dump){0};
    return !expected && load(board, invocation, 1, NULL, to, &second) &&
           load(board, invocation, 0, to->profile, from, error);
}

/* All is read, since the switch of a loop or a control's other half may not be in the dump. */
static bool load_and_read(struct board *board, const struct invocation *invocation,
                          struct saved_dump *from, struct saved_dump *to, struct error *error)
{
    struct sensor *sensor = board_sensor(board, error);
    if (!sensor || !load(board, invocation, 0, sensor->profile, from, error))
        return false;
    AUTO_SELECTION struct selection selection = {0};
    selection_add_all(&selection, sensor->profile, NULL);
    selection_add_held(&selection, &from->values);
    return saved_from_sensor(sensor, &selection, to, error);
}

static double choose_clock(const struct board *board, const struct saved_dump *from,
                           const struct saved_dump *to)
{
    const double clocks[] = {board->clock, from->clock, to->clock, from->profile->clock};
    size_t first = 0;
    while (first + 1 < COUNT_OF(clocks) && clocks[first] == 0)
        first++;
    if (from->clock != 0 && to->clock != 0 && from->clock != to->clock)
        note(&board->rig.notes, "CLKIN differs too: %s -> %s; times and rates are for %s",
             show_rounded(from->clock, UNIT_HERTZ).text, show_rounded(to->clock, UNIT_HERTZ).text,
             show_rounded(clocks[first], UNIT_HERTZ).text);
    return clocks[first];
}

static bool conclude(struct session *session, const struct json_object *result, struct error *error)
{
    unsigned left_out = json_unsigned(result, "left_out");
    if (left_out)
        note(&session->board.rig.notes,
             "differences in %u register%s are left out: counters, triggers, or moved by an "
             "automatic loop; --all shows them",
             left_out, plural(left_out));
    const char *from = json_string(result, "from");
    const char *to = json_string(result, "to");
    if (json_unsigned(result, "not_compared"))
        note(&session->board.rig.notes,
             "%s lacks %u of the sensor's registers, which are not compared", from,
             json_unsigned(result, "not_compared"));
    bool differ = json_flag(result, "differ");
    AUTO_FREE char *name = xasprintf("%s matches %s", to, from);
    AUTO_SCREEN struct screen words = {0};
    show_differences(result, "", &words);
    report_case(session, name, !differ, text_string(&words.text));
    return !differ || fail_because(error, STATUS_NO, CAUSE_ASSERTION, "%s and %s differ", from, to);
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    struct board *board = &session->board;
    AUTO_SAVED struct saved_dump from = {0};
    AUTO_SAVED struct saved_dump to = {0};
    bool alone = invocation->operand_count == 1;
    bool loaded = alone ? load_and_read(board, invocation, &from, &to, error)
                        : load_both(board, invocation, &from, &to, error);
    if (!loaded)
        return false;
    if (board->rig.rehearsing)
        return true;

    bool live = alone && !board->rig.saved;
    const char *other = alone ? board->rig.bus->name : invocation->operands[1];
    json_put_string(result, "sensor", from.profile->identity.name);
    json_put_string(result, "from", invocation->operands[0]);
    json_put_string(result, "to", live ? live_name : other);
    json_put_flag(result, "simulated", from.simulated || to.simulated);
    if (from.simulated)
        note(&board->rig.notes, "%s is of a simulated sensor", invocation->operands[0]);
    if (to.simulated && !alone)
        note(&board->rig.notes, "%s is of a simulated sensor", other);

    const struct comparison comparison = {
        .profile = from.profile,
        .from = &from.values,
        .to = &to.values,
        .clock = choose_clock(board, &from, &to),
        .with_counters = invocation->values[OPTION_ALL],
        .with_loops = invocation->values[OPTION_ALL],
        .from_may_be_partial = live,
    };
    json_put_flag(result, "differ", compare(&comparison, result));
    return conclude(session, result, error);
}

static void show(const struct json_object *result, struct screen *screen)
{
    show_differences(result, "", screen);
}

const struct command diff_command = {
    .name = "diff",
    .operands = "A [B]",
    .summary = "Compare two dumps, or one with the sensor, field by field.",
    .options = TAKES(OPTION_ALL) | TAKES(OPTION_PAGE),
    .help = {[OPTION_ALL] = "compare counters, triggers and what loops move too",
             [OPTION_PAGE] = "the page that i2cdump's text shows"},
    .least_operands = 1,
    .most_operands = 2,
    .run = run,
    .show = show,
};
