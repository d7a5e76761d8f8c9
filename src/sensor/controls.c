#include "sensor/controls.h"

#include "sensor/loops.h"
#include "sensor/solver.h"

#include <math.h>
#include <stdlib.h>

/* A request this little outside the reachable range gets the range's end: 30 fps for 29.99. */
static const double range_tolerance = 0.01;

/* The requests of one command, in the order of solving, and how far that has come. */
struct agenda {
    struct plan *plan;
    struct request **requests;
    size_t count, next;
    struct scope scope;
};

bool request_parse(const struct control *control, const char *value, struct reading *asked,
                   struct error *error)
{
    if (control->read_only)
        return fail(
            error, STATUS_USAGE,
            "%s is read-only: it follows from other settings\n'imagerctl describe %s' lists them",
            control->name, control->name);
    return control_parse(control, value, asked, error);
}

static void mark_target(struct overlay *marks, const struct target *target,
                        const struct scope *scope)
{
    for (int context = CONTEXT_A; context <= CONTEXT_B; context++) {
        struct bits bits = target->in[context];
        if (scope->context == CONTEXT_ACTIVE || (int)scope->context == context)
            overlay_mark(marks, bits.reg, bits.mask);
    }
}

static void mark_steps(struct overlay *marks, const struct steps *steps, const struct scope *scope)
{
    for (size_t i = 0; i < steps->count; i++) {
        if (steps->items[i].kind == STEP_SET)
            mark_target(marks, &steps->items[i].target, scope);
        mark_steps(marks, &steps->items[i].then, scope);
        mark_steps(marks, &steps->items[i].otherwise, scope);
    }
}

void control_mark_moves(struct overlay *marks, const struct control *control, size_t first,
                        size_t end, const struct scope *scope)
{
    for (size_t i = 0; i < control->column_count; i++)
        mark_target(marks, &control->columns[i], scope);
    for (size_t index = first; index < end; index++) {
        const struct part *part = &control->parts[index];
        mark_steps(marks, &part->with, scope);
        for (size_t i = 0; i < part->search_count; i++)
            for (size_t j = 0; j < part->searches[i].count; j++)
                mark_target(marks, &part->searches[i].freedoms[j].target, scope);
    }
}

/* The rules that this part can affect, but for those that something still to come can mend. */
static bool rules_for_part(const struct agenda *agenda, const struct control *control, size_t part,
                           struct bound_rule **rules, size_t *count, struct error *error)
{
    const struct scope *scope = &agenda->scope;
    CLEANUP(overlay_free) struct overlay now = {0};
    CLEANUP(overlay_free) struct overlay later = {0};
    control_mark_moves(&now, control, 0, part + 1, scope);
    mark_steps(part + 1 == control->part_count ? &now : &later, &control->after, scope);
    control_mark_moves(&later, control, part + 1, control->part_count, scope);
    for (size_t i = agenda->next; i < agenda->count; i++) {
        const struct control *pending = agenda->requests[i]->asked.control;
        control_mark_moves(&later, pending, 0, pending->part_count, scope);
    }
    if (!rules_list(scope, &now, rules, count, error))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++)
        if (!(*rules)[i].rule->advice && !rule_depends_on((*rules)[i], &later))
            (*rules)[kept++] = (*rules)[i];
    *count = kept;
    return true;
}

static bool drop_broken_rules(struct plan *plan, struct bound_rule *rules, size_t *count,
                              struct error *error)
{
    struct plan nothing = {.sensor = plan->sensor};
    const struct scope before = plan_scope(&nothing, CONTEXT_ACTIVE);
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        struct ruling ruling;
        if (!rule_test(rules[i], &before, &ruling, error))
            return false;
        if (!ruling.broken)
            rules[kept++] = rules[i];
    }
    *count = kept;
    return true;
}

static bool is_acceptable(const struct control *control, const struct solution *solution,
                          double wanted)
{
    if (control->exact)
        return solution->found && same_result(solution->reached, wanted);
    return solution->bracketed ||
           (solution->found && fabs(solution->reached - wanted) <= range_tolerance * fabs(wanted));
}

/* Quotes the rule that stands in the way, if the request could be met without rules. */
static bool add_obstacle(const struct problem *problem, const struct control *control,
                         double wanted, struct error *error)
{
    struct problem lawless = *problem;
    lawless.rule_count = 0;
    struct solution solution;
    struct error second;
    if (!solve(&lawless, wanted, &solution, &second) || !is_acceptable(control, &solution, wanted))
        return false;
    AUTO_TEXT struct text words = {0};
    if (solution_breach(problem, &solution, &words, &second) && words.length)
        error_add(error, "it would break a rule: %s\n--force sets it all the same",
                  text_string(&words));
    return false;
}

static bool fail_unreachable(const struct problem *problem, const struct control *control,
                             const struct solution *closest, double wanted, struct error *error)
{
    static const char *const ordinals[MOST_PARTS] = {"first", "second", "third", "fourth"};
    AUTO_TEXT struct text what = {0};
    if (control->part_count > 1)
        text_add(&what, "the %s number of ", ordinals[problem->part - control->parts]);
    text_add(&what, "%s", control->name);

    /* Where nothing lies beyond the request, the closest is that end of the range. */
    struct solution least = *closest, most = *closest;
    if ((closest->any_below && !solve(problem, -INFINITY, &least, error)) ||
        (closest->any_above && !solve(problem, INFINITY, &most, error)))
        return false;
    if (!least.found || !most.found)
        error_set(error, STATUS_USAGE, "%s has no legal setting now", text_string(&what));
    else
        error_set(error, STATUS_USAGE, "%s can be %s to %s now", text_string(&what),
                  show_rounded(least.reached, control->unit).text,
                  show_rounded(most.reached, control->unit).text);
    if (closest->any_below && closest->any_above)
        error_add(error, "but not %s; the nearest is %s", show_rounded(wanted, control->unit).text,
                  show_rounded(closest->reached, control->unit).text);
    return closest->hindered && add_obstacle(problem, control, wanted, error);
}

/* With all rules; failing that, without those already broken; failing that, if forced, with none.
 */
static bool solve_leniently(struct plan *plan, const struct control *control,
                            struct problem *problem, struct bound_rule *rules,
                            struct solution *solution, struct error *error)
{
    double wanted = problem->scope->wanted[problem->part - control->parts];
    size_t all = problem->rule_count;
    if (!solve(problem, wanted, solution, error))
        return false;
    if (!is_acceptable(control, solution, wanted) && solution->hindered &&
        (!drop_broken_rules(plan, rules, &problem->rule_count, error) ||
         (problem->rule_count < all && !solve(problem, wanted, solution, error))))
        return false;
    if (!is_acceptable(control, solution, wanted) && plan->sensor->rig->force) {
        problem->rule_count = 0;
        if (!solve(problem, wanted, solution, error))
            return false;
    }
    return is_acceptable(control, solution, wanted) ||
           fail_unreachable(problem, control, solution, wanted, error);
}

static bool plan_part(struct agenda *agenda, const struct control *control, size_t index,
                      size_t since, struct error *error)
{
    static const struct steps none = {0};
    AUTO_FREE struct bound_rule *rules = NULL;
    struct problem problem = {
        .scope = &agenda->scope,
        .part = &control->parts[index],
        .after = index + 1 == control->part_count ? &control->after : &none,
    };
    if (!rules_for_part(agenda, control, index, &rules, &problem.rule_count, error))
        return false;
    problem.rules = rules;
    struct solution solution;
    if (!solve_leniently(agenda->plan, control, &problem, rules, &solution, error))
        return false;
    for (size_t i = 0; i < solution.search->count; i++)
        plan_merge(agenda->plan, since, solution.bits[i], solution.values[i]);
    for (size_t i = 0; i < problem.part->with.count; i++) {
        const struct step *step = &problem.part->with.items[i];
        if (!plan_assign(agenda->plan, since, &step->target, step->expr, &agenda->scope, error))
            return false;
    }
    return true;
}

static void show_request(struct scope *scope, const struct reading *asked)
{
    for (size_t i = 0; i < MOST_PARTS; i++)
        scope->wanted[i] = asked->choice ? asked->choice->number : asked->numbers[i];
}

/* Fills in the numbers that were left out, and makes them all the scope's `wanted`. */
static bool take_request(struct scope *scope, struct reading *asked, struct error *error)
{
    const struct control *control = asked->control;
    show_request(scope, asked);
    size_t given = asked->full ? 0 : control->part_count - asked->omitted;
    for (size_t i = given; i < control->part_count; i++) {
        const struct part *part = &control->parts[i];
        if (!expr_eval(asked->full ? part->full : part->otherwise, scope, &asked->numbers[i],
                       error))
            return false;
        scope->wanted[i] = asked->numbers[i];
    }
    return true;
}

static bool only_speaks(const struct step *step)
{
    bool speaks = step->kind == STEP_NOTE || step->kind == STEP_IF;
    for (size_t i = 0; i < step->then.count; i++)
        speaks = speaks && only_speaks(&step->then.items[i]);
    for (size_t i = 0; i < step->otherwise.count; i++)
        speaks = speaks && only_speaks(&step->otherwise.items[i]);
    return speaks;
}

/* The notes that end a control's `after` steps wait until all controls are set, to be true then. */
static struct steps closing_notes(const struct control *control)
{
    struct steps notes = {0};
    for (size_t i = control->after.count; i > 0 && only_speaks(&control->after.items[i - 1]); i--)
        notes = (struct steps){&control->after.items[i - 1], notes.count + 1};
    return notes;
}

/* Fields of one register go in one write, so the sensor never sees half a choice. */
static bool plan_reading(struct agenda *agenda, struct reading *asked, struct error *error)
{
    const struct control *control = asked->control;
    struct plan *plan = agenda->plan;
    if (!take_request(&agenda->scope, asked, error) ||
        !plan_steps(plan, &control->before, &agenda->scope, error))
        return false;
    size_t since = plan->count;
    for (size_t i = 0; i < control->part_count; i++)
        if (!plan_part(agenda, control, i, since, error))
            return false;
    for (size_t i = 0; asked->choice && i < control->column_count; i++)
        if (asked->choice->cells[i] && !plan_assign(plan, since, &control->columns[i],
                                                    asked->choice->cells[i], &agenda->scope, error))
            return false;
    const struct steps after = {control->after.items,
                                control->after.count - closing_notes(control).count};
    return (!asked->choice || plan_steps(plan, &asked->choice->then, &agenda->scope, error)) &&
           plan_steps(plan, &after, &agenda->scope, error);
}

static bool undoes(const struct control *loop, const struct control *control,
                   const struct scope *scope)
{
    CLEANUP(overlay_free) struct overlay moves = {0};
    if (loop->own_count && loop != control)
        control_mark_moves(&moves, control, 0, control->part_count, scope);
    for (size_t i = 0; i < loop->own_count; i++)
        if (overlay_peek(&moves, loop->owns[i]).mask)
            return true;
    return false;
}

static bool stop_loops(struct agenda *agenda, const struct control *control, struct error *error)
{
    const struct profile *profile = agenda->scope.profile;
    for (const struct control *loop = profile->controls;
         loop < profile->controls + profile->control_count; loop++) {
        if (!undoes(loop, control, &agenda->scope))
            continue;
        bool asked_off = false;
        for (size_t i = 0; i < agenda->count; i++) {
            const struct request *other = agenda->requests[i];
            if (other->asked.control == loop && !same_name(other->asked.choice->name, "off"))
                return fail(error, STATUS_USAGE, "%s would overwrite it\nset only one of the two",
                            other->text);
            asked_off |= other->asked.control == loop;
        }
        bool running;
        struct reading off;
        if (!loop_is_running(loop, &agenda->scope, &running, error) ||
            (running &&
             (!control_parse(loop, "off", &off, error) || !plan_reading(agenda, &off, error))))
            return false;
        if (running && !asked_off)
            plan_remark(agenda->plan, "%s is now off, as it would overwrite %s", loop->name,
                        control->name);
    }
    return true;
}

/* The sensor holds back each write that carries the batch bit until one comes without it. */
static void batch(struct plan *plan, size_t since)
{
    struct action *last = NULL;
    for (size_t i = since; i < plan->count; i++) {
        struct action *action = &plan->actions[i];
        if (action->kind != ACTION_WRITE || !action->reg->batch_bits)
            continue;
        if (last) {
            last->mask |= last->reg->batch_bits;
            last->value |= last->reg->batch_bits;
        }
        last = action;
    }
}

static bool check_reached(struct request *request, const struct scope *scope, struct error *error)
{
    const struct reading *asked = &request->asked;
    if (!control_read(asked->control, scope, &request->reached, error))
        return false;
    bool missed = asked->choice && !asked->choice->alias && asked->choice->when &&
                  request->reached.choice != asked->choice;
    for (size_t i = 0; asked->control->exact && i < asked->control->part_count; i++)
        missed |= !same_result(request->reached.numbers[i], asked->numbers[i]);
    if (missed)
        return fail(error, STATUS_USAGE,
                    "with the other settings as they are, %s would come out as %s\n"
                    "'imagerctl describe %s' says what it depends on",
                    asked->control->name, reading_label(&request->reached).text,
                    asked->control->name);
    return true;
}

static int compare_requests(const void *a, const void *b)
{
    const struct control *first = (*(struct request *const *)a)->asked.control;
    const struct control *second = (*(struct request *const *)b)->asked.control;
    return first < second ? -1 : first > second;
}

bool plan_controls(struct plan *plan, struct request *requests, size_t count, enum context context,
                   struct error *error)
{
    AUTO_FREE struct request **sorted = xcalloc(count, sizeof(struct request *));
    for (size_t i = 0; i < count; i++)
        sorted[i] = &requests[i];
    qsort(sorted, count, sizeof(struct request *), compare_requests);

    struct agenda agenda = {plan, sorted, count, 0, plan_scope(plan, context)};
    size_t since = plan->count;
    while (agenda.next < count) {
        struct request *request = sorted[agenda.next++];
        const struct control *control = request->asked.control;
        if (agenda.next < count && sorted[agenda.next]->asked.control == control)
            return fail(error, STATUS_USAGE, "%s is given twice", control->name);
        sensor_mention_clock(plan->sensor, control_uses(control));
        if (!stop_loops(&agenda, control, error) || !plan_reading(&agenda, &request->asked, error))
            return fail_prefix(error, "%s", request->text);
    }
    if (plan->count > since)
        batch(plan, since);
    for (size_t i = 0; i < count; i++) {
        const struct steps notes = closing_notes(sorted[i]->asked.control);
        show_request(&agenda.scope, &sorted[i]->asked);
        if (!check_reached(sorted[i], &agenda.scope, error) ||
            !plan_steps(plan, &notes, &agenda.scope, error))
            return fail_prefix(error, "%s", sorted[i]->text);
    }
    return true;
}
