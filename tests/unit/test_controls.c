/* What must hold of every control of every shipped profile, along seeded walks through its states.
 */
#include "brute_force.h"
#include "paper_sensor.h"
#include "profile/catalog.h"
#include "runner.h"
#include "sensor/context.h"

#include <stdio.h>

static const char *const sensors[] = {"mt9m111", "mt9v112", "mt9v111", "mt9d011"};
static const double clock_shares[] = {1, 0.5, 13.0 / 27};

enum {
    WALKS = COUNT_OF(sensors) * COUNT_OF(clock_shares),
    ROUNDS = 4, /* the first is from reset */
    STEPS_A_ROUND = 12,
    REQUESTS = 2,
};

static struct catalog *catalog;
static const struct profile *profile;
static struct sensor *sensor;
static unsigned seed;
static struct text history; /* commands that lead to the present state, for failures */
static struct error error;

#define assert_that(condition, operands, format, ...)                                         \
    do {                                                                                      \
        if (!(condition))                                                                     \
            ck_abort_msg("%s at %g Hz: %s: " format "\nafter%.2500s", profile->identity.name, \
                         sensor->clock, operands, __VA_ARGS__, text_string(&history));        \
    } while (0)

static size_t below(size_t end)
{
    return (size_t)rand_r(&seed) % end;
}

static double between(double low, double high)
{
    return low + (high - low) * rand_r(&seed) / RAND_MAX;
}

static enum context any_context(void)
{
    return profile->contexts.reg ? (enum context)below(3) : CONTEXT_ACTIVE;
}

static double number_near(const struct control *control, double present)
{
    if (control->part_count == 1)
        return present != 0 ? present * exp2(between(-3, 3) * between(0, 1))
                            : between(0, control->unit == UNIT_SECONDS ? 1e-4 : 100);
    double grain = 1 << below(5);
    return grain * round((present > 64 ? present * between(0.3, 1.2) : between(0, 64)) / grain);
}

/* Mostly within reach. */
static struct label any_operand(const struct control *control)
{
    const struct scope scope = sensor_scope(sensor, CONTEXT_ACTIVE);
    struct reading reading;
    assert_that(control_read(control, &scope, &reading, &error), control->name, "%s",
                error.message);
    if (control->choice_count)
        reading.choice = &control->choices[below(control->choice_count)];
    for (size_t i = 0; i < control->part_count; i++) {
        reading.numbers[i] = number_near(control, reading.numbers[i]);
        if (control->exact && !control->unit)
            reading.numbers[i] = round(reading.numbers[i]);
    }
    struct label operand;
    snprintf(operand.text, sizeof operand.text, "%.63s=%.79s", control->name,
             control->shorthand_count && below(3) == 0
                 ? control->shorthands[below(control->shorthand_count)].name
                 : reading_label(&reading).text);
    return operand;
}

static const struct control *any_control(void)
{
    for (;;) {
        const struct control *control = &profile->controls[below(profile->control_count)];
        if (!control->read_only && (control->part_count || below(3) == 0))
            return control;
    }
}

static void wander(void)
{
    for (int i = 0; i < STEPS_A_ROUND; i++) {
        AUTO_PLAN struct plan plan = {.sensor = sensor};
        enum context context = any_context();
        const struct label operand = any_operand(any_control());
        if (context != CONTEXT_ACTIVE && below(6) == 0) {
            plan_context(&plan, profile->contexts.words[context]);
            text_add(&history, " (context %s)", context_name(context));
        } else if (paper_plan(&plan, operand.text, context, &error)) {
            text_add(&history, " %s%s%s", operand.text, context == CONTEXT_ACTIVE ? "" : "@",
                     context == CONTEXT_ACTIVE ? "" : context_name(context));
        } else {
            continue;
        }
        paper_perform(&plan);
    }
}

/* Of all rules, not only those that the plan is thought to touch. */
static void check_no_rule_newly_broken(struct plan *plan, const char *operands)
{
    const struct scope before = sensor_scope(sensor, CONTEXT_ACTIVE);
    const struct scope after = plan_scope(plan, CONTEXT_ACTIVE);
    AUTO_FREE struct bound_rule *rules = NULL;
    size_t count = 0;
    ck_assert(rules_list(&after, NULL, &rules, &count, &error));
    for (size_t i = 0; i < count; i++) {
        struct ruling was, is;
        assert_that(rule_test(rules[i], &before, &was, &error) &&
                        rule_test(rules[i], &after, &is, &error) &&
                        (rules[i].rule->advice || was.broken || !is.broken),
                    operands, "breaks '%s'", rules[i].rule->says.pieces[0].text);
    }
}

static void check_reads_back(const struct plan *plan, const struct request *request,
                             enum context context)
{
    struct overlay kept = overlay_copy(&sensor->pretended);
    paper_perform(plan);
    const struct scope scope = sensor_scope(sensor, context);
    struct reading found;
    assert_that(control_read(request->asked.control, &scope, &found, &error) &&
                    strcmp(reading_label(&found).text, reading_label(&request->reached).text) == 0,
                request->text, "reads back as %s", reading_label(&found).text);
    assert_that(!found.control->choice_count || request->asked.choice->alias ||
                    found.choice == request->asked.choice,
                request->text, "comes out as %s", reading_label(&found).text);
    overlay_free(&sensor->pretended);
    sensor->pretended = kept;
}

static struct findings search_by_force(struct brute_force *brute, const struct plan *from,
                                       size_t part)
{
    AUTO_PLAN struct plan start = plan_fork(from);
    const struct scope scope = asking_scope(brute, &start);
    struct error ignored;
    brute->seed = (unsigned)rand_r(&seed);
    brute->effort = 0;
    if (!plan_steps(&start, &brute->asked->control->before, &scope, &ignored))
        return (struct findings){.closer = NAN};
    return enumerate_part(brute, &start, part);
}

/* Of several numbers, each is moved with the others as the solver left them. */
static void check_none_closer(struct plan *plan, const struct request *request,
                              enum context context)
{
    const struct control *control = request->asked.control;
    const struct plan nothing = {.sensor = sensor};
    for (size_t i = 0; i < control->part_count; i++) {
        struct brute_force brute = {.asked = &request->asked, .context = context, .last_part = i};
        const struct scope scope = asking_scope(&brute, plan);
        double aim;
        ck_assert(expr_eval(control->parts[i].aim, &scope, &aim, &error));
        brute.to_beat = fabs(aim - request->asked.numbers[i]);
        if (brute.to_beat == 0)
            continue;
        double closer =
            search_by_force(&brute, control->part_count > 1 ? plan : &nothing, i).closer;
        assert_that(isnan(closer), request->text, "in context %s, %.9g is closer than %.9g",
                    context_name(context), closer, aim);
    }
}

static void check_out_of_reach(const struct request *request, enum context context)
{
    struct brute_force brute = {.asked = &request->asked,
                                .context = context,
                                .last_part = request->asked.control->part_count - 1};
    const struct findings findings = search_by_force(&brute, &(struct plan){.sensor = sensor}, 0);
    assert_that(!is_reachable(&findings), request->text,
                "in context %s it is within reach, but: %s", context_name(context), error.message);
}

static bool check_request(const struct control *control, const char *operand)
{
    struct assignment assignment;
    enum context context = any_context();
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    assert_that(assignment_parse(profile, operand, NULL, false, &assignment, &error), operand, "%s",
                error.message);
    bool done = plan_assignments(&plan, &assignment, 1, context, &error);
    if (done) {
        check_no_rule_newly_broken(&plan, operand);
        check_reads_back(&plan, &assignment.request, context);
        check_none_closer(&plan, &assignment.request, context);
    }
    assert_that(done || error.status == STATUS_USAGE, operand, "%s", error.message);
    if (!done && control->part_count && !assignment.request.asked.omitted)
        check_out_of_reach(&assignment.request, context);
    return done;
}

static void start_walk(int walk)
{
    static const struct notes no_notes = {0};
    setenv("IMAGERCTL_PROFILE_PATH", "profiles", 1);
    catalog = catalog_new(&no_notes);
    profile = catalog_profile(catalog, sensors[walk % COUNT_OF(sensors)], &error);
    ck_assert_msg(profile, "%s", error.message);
    sensor = paper_sensor(profile, profile->clock * clock_shares[walk / COUNT_OF(sensors)]);
    const char *other_seed = getenv("IMAGERCTL_TEST_SEED");
    seed = (unsigned)walk + (other_seed ? WALKS * (unsigned)strtoul(other_seed, NULL, 10) : 0);
}

static void end_walk(void)
{
    text_free(&history);
    sensor_free(sensor);
    catalog_free(catalog);
}

START_TEST(a_control_reads_back_keeps_the_rules_and_comes_closest)
{
    start_walk(_i);
    int tried = 0, done = 0;
    for (int round = 0; round < ROUNDS; round++, wander())
        for (const struct control *control = profile->controls;
             control < profile->controls + profile->control_count; control++)
            for (int i = 0; i < REQUESTS && !control->read_only; i++, tried++)
                done += check_request(control, any_operand(control).text);
    ck_assert_int_gt(done, tried / 2);
    end_walk();
}

static bool same_actions(const struct plan *a, const struct plan *b)
{
    bool same = a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++)
        same = a->actions[i].reg == b->actions[i].reg && a->actions[i].mask == b->actions[i].mask &&
               a->actions[i].value == b->actions[i].value;
    return same;
}

static bool check_both_orders(void)
{
    const struct label words[] = {any_operand(any_control()), any_operand(any_control()),
                                  any_operand(any_control())};
    AUTO_FREE char *forth = xasprintf("%s %s %s", words[0].text, words[1].text, words[2].text);
    AUTO_FREE char *back = xasprintf("%s %s %s", words[2].text, words[1].text, words[0].text);
    AUTO_PLAN struct plan one = {.sensor = sensor};
    AUTO_PLAN struct plan other = {.sensor = sensor};
    enum context context = any_context();
    bool done = paper_plan(&one, forth, context, &error);
    assert_that(done == paper_plan(&other, back, context, &error) &&
                    (!done || same_actions(&one, &other)),
                forth, "differs from %s", back);
    if (done)
        check_no_rule_newly_broken(&one, forth);
    return done;
}

START_TEST(the_order_of_operands_does_not_matter)
{
    start_walk(_i);
    int done = 0;
    for (int round = 0; round < ROUNDS; round++, wander())
        for (int i = 0; i < STEPS_A_ROUND; i++)
            done += check_both_orders();
    ck_assert_int_gt(done, 0);
    end_walk();
}

void add_tests(TCase *tests)
{
    /* An emulator has time for only one walk of each sensor. */
    int walks = getenv("IMAGERCTL_TEST_BRIEF") ? (int)COUNT_OF(sensors) : WALKS;
    tcase_add_loop_test(tests, a_control_reads_back_keeps_the_rules_and_comes_closest, 0, walks);
    tcase_add_loop_test(tests, the_order_of_operands_does_not_matter, 0, walks);
}
