#include "sensor/assignment.h"

#include "sensor/loops.h"
#include "sensor/rules.h"

#include <string.h>

static void add_allowed_values(struct bits bits, struct error *error)
{
    uint32_t most = bits.mask >> bits.shift;
    AUTO_TEXT struct text names = {0};
    for (size_t i = 0; bits.field && i < bits.field->value_count; i++)
        text_list(&names, ", ", "%s", bits.field->values[i].name);
    error_add(error, "%s takes 0 to %u (0x%X)%s%s", bits_label(bits).text, most, most,
              names.length ? ", or " : "", text_string(&names));
}

static bool parse_bits_value(struct bits bits, const char *text, uint32_t *value,
                             struct error *error)
{
    if (field_value_named(bits.field, text, value))
        return true;
    uint32_t most = bits.mask >> bits.shift;
    if (most == 1 && (same_name(text, "on") || same_name(text, "off"))) {
        *value = same_name(text, "on");
        return true;
    }
    if (parse_unsigned(text, value, error)) {
        if (!(*value & ~most))
            return true;
        error_set(error, STATUS_USAGE, "%s does not fit", text);
    }
    add_allowed_values(bits, error);
    return false;
}

static bool check_writable(const struct profile *profile, struct bits bits, uint32_t value,
                           struct error *error)
{
    const struct reg *reg = bits.reg;
    if (bits.whole ? !reg->writable : (bits.mask & ~reg->writable) != 0)
        return fail(error, STATUS_USAGE, "%s is read-only\n--force writes it all the same",
                    bits_label(bits).text);
    uint32_t page = bits_put(bits, 0, value);
    if (reg->kind == REG_PAGE && bits.whole && !identity_page(&profile->identity, page)) {
        AUTO_FREE char *number = xasprintf("%u", page);
        return page_resolve(&profile->identity, number, error) != NULL;
    }
    return true;
}

static bool parse_bits(const struct profile *profile, const char *text, bool force,
                       struct assignment *assignment, struct error *error)
{
    for (int context = CONTEXT_A; context <= CONTEXT_B; context++) {
        struct bits bits = assignment->name.target.in[context];
        if (bits.reg->kind == REG_LOW_BYTE)
            return fail(error, STATUS_USAGE,
                        "%s only carries the second half of a word\nset the register itself",
                        bits.reg->name);
        if (!parse_bits_value(bits, text, &assignment->value, error) ||
            (!force && !check_writable(profile, bits, assignment->value, error)))
            return false;
    }
    return true;
}

static bool parse_both_sides(const struct profile *profile, const char *name, const char *value,
                             const struct page *page, bool force, struct assignment *assignment,
                             struct error *error)
{
    if (!name_resolve(profile, name, page, &assignment->name, error))
        return false;
    assignment->request.text = assignment->text;
    if (assignment->name.kind == NAME_CONTROL)
        return request_parse(assignment->name.control, value, &assignment->request.asked, error);
    if (assignment->name.kind == NAME_FORMULA)
        return fail(error, STATUS_USAGE, "%s is read-only: it follows from registers", name);
    return parse_bits(profile, value, force, assignment, error);
}

bool assignment_parse(const struct profile *profile, const char *text, const struct page *page,
                      bool force, struct assignment *assignment, struct error *error)
{
    *assignment = (struct assignment){.text = text};
    AUTO_FREE char *name = xstrdup(text);
    char *equals = strchr(name, '=');
    if (!equals || equals == name || !equals[1])
        return fail(error, STATUS_USAGE, "'%s' is not NAME=VALUE\nsuch as exposure=10ms", text);
    *equals = '\0';
    return parse_both_sides(profile, trim(name), trim(equals + 1), page, force, assignment,
                            error) ||
           fail_prefix(error, "%s", text);
}

/* Says when a loop that is still running at the plan's end will undo a write. */
static bool remark_on_write(struct plan *plan, const struct reg *reg, struct error *error)
{
    const struct scope scope = plan_scope(plan, CONTEXT_ACTIVE);
    AUTO_TEXT struct text loops = {0};
    if (!loops_owning(reg, &scope, &loops, error))
        return false;
    if (loops.length)
        plan_remark(plan, "%s will be rewritten by %s; turn that off to keep the value", reg->name,
                    text_string(&loops));
    if (reg->kind == REG_UNLISTED && !profile_is_raw(scope.profile))
        plan_remark(plan, "%s is not in the profile, so nothing is known of it", reg->name);
    return true;
}

static bool plan_requests(struct plan *plan, struct assignment *assignments, size_t count,
                          enum context context, struct error *error)
{
    AUTO_FREE struct request *requests = xcalloc(count, sizeof *requests);
    size_t used = 0;
    for (size_t i = 0; i < count; i++)
        if (assignments[i].name.kind == NAME_CONTROL)
            requests[used++] = assignments[i].request;
    if (used && !plan_controls(plan, requests, used, context, error))
        return false;
    used = 0;
    for (size_t i = 0; i < count; i++)
        if (assignments[i].name.kind == NAME_CONTROL)
            assignments[i].request = requests[used++];
    return true;
}

/* Controls come last, and must not quietly undo what the user spelled out. */
static bool check_not_undone(const struct plan *plan, const struct overlay *spelled_out,
                             const struct action *write, struct error *error)
{
    struct overlay_entry wanted = overlay_peek(spelled_out, write->reg);
    struct overlay_entry planned = overlay_peek(&plan->overlay, write->reg);
    if (!((wanted.value ^ planned.value) & wanted.mask & write->mask))
        return true;
    return fail(error, STATUS_USAGE,
                "a control would change bits of %s that are also set by name\n"
                "set them in two commands, in the order that you mean",
                write->reg->name);
}

bool plan_assignments(struct plan *plan, struct assignment *assignments, size_t count,
                      enum context context, struct error *error)
{
    const struct scope scope = plan_scope(plan, context);
    size_t first = plan->count;
    for (size_t i = 0; i < count; i++) {
        struct bits bits;
        if (assignments[i].name.kind != NAME_BITS)
            continue;
        if (!target_select(&assignments[i].name.target, &scope, &bits, error))
            return false;
        plan_write(plan, bits, assignments[i].value);
        plan->actions[plan->count - 1].must_stick =
            bits.reg->kind == REG_UNLISTED && !plan->sensor->rig->force;
    }
    size_t end = plan->count;
    CLEANUP(overlay_free) struct overlay spelled_out = overlay_copy(&plan->overlay);
    if (!plan_requests(plan, assignments, count, context, error))
        return false;
    for (size_t i = first; i < end; i++)
        if (!check_not_undone(plan, &spelled_out, &plan->actions[i], error) ||
            !remark_on_write(plan, plan->actions[i].reg, error))
            return false;
    return plan_check_rules(plan, plan->sensor->rig->force, error);
}
