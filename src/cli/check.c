/* The commands `check`, `wait` and `sleep`. */
#include "base/clock.h"
#include "base/text.h"
#include "board/sample.h"
#include "cli/actions.h"
#include "cli/report.h"
#include "cli/session.h"
#include "cli/values.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double default_wait = 1;
static const double poll_interval = 0.01;
static const double longest_sleep = 86400;

/* Starts as {0}. */
struct assertions {
    struct sensor *sensor;
    struct aim aim;
    struct assertion {
        const char *text;
        const struct expr *expr;
    } * items;
    size_t count;
    unsigned uses;
    struct shoot_request request;
    struct sample sample;
    struct arena arena;
};

static void assertions_free(struct assertions *assertions)
{
    free(assertions->items);
    arena_free(&assertions->arena);
}

static bool add_assertion(struct assertions *all, const char *text, struct error *error)
{
    const struct expr *expr =
        expr_parse(all->sensor->profile, text, all->aim.page, &all->arena, error);
    if (!expr)
        return fail_prefix(error, "'%s'", text);
    *APPEND(all->items, all->count) = (struct assertion){arena_strdup(&all->arena, text), expr};
    all->uses |= expr_uses(expr);
    return true;
}

/* A script has no shell to hide `fps > 14.9` from, so words that are no expressions may be one. */
static bool parse_operands(struct assertions *all, const struct invocation *invocation,
                           bool just_one, struct error *error)
{
    bool each = !just_one || invocation->operand_count == 1;
    for (size_t i = 0; i < invocation->operand_count && each; i++)
        each = add_assertion(all, invocation->operands[i], error);
    if (each || invocation->operand_count == 1)
        return each;
    all->count = 0;
    all->uses = 0;
    AUTO_TEXT struct text joined = {0};
    bool quoted = false;
    for (size_t i = 0; i < invocation->operand_count; i++) {
        text_list(&joined, " ", "%s", invocation->operands[i]);
        quoted |= strchr(invocation->operands[i], ' ') != NULL;
    }
    return (just_one || !quoted) && add_assertion(all, text_string(&joined), error);
}

static bool prepare(struct session *session, const struct invocation *invocation, bool just_one,
                    struct assertions *all, struct error *error)
{
    const char *context = invocation->values[OPTION_CONTEXT];
    all->request = (struct shoot_request){.context = context ? context : "current", .skip = -1};
    all->sensor = board_sensor(&session->board, error);
    if (!all->sensor || !aim_parse(all->sensor->profile, invocation, &all->aim, error) ||
        !option_number(invocation, OPTION_SKIP, 0, INT_MAX, &all->request.skip, error) ||
        !parse_operands(all, invocation, just_one, error))
        return false;
    if ((all->uses & USES_FRAME) && session->capturing)
        return fail(error, STATUS_USAGE,
                    "a script for snapshot --run cannot take frames of its own");
    return !(all->uses & USES_FRAME) || board_need_source(&session->board, error);
}

static bool read_register(void *user, const struct reg *reg, uint32_t *value, struct error *error)
{
    return sensor_read(((struct assertions *)user)->sensor, reg, value, error);
}

static bool read_variable(void *user, enum variable variable, double *value, struct error *error)
{
    return sample_variable(&((struct assertions *)user)->sample, variable, value, error);
}

struct witness {
    struct assertions *all;
    const struct scope *scope;
    struct json_object *values;
    struct text words;
    struct error *error;
    bool bus_failed;
};

static bool read_mention(const struct witness *witness, const struct mention *mention,
                         struct value *value)
{
    const struct assertions *all = witness->all;
    if (mention->name)
        return value_read(all->sensor, mention->name, all->aim.context, value, witness->error);
    double number;
    if (!expr_eval(mention->expr, witness->scope, &number, witness->error))
        return false;
    *value = value_of_number(number);
    return true;
}

/* A name on the side of && or ?: that was not taken may have no value; it is then left out. */
static void add_actual(void *user, const struct mention *mention)
{
    struct witness *witness = user;
    struct value value;
    if (witness->bus_failed || json_object_object_get_ex(witness->values, mention->text, NULL))
        return;
    if (!read_mention(witness, mention, &value)) {
        witness->bus_failed =
            witness->error->status == STATUS_DEVICE && witness->error->cause != CAUSE_PAGE_HELD;
        return;
    }
    json_put(witness->values, mention->text, value.json);
    text_list(&witness->words, ", ", "%s = %s", mention->text, value.label.text);
}

static bool judge(struct assertions *all, const struct assertion *assertion,
                  struct json_object *checks, struct error *error)
{
    struct scope scope = sensor_scope(all->sensor, all->aim.context);
    scope.read = read_register;
    scope.variable = read_variable;
    scope.user = all;
    double truth;
    if (!expr_eval(assertion->expr, &scope, &truth, error))
        return fail_prefix(error, "'%s'", assertion->text);
    AUTO_JSON struct json_object *check = json_object_new_object();
    json_put_string(check, "expression", assertion->text);
    json_put_flag(check, "passed", truth != 0);
    struct witness witness = {
        .all = all, .scope = &scope, .values = json_object_at(check, "values"), .error = error};
    expr_each_mention(assertion->expr, add_actual, &witness);
    json_put_string(check, "actual", text_string(&witness.words));
    text_free(&witness.words);
    if (witness.bus_failed)
        return fail_prefix(error, "'%s'", assertion->text);
    json_object_array_add(checks, json_object_get(check));
    return true;
}

/* Replaces the result's "checks" with how things stand now, and counts the failures. */
static bool judge_all(struct session *session, struct assertions *all, struct json_object *result,
                      size_t *failures, struct error *error)
{
    if ((all->uses & USES_FRAME) && !sample_take(&session->board, &all->request,
                                                 all->uses & USES_FRAME_RATE, &all->sample, error))
        return false;
    sensor_refresh(all->sensor);
    json_put(result, "checks", json_object_new_array());
    for (size_t i = 0; i < all->count; i++)
        if (!judge(all, &all->items[i], json_get(result, "checks"), error))
            return false;
    *failures = 0;
    JSON_EACH (check, json_get(result, "checks"))
        *failures += !json_flag(check, "passed");
    return true;
}

static void report_checks(struct session *session, const struct json_object *result)
{
    JSON_EACH (check, json_get(result, "checks"))
        report_case(session, json_string(check, "expression"), json_flag(check, "passed"),
                    json_string(check, "actual"));
}

static bool run_check(struct session *session, const struct invocation *invocation,
                      struct json_object *result, struct error *error)
{
    CLEANUP(assertions_free) struct assertions all = {0};
    const struct rig *rig = &session->board.rig;
    if (!prepare(session, invocation, false, &all, error) ||
        !option_seconds(invocation, OPTION_TIMEOUT, &all.request.timeout, error))
        return false;
    if (rig->rehearsing)
        return true;
    if (rig->dry_run && (all.uses & USES_FRAME)) {
        note(&rig->notes, "a dry run takes no frames, so this is not checked");
        return true;
    }
    size_t failures;
    bool judged = judge_all(session, &all, result, &failures, error);
    report_checks(session, result);
    if (!judged || !failures)
        return judged;
    return fail_because(error, STATUS_NO, CAUSE_ASSERTION, "%zu of %zu check%s failed", failures,
                        all.count, plural(all.count));
}

static bool run_wait(struct session *session, const struct invocation *invocation,
                     struct json_object *result, struct error *error)
{
    CLEANUP(assertions_free) struct assertions all = {0};
    double timeout = default_wait;
    if (!prepare(session, invocation, true, &all, error) ||
        !option_seconds(invocation, OPTION_TIMEOUT, &timeout, error))
        return false;
    /* What it waits for may follow from writes that are only printed. */
    if (session->board.rig.dry_run)
        return true;

    double start = clock_now();
    size_t failures;
    while (true) {
        bool last_try = clock_now() - start >= timeout;
        if (!judge_all(session, &all, result, &failures, error))
            return false;
        if (!failures || last_try)
            break;
        if (!clock_sleep(fmin(poll_interval, start + timeout - clock_now()), error))
            return false;
    }
    json_put_number(result, "waited", clock_now() - start);
    report_checks(session, result);
    const struct json_object *check = json_object_array_get_idx(json_get(result, "checks"), 0);
    return !failures ||
           fail(error, STATUS_NO, "'%s' is still false after %s\n%s", all.items[0].text,
                show_rounded(timeout, UNIT_SECONDS).text, json_string(check, "actual"));
}

static bool run_sleep(struct session *session, const struct invocation *invocation,
                      struct json_object *result, struct error *error)
{
    (void)result;
    AUTO_FREE char *text = xasprintf("%s%s", invocation->operands[0],
                                     invocation->operand_count > 1 ? invocation->operands[1] : "");
    double seconds;
    if (!parse_quantity(text, UNIT_SECONDS, &seconds, error))
        return false;
    if (seconds < 0 || seconds > longest_sleep)
        return fail(error, STATUS_USAGE, "sleep takes a time from 0 to a day, not %s", text);
    return rig_sleep(&session->board.rig, seconds, error);
}

static void show_checks(const struct json_object *result, struct screen *screen)
{
    JSON_EACH (check, json_get(result, "checks")) {
        bool passed = json_flag(check, "passed");
        say_styled(screen, passed ? STYLE_GOOD : STYLE_BAD, passed ? "ok    " : "FAIL  ");
        say(screen, "%s", json_string(check, "expression"));
        if (json_string(check, "actual")[0])
            say_styled(screen, passed ? STYLE_FAINT : STYLE_PLAIN, "   (%s)",
                       json_string(check, "actual"));
        say(screen, "\n");
    }
}

const struct command check_command = {
    .name = "check",
    .operands = "EXPR...",
    .summary = "Assert on registers, controls and a fresh frame.",
    .options = TAKES(OPTION_PAGE) | TAKES(OPTION_CONTEXT) | TAKES(OPTION_SKIP) |
               TAKES(OPTION_TIMEOUT) | TAKES(OPTION_TAP) | TAKES(OPTION_JUNIT),
    .help = {[OPTION_TIMEOUT] = "for each frame, such as 5s"},
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run_check,
    .show = show_checks,
};

const struct command wait_command = {
    .name = "wait",
    .operands = "EXPR",
    .summary = "Wait until an expression is true; for 1 s unless --timeout says.",
    .options =
        TAKES(OPTION_PAGE) | TAKES(OPTION_CONTEXT) | TAKES(OPTION_SKIP) | TAKES(OPTION_TIMEOUT),
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run_wait,
    .show = show_checks,
};

const struct command sleep_command = {
    .name = "sleep",
    .operands = "TIME",
    .summary = "In a script, wait that long.",
    .least_operands = 1,
    .most_operands = 2,
    .run = run_sleep,
    .show = show_dry_actions,
};
