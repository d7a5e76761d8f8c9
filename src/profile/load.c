/* Loads a whole profile, each section after those that it may name. Also the short sections. */
#include "profile/loader.h"

#include <stdlib.h>

static const double longest_parking_wait = 10;

static bool load_doc_and_clock(struct loader *loader)
{
    struct profile *profile = loader->profile;
    const struct node *clock = NULL;
    for (size_t i = 0; i < loader->file_count; i++) {
        const struct node *root = loader->files[i].root;
        const struct node *node = node_get(root, "clock");
        if (node && clock)
            return reject(loader, node, "'clock' is given twice, first at %s:%u", clock->file,
                          clock->line);
        clock = node ? node : clock;
        /* An included file's doc is about that file. */
        profile->doc = "";
        if (!load_text(loader, node_get(root, "doc"), &profile->doc))
            return false;
    }
    return load_quantity(loader, clock, UNIT_HERTZ, &profile->clock) &&
           (!clock || profile->clock > 0 || reject(loader, clock, "the clock must be above 0"));
}

static bool load_switched(struct loader *loader, const struct node *entry,
                          struct switched *switched)
{
    struct target *target = &switched->target;
    switched->name = entry->key;
    if (!load_keys(loader, entry, 3, KEYS("a", "b", "by")) ||
        !load_bits(loader, node_get(entry, "a"), &target->in[CONTEXT_A]) ||
        !load_bits(loader, node_get(entry, "b"), &target->in[CONTEXT_B]) ||
        !load_field(loader, node_get(entry, "by"), &target->selector))
        return false;
    if (target->selector->mask >> target->selector->shift != 1)
        return reject(loader, entry, "'by' must be a field of one bit");
    return define_name(loader, entry, switched->name,
                       (struct name){.kind = NAME_BITS, .target = *target});
}

static bool load_contexts(struct loader *loader)
{
    struct contexts *contexts = &loader->profile->contexts;
    const struct node *map;
    const struct node *names;
    if (!load_section(loader, "contexts", NULL, NODE_MAP, &map))
        return false;
    if (!map->count)
        return true;
    if (!load_keys(loader, map, 3, KEYS("register", "a", "b", "ignore", "restart", "switched")) ||
        !load_register(loader, node_get(map, "register"), &contexts->reg) ||
        !load_number(loader, node_get(map, "a"), contexts->reg->mask,
                     &contexts->words[CONTEXT_A]) ||
        !load_number(loader, node_get(map, "b"), contexts->reg->mask,
                     &contexts->words[CONTEXT_B]) ||
        !load_number(loader, node_get(map, "ignore"), contexts->reg->mask, &contexts->ignored) ||
        !load_field(loader, node_get(map, "restart"), &contexts->restart) ||
        !load_section(loader, "contexts", "switched", NODE_MAP, &names))
        return false;
    if (!((contexts->words[CONTEXT_A] ^ contexts->words[CONTEXT_B]) & ~contexts->ignored))
        return reject(loader, map, "'a' and 'b' differ in no bit that counts");
    struct switched *switched = NEW(loader, switched, names->count);
    contexts->switched = switched;
    EACH_ENTRY(entry, names)
    {
        if (!load_switched(loader, entry, &switched[contexts->switched_count]))
            return false;
        contexts->switched_count++;
    }
    return true;
}

/* Values and controls may name each other in any order, so all are declared first. */
static bool load_definitions(struct loader *loader)
{
    const struct node *values;
    const struct node *controls;
    return load_section(loader, "values", NULL, NODE_MAP, &values) &&
           load_section(loader, "controls", NULL, NODE_MAP, &controls) &&
           declare_formulas(loader, values) && declare_controls(loader, controls) &&
           load_formulas(loader, values) && load_controls(loader, controls) &&
           settle_expressions(loader);
}

static bool load_rule(struct loader *loader, const struct node *map, struct rule *rule)
{
    static const char *const keys[] = {"says",   "when",   "must",        "value",
                                       "min",    "max",    "multiple_of", "unit",
                                       "source", "advice", "active_only", NULL};
    /* In the order of their keys, after "says". */
    const struct expr **expressions[] = {&rule->when, &rule->must, &rule->value,
                                         &rule->min,  &rule->max,  &rule->multiple_of};
    bool active_only = false;
    rule->origin = file_of(loader, map)->origin;
    rule->value_text = "";
    if (!load_keys(loader, map, 1, keys) ||
        !load_message(loader, node_get(map, "says"), NULL, USES_ORDINARY, &rule->says) ||
        !load_text(loader, node_get(map, "value"), &rule->value_text) ||
        !load_unit(loader, node_get(map, "unit"), &rule->unit) ||
        !load_origin(loader, node_get(map, "source"), &rule->origin) ||
        !load_flag(loader, node_get(map, "advice"), &rule->advice) ||
        !load_flag(loader, node_get(map, "active_only"), &active_only))
        return false;
    unsigned uses = 0;
    for (size_t i = 0; i < COUNT_OF(expressions); i++) {
        if (!load_expr(loader, node_get(map, keys[i + 1]), USES_ORDINARY, expressions[i]) ||
            !settle_expressions(loader))
            return false;
        uses |= expr_uses(*expressions[i]);
    }
    rule->each_context = (uses & USES_CONTEXT) && !active_only;
    bool bounded = rule->min || rule->max || rule->multiple_of;
    if (rule->must ? rule->value || bounded : !rule->value || !bounded)
        return reject(loader, map,
                      "a rule has 'value' with min, max or multiple_of, or else 'must'");
    return true;
}

static bool load_rules(struct loader *loader)
{
    const struct node *list;
    if (!load_section(loader, "rules", NULL, NODE_LIST, &list))
        return false;
    struct rule *rules = NEW(loader, rules, list->count);
    loader->profile->rules = rules;
    EACH_ITEM(item, list)
    if (!load_rule(loader, item, &rules[loader->profile->rule_count++]))
        return false;
    return true;
}

static bool load_guards(struct loader *loader, const struct node *list, struct parking *parking)
{
    const struct reg **guards = arena_alloc(loader->arena, item_count(list), sizeof(struct reg *));
    parking->guards = guards;
    EACH_ITEM(item, list)
    if (!load_register(loader, item, &guards[parking->guard_count++]))
        return false;
    return true;
}

static bool load_parking(struct loader *loader, const struct node *map, struct parking *parking)
{
    const char *back = NULL;
    if (!load_keys(loader, map, 2, KEYS("field", "park", "wait", "guards", "back")) ||
        !load_field(loader, node_get(map, "field"), &parking->field) ||
        !load_number(loader, node_get(map, "park"), parking->field->mask >> parking->field->shift,
                     &parking->value) ||
        !load_quantity(loader, node_get(map, "wait"), UNIT_SECONDS, &parking->wait) ||
        !load_guards(loader, node_get(map, "guards"), parking) ||
        !load_text(loader, node_get(map, "back"), &back))
        return false;
    if (parking->wait < 0 || parking->wait > longest_parking_wait)
        return reject(loader, map, "'wait' is 0 to %gs", longest_parking_wait);
    if (back && !same_name(back, "last") && !same_name(back, "never"))
        return reject(loader, map, "'back' is last or never, not '%s'", back);
    if (back)
        parking->comeback = same_name(back, "last") ? BACK_LAST : BACK_NEVER;
    return true;
}

static bool load_restore(struct loader *loader)
{
    const struct node *list;
    if (!load_section(loader, "restore", NULL, NODE_LIST, &list))
        return false;
    struct parking *parkings = NEW(loader, parkings, list->count);
    loader->profile->parkings = parkings;
    EACH_ITEM(item, list)
    if (!load_parking(loader, item, &parkings[loader->profile->parking_count++]))
        return false;
    return true;
}

static bool load_scratch(struct loader *loader)
{
    for (size_t i = 0; i < loader->file_count; i++) {
        const struct node *node = node_get(loader->files[i].root, "scratch");
        if (!node)
            continue;
        if (!load_register(loader, node, &loader->profile->scratch))
            return false;
        const struct reg *reg = loader->profile->scratch;
        if (reg->kind != REG_PLAIN || !reg->checked || reg->view_of || reg->also_write_count ||
            reg->momentary || reg->live || reg->reset_bits || reg->address_bits)
            return reject(loader, node,
                          "%s cannot be the scratch register, which only keeps what is written",
                          reg->name);
    }
    return true;
}

struct profile *profile_load(const char *path, struct error *error)
{
    struct profile *profile = xcalloc(1, sizeof *profile);
    profile->store = xcalloc(1, sizeof *profile->store);
    struct loader loader = {.profile = profile,
                            .identity = &profile->identity,
                            .arena = &profile->store->arena,
                            .error = error};
    const struct node *root = document_load(path, NULL, loader.arena, error);
    bool good = root && load_head(&loader, root) && load_files(&loader, root) &&
                load_doc_and_clock(&loader) && load_registers(&loader) && load_relatives(&loader) &&
                load_contexts(&loader) && load_definitions(&loader) && load_procedures(&loader) &&
                load_rules(&loader) && load_restore(&loader) && load_scratch(&loader) &&
                load_output(&loader) && load_simulator(&loader) && settle_expressions(&loader) &&
                settle_steps(&loader);
    free(loader.pending);
    if (good)
        return profile;
    profile_free(profile);
    return NULL;
}
