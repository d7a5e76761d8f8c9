/* The `controls` section, and controls that are choices. */
#include "profile/loader.h"

#include <string.h>

enum {
    MOST_CHOICES = 256,
    MOST_COLUMNS = 32,
    USES_IN_STEPS = USES_ORDINARY | USES_WANTED,
};

#define COMMON_KEYS "doc", "source", "unit", "before", "after"

static void number_choice(const struct control *control, struct choice *choice, size_t index)
{
    const char *name = choice->name;
    if (number_in_choice(control, name, &choice->number))
        choice->numeric = name[strspn(name, "-0123456789.")] == '\0';
    else if (same_name(name, "off") || same_name(name, "none"))
        choice->number = 0;
    else
        choice->number = same_name(name, "on") ? 1 : (double)index + 2;
}

static bool declare_choices(struct loader *loader, const struct node *map, struct control *control)
{
    if (map->kind != NODE_MAP || map->count < 1 || map->count > MOST_CHOICES)
        return reject(loader, map, "'choices' maps 1 to %d names to their rows", MOST_CHOICES);
    struct choice *choices = NEW(loader, choices, map->count);
    control->choices = choices;
    EACH_ENTRY(entry, map)
    {
        struct choice *choice = &choices[control->choice_count];
        choice->name = entry->key;
        if (!entry->key[0] || strpbrk(entry->key, " \t\n") || strlen(entry->key) > LONGEST_NAME)
            return reject(loader, entry, "a choice's name has 1 to %d characters and no space",
                          LONGEST_NAME);
        number_choice(control, choice, control->choice_count++);
        if (!load_flag(loader, node_get(entry, "alias"), &choice->alias))
            return false;
        if (same_name(control->name, "format") && !choice->alias &&
            !pixel_format_find(choice->name, loader->error))
            return locate(loader, entry);
    }
    return true;
}

static bool check_control_keys(struct loader *loader, const struct node *entry)
{
    if (node_get(entry, "choices"))
        return load_keys(loader, entry, 1, KEYS("choices", "fields", "owns", COMMON_KEYS));
    if (node_get(entry, "parts"))
        return load_keys(loader, entry, 2,
                         KEYS("parts", "pattern", "shorthands", "exact", COMMON_KEYS));
    return load_keys(loader, entry, 1,
                     KEYS("get", "aim", "solve", "with", "shorthands", "exact", COMMON_KEYS,
                          "parts", "choices"));
}

bool declare_controls(struct loader *loader, const struct node *section)
{
    struct control *controls = NEW(loader, controls, section->count);
    loader->profile->controls = controls;
    EACH_ENTRY(entry, section)
    {
        struct control *control = &controls[loader->profile->control_count++];
        const struct node *choices = node_get(entry, "choices");
        control->name = entry->key;
        if (!define_name(loader, entry, control->name,
                         (struct name){.kind = NAME_CONTROL, .control = control}) ||
            !check_control_keys(loader, entry) ||
            !load_about(loader, entry, &control->doc, &control->origin) ||
            !load_unit(loader, node_get(entry, "unit"), &control->unit) ||
            !(choices ? declare_choices(loader, choices, control)
                      : declare_parts(loader, entry, control)))
            return false;
    }
    return true;
}

/* `columns` has an expression that reads each of the control's fields. */
static bool load_row(struct loader *loader, const struct node *entry, const struct control *control,
                     struct expr *const *columns, struct choice *choice)
{
    const struct node *row = entry->kind == NODE_MAP ? node_get(entry, "set") : entry;
    const struct expr **cells =
        arena_alloc(loader->arena, control->column_count, sizeof(struct expr *));
    struct expr *test = expr_new(loader->arena, OP_ROW, 2 * control->column_count);
    test->count = 0;
    choice->cells = cells;
    if (!is_null(row) && item_count(row) != control->column_count)
        return reject(loader, row, "the row has %zu values for %zu fields", item_count(row),
                      control->column_count);
    size_t next = 0;
    EACH_ITEM(item, row)
    {
        size_t column = next++;
        const char *text = "";
        if (is_null(item))
            continue;
        if (!load_text(loader, item, &text) ||
            !load_value_for(loader, item, text, &control->columns[column], USES_ORDINARY,
                            &cells[column]))
            return false;
        test->operands[test->count++] = columns[column];
        test->operands[test->count++] = (struct expr *)cells[column];
    }
    choice->test = choice->when;
    return choice->when || adopt_expr(loader, entry, test, USES_ORDINARY, &choice->test);
}

static bool load_choice(struct loader *loader, const struct node *entry,
                        const struct control *control, struct expr *const *columns,
                        struct choice *choice)
{
    return (entry->kind != NODE_MAP ||
            load_keys(loader, entry, 0, KEYS("set", "when", "then", "alias"))) &&
           load_expr(loader, node_get(entry, "when"), USES_ORDINARY, &choice->when) &&
           load_row(loader, entry, control, columns, choice) &&
           load_steps(loader, node_get(entry, "then"), USES_IN_STEPS, &choice->then);
}

static bool load_columns(struct loader *loader, const struct node *list, struct control *control,
                         struct expr *columns[MOST_COLUMNS])
{
    if (item_count(list) > MOST_COLUMNS)
        return reject(loader, list, "more than %d fields", MOST_COLUMNS);
    struct target *targets = NEW(loader, targets, item_count(list));
    control->columns = targets;
    EACH_ITEM(item, list)
    {
        struct name *name = NEW(loader, name, 1);
        if (!load_target(loader, item, &name->target) ||
            !check_writable(loader, item, &name->target))
            return false;
        struct expr *column = expr_new(loader->arena, OP_BITS, 0);
        column->name = name;
        column->text = item->text;
        columns[control->column_count] = column;
        targets[control->column_count++] = name->target;
    }
    return true;
}

static bool load_owned(struct loader *loader, const struct node *list, struct control *control)
{
    const struct reg **owned =
        arena_alloc(loader->arena, 2 * item_count(list), sizeof(struct reg *));
    control->owns = owned;
    EACH_ITEM(item, list)
    {
        struct target target;
        if (!load_target(loader, item, &target))
            return false;
        owned[control->own_count++] = target.in[CONTEXT_A].reg;
        if (target.selector)
            owned[control->own_count++] = target.in[CONTEXT_B].reg;
    }
    struct reading off;
    return !control->own_count || control_parse(control, "off", &off, loader->error) ||
           reject(loader, list, "a control with 'owns' needs the choice 'off'");
}

static bool load_choices(struct loader *loader, const struct node *entry, struct control *control)
{
    struct expr *columns[MOST_COLUMNS] = {0};
    if (!load_columns(loader, node_get(entry, "fields"), control, columns))
        return false;
    struct expr *reading = expr_new(loader->arena, OP_READING, control->choice_count);
    reading->count = 0;
    control->expr = reading;
    control->read_only = control->column_count == 0;
    struct choice *choice = (struct choice *)control->choices;
    const struct node *map = node_get(entry, "choices");
    EACH_ENTRY(node, map)
    {
        if (!load_choice(loader, node, control, columns, choice))
            return false;
        if (!choice->alias)
            reading->operands[reading->count++] = (struct expr *)choice->test;
        control->read_only &= choice++->then.count == 0;
    }
    return load_owned(loader, node_get(entry, "owns"), control);
}

bool load_controls(struct loader *loader, const struct node *section)
{
    struct control *control = (struct control *)loader->profile->controls;
    EACH_ENTRY(entry, section)
    {
        if (!(control->choice_count ? load_choices : load_parts)(loader, entry, control) ||
            !load_steps(loader, node_get(entry, "before"), USES_IN_STEPS, &control->before) ||
            !load_steps(loader, node_get(entry, "after"), USES_IN_STEPS, &control->after))
            return false;
        struct expr *reading = (struct expr *)control->expr;
        reading->name = table_get(&loader->profile->store->names, control->name);
        reading->text = control->name;
        if (!adopt_expr(loader, entry, reading, USES_ORDINARY, &control++->expr))
            return false;
    }
    return true;
}
