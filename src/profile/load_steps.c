/* Steps wherever they stand in a profile, and the `sequences` and `presets` sections. */
#include "base/suggest.h"
#include "profile/loader.h"

#include <string.h>

enum {
    DEEPEST_STEPS = 32,
    MOST_STEPS = 100000,
};

/* Every `struct steps` with items points into one of these. */
struct step_list {
    struct step_list *next;
    const struct node *node;
    size_t count;
    size_t weight; /* steps, through all that they run; 0 until settled */
    unsigned height;
    bool settling;
    struct step items[];
};

/* What follows the keyword, or NULL if the step is something else, as `run = 1` is. */
static const char *after_keyword(const char *text, const char *keyword)
{
    const char *rest = after_prefix(text, keyword);
    if (!rest || *rest != ' ')
        return NULL;
    rest += strspn(rest, " ");
    return *rest == '=' ? NULL : rest;
}

static bool load_pin_step(struct loader *loader, const struct node *node, const char *text,
                          struct step *step)
{
    char *rest = arena_strdup(loader->arena, text);
    struct node word = *node;
    unsigned pin = 0;
    unsigned on = 0;
    word.text = strsep(&rest, " ");
    if (!load_word(loader, &word, pin_words, &pin))
        return false;
    word.text = rest ? trim(rest) : "";
    if (!load_word(loader, &word, KEYS("off", "on"), &on))
        return false;
    step->kind = STEP_PIN;
    step->pin = (enum pin)pin;
    step->asserted = on;
    return loader->identity->pins[pin].present ||
           reject(loader, node, "the identity lists no %s pin", pin_words[pin]);
}

static bool load_assignment(struct loader *loader, const struct node *node, unsigned allowed,
                            struct step *step)
{
    char *value = arena_strdup(loader->arena, node->text);
    const char *name = trim(strsep(&value, "="));
    if (!value)
        return reject(loader, node,
                      "'%.80s' is not a step\na step is NAME = VALUE, sleep, run, pin, note or if",
                      node->text);
    value = trim(value);
    step->control = profile_control(loader->profile, name);
    if (step->control) {
        step->kind = STEP_CONTROL;
        step->text = value;
        return true;
    }
    step->kind = STEP_SET;
    return load_target_in(loader, node, name, &step->target) &&
           ((allowed & USES_FRAME) || check_writable(loader, node, &step->target)) &&
           load_value_for(loader, node, value, &step->target, allowed, &step->expr);
}

static bool load_if(struct loader *loader, const struct node *map, unsigned allowed,
                    struct step *step)
{
    step->kind = STEP_IF;
    if (!node_get(map, "if"))
        return reject(
            loader, map,
            "a step with keys needs 'if'\nput any other step in quotes if it holds \": \"");
    return load_keys(loader, map, 2, KEYS("if", "then", "else")) &&
           load_text(loader, node_get(map, "if"), &step->text) &&
           load_expr(loader, node_get(map, "if"), allowed, &step->expr) &&
           load_steps(loader, node_get(map, "then"), allowed, &step->then) &&
           load_steps(loader, node_get(map, "else"), allowed, &step->otherwise);
}

static bool load_step(struct loader *loader, const struct node *node, unsigned allowed,
                      struct step *step)
{
    if (node->kind == NODE_MAP)
        return load_if(loader, node, allowed, step);
    if (!load_text(loader, node, &step->text))
        return false;
    const char *rest = after_keyword(step->text, "sleep");
    if (rest) {
        const struct expr_source source = source_of(loader);
        step->kind = STEP_SLEEP;
        return adopt_expr(loader, node, expr_scan_all(&source, rest), allowed, &step->expr);
    }
    rest = after_keyword(step->text, "note");
    if (rest) {
        step->kind = STEP_NOTE;
        return load_message(loader, node, rest, allowed, &step->message);
    }
    if (after_keyword(step->text, "run")) {
        step->kind = STEP_IF;
        return true;
    }
    rest = after_keyword(step->text, "pin");
    return rest ? load_pin_step(loader, node, rest, step)
                : load_assignment(loader, node, allowed, step);
}

bool load_steps(struct loader *loader, const struct node *node, unsigned allowed,
                struct steps *steps)
{
    size_t count = item_count(node);
    if (!count)
        return true;
    struct step_list *list =
        arena_alloc(loader->arena, 1, sizeof *list + count * sizeof list->items[0]);
    list->next = loader->step_lists;
    list->node = node;
    loader->step_lists = list;
    *steps = (struct steps){list->items, count};
    EACH_ITEM(item, node)
    if (!load_step(loader, item, allowed, &list->items[list->count++]))
        return false;
    return true;
}

static bool load_procedure_section(struct loader *loader, const char *key, struct table *index,
                                   const struct procedure **procedures, size_t *count)
{
    const struct node *section;
    if (!load_section(loader, key, NULL, NODE_MAP, &section))
        return false;
    struct procedure *next = NEW(loader, next, section->count);
    *procedures = next;
    *count = section->count;
    EACH_ENTRY(entry, section)
    {
        next->name = entry->key;
        table_add(index, next->name, next);
        if (!check_name(loader, entry, next->name) ||
            !load_keys(loader, entry, 1, KEYS("steps", "doc", "source")) ||
            !load_about(loader, entry, &next->doc, &next->origin) ||
            !load_steps(loader, node_get(entry, "steps"), USES_ORDINARY, &next->steps))
            return false;
        next++;
    }
    return true;
}

bool load_procedures(struct loader *loader)
{
    struct profile *profile = loader->profile;
    return load_procedure_section(loader, "sequences", &profile->store->sequences,
                                  &profile->sequences, &profile->sequence_count) &&
           load_procedure_section(loader, "presets", &profile->store->presets, &profile->presets,
                                  &profile->preset_count);
}

static bool bind_run(struct loader *loader, const struct node *node, struct step *step)
{
    const struct profile *profile = loader->profile;
    const char *name = after_keyword(step->text, "run");
    const struct procedure *procedure = profile_sequence(profile, name);
    procedure = procedure ? procedure : profile_preset(profile, name);
    if (procedure) {
        step->then = procedure->steps;
        return true;
    }
    struct suggestions near = {.typed = name};
    for (size_t i = 0; i < profile->sequence_count; i++)
        suggest(&near, profile->sequences[i].name);
    error_set(loader->error, STATUS_USAGE, "no sequence is called '%.80s'", name);
    suggestions_add_to(&near, loader->error);
    return locate(loader, node);
}

enum {
    MOST_INNER_LISTS = 3
};

/* The steps that this one may set off. */
static bool find_inner(struct loader *loader, const struct node *node, struct step *step,
                       struct steps inner[MOST_INNER_LISTS])
{
    if (step->kind == STEP_IF && !step->expr && !bind_run(loader, node, step))
        return false;
    inner[0] = step->then;
    inner[1] = step->otherwise;
    if (step->kind != STEP_CONTROL)
        return true;
    struct reading reading;
    if (step->control->read_only)
        return reject(loader, node, "%s is read-only", step->control->name);
    if (!control_parse(step->control, step->text, &reading, loader->error))
        return locate(loader, node);
    inner[0] = step->control->before;
    inner[1] = step->control->after;
    if (reading.choice)
        inner[2] = reading.choice->then;
    return true;
}

static bool settle_list(struct loader *loader, struct step_list *list, unsigned depth);

static bool settle_inner(struct loader *loader, const struct node *node, struct steps steps,
                         struct step_list *outer, unsigned depth)
{
    if (!steps.count)
        return true;
    struct step_list *list = (void *)((char *)steps.items - offsetof(struct step_list, items));
    if (list->settling)
        return reject(loader, node, "this step runs itself, so it would never end");
    if (depth + list->height >= DEEPEST_STEPS)
        return reject(loader, node, "steps are nested more than %d deep", DEEPEST_STEPS);
    if (!settle_list(loader, list, depth + 1))
        return false;
    outer->weight += list->weight;
    outer->height = list->height < outer->height ? outer->height : list->height + 1;
    return true;
}

static bool settle_list(struct loader *loader, struct step_list *list, unsigned depth)
{
    if (list->weight)
        return true;
    list->settling = true;
    list->weight = list->count;
    struct step *step = list->items;
    EACH_ITEM(node, list->node)
    {
        struct steps inner[MOST_INNER_LISTS] = {{0}};
        if (!find_inner(loader, node, step++, inner))
            return false;
        for (size_t i = 0; i < MOST_INNER_LISTS; i++)
            if (!settle_inner(loader, node, inner[i], list, depth))
                return false;
        if (list->weight > MOST_STEPS)
            return reject(loader, node, "more than %d steps, with those that they run", MOST_STEPS);
    }
    list->settling = false;
    return true;
}

bool settle_steps(struct loader *loader)
{
    for (struct step_list *list = loader->step_lists; list; list = list->next)
        if (!settle_list(loader, list, 0))
            return false;
    return true;
}
