/* Controls that are one or several numbers. */
#include "profile/loader.h"

#include <string.h>

enum {
    USES_IN_SOLVER = USES_ORDINARY | USES_WANTED,
    MOST_FREEDOMS = 8,
};

static bool scan_bound(struct loader *loader, const struct node *node, const char **cursor,
                       const struct expr **expr)
{
    const struct expr_source source = source_of(loader);
    return adopt_expr(loader, node, expr_scan(&source, cursor), USES_IN_SOLVER, expr);
}

static bool skip(const char **cursor, const char *token)
{
    const char *rest = after_prefix(*cursor, token);
    *cursor = rest ? rest : *cursor;
    return rest != NULL;
}

static bool scan_span(struct loader *loader, const struct node *node, const char **cursor,
                      struct span *span)
{
    if (!scan_bound(loader, node, cursor, &span->first))
        return false;
    span->last = span->first;
    if (!skip(cursor, ".."))
        return true;
    if (!scan_bound(loader, node, cursor, &span->last) ||
        (skip(cursor, "by ") && !scan_bound(loader, node, cursor, &span->step)))
        return false;
    return !span->step || span->step->op != OP_NUMBER || span->step->number >= 1 ||
           reject(loader, node, "a span's step is 1 or more");
}

/* As far as plain numbers show it. */
static bool check_rising(struct loader *loader, const struct node *node, const struct expr *bound,
                         double *highest)
{
    if (bound->op != OP_NUMBER)
        return true;
    if (bound->number < *highest)
        return reject(loader, node, "the spans must rise, but %g follows %g", bound->number,
                      *highest);
    *highest = bound->number;
    return true;
}

static bool load_freedom(struct loader *loader, const struct node *entry, struct freedom *freedom)
{
    const char *cursor = "";
    if (!load_target_in(loader, entry, entry->key, &freedom->target) ||
        !check_writable(loader, entry, &freedom->target) || !load_text(loader, entry, &cursor))
        return false;
    size_t most = 1;
    for (const char *at = cursor; *at; at++)
        most += *at == ',';
    struct span *spans = NEW(loader, spans, most);
    freedom->spans = spans;
    double highest = 0;
    do {
        struct span *span = &spans[freedom->span_count++];
        if (!scan_span(loader, entry, &cursor, span) ||
            !check_fits(loader, entry, span->first, &freedom->target) ||
            !check_fits(loader, entry, span->last, &freedom->target) ||
            !check_rising(loader, entry, span->first, &highest) ||
            !check_rising(loader, entry, span->last, &highest))
            return false;
    } while (skip(&cursor, ","));
    return !*cursor || reject(loader, entry, "expected '..', 'by' or ',' at '%.20s'", cursor);
}

static bool load_search(struct loader *loader, const struct node *map, struct search *search)
{
    if (map->kind != NODE_MAP || map->count < 1 || map->count > MOST_FREEDOMS)
        return reject(loader, map, "a search maps 1 to %d registers or fields to their spans",
                      MOST_FREEDOMS);
    struct freedom *freedoms = NEW(loader, freedoms, map->count);
    search->freedoms = freedoms;
    EACH_ENTRY(entry, map)
    if (!load_freedom(loader, entry, &freedoms[search->count++]))
        return false;
    return true;
}

static bool load_part(struct loader *loader, const struct node *map, struct part *part)
{
    const struct node *solve = node_get(map, "solve");
    const struct node *with = node_get(map, "with");
    if (!load_expr(loader, node_get(map, "get"), USES_ORDINARY, &part->get))
        return false;
    part->aim = part->get;
    if (!load_expr(loader, node_get(map, "aim"), USES_IN_SOLVER, &part->aim) ||
        !load_expr(loader, node_get(map, "default"), USES_IN_SOLVER, &part->otherwise) ||
        !load_expr(loader, node_get(map, "full"), USES_IN_SOLVER, &part->full) ||
        !load_steps(loader, with, USES_IN_SOLVER, &part->with))
        return false;
    for (size_t i = 0; i < part->with.count; i++)
        if (part->with.items[i].kind != STEP_SET)
            return reject(loader, with, "'with' takes only assignments to registers and fields");
    if (!item_count(solve) && (with || part->aim != part->get))
        return reject(loader, map, "'aim' and 'with' need 'solve'");
    struct search *searches = NEW(loader, searches, item_count(solve));
    part->searches = searches;
    EACH_ITEM(item, solve)
    if (!load_search(loader, item, &searches[part->search_count++]))
        return false;
    return true;
}

/* A control with one number is its own part. */
static const struct node *parts_of(const struct node *entry)
{
    const struct node *parts = node_get(entry, "parts");
    return parts ? parts : entry;
}

bool load_parts(struct loader *loader, const struct node *entry, struct control *control)
{
    struct part *parts = NEW(loader, parts, control->part_count);
    struct expr *reading = expr_new(loader->arena, OP_READING, control->part_count);
    control->parts = parts;
    control->expr = reading;
    control->read_only = true;
    const struct node *list = parts_of(entry);
    size_t index = 0;
    EACH_ITEM(item, list)
    {
        if ((item != entry &&
             !load_keys(loader, item, 1, KEYS("get", "aim", "solve", "with", "default", "full"))) ||
            !load_part(loader, item, &parts[index]))
            return false;
        reading->operands[index] = (struct expr *)parts[index].get;
        control->read_only &= parts[index++].search_count == 0;
    }
    return true;
}

static bool load_shorthands(struct loader *loader, const struct node *map, struct control *control)
{
    if (!load_map(loader, map))
        return false;
    struct shorthand *next = NEW(loader, next, entry_count(map));
    control->shorthands = next;
    EACH_ENTRY(entry, map)
    {
        struct reading reading;
        next->name = entry->key;
        if (!check_name(loader, entry, next->name) || !load_text(loader, entry, &next->value))
            return false;
        if (!control_parse(control, next++->value, &reading, loader->error))
            return locate(loader, entry);
    }
    control->shorthand_count = entry_count(map);
    return true;
}

static bool count_optional(struct loader *loader, const struct node *list, struct control *control)
{
    control->takes_full = true;
    EACH_ITEM(item, list)
    {
        control->takes_full &= node_get(item, "full") != NULL;
        if (node_get(item, "default"))
            control->optional_count++;
        else if (control->optional_count)
            return reject(loader, item, "a part after one with a 'default' needs one too");
    }
    return control->optional_count < control->part_count ||
           reject(loader, list, "the first part takes no 'default'");
}

bool declare_parts(struct loader *loader, const struct node *entry, struct control *control)
{
    control->pattern = "#";
    control->part_count = item_count(parts_of(entry));
    if (!load_flag(loader, node_get(entry, "exact"), &control->exact) ||
        !load_text(loader, node_get(entry, "pattern"), &control->pattern))
        return false;
    if (control->part_count < 1 || control->part_count > MOST_PARTS)
        return reject(loader, entry, "a control has 1 to %d parts", MOST_PARTS);
    size_t marks = 0;
    for (const char *at = control->pattern; *at; at++)
        marks += *at == '#';
    if (marks != control->part_count || strstr(control->pattern, "##"))
        return reject(loader, entry, "'pattern' needs a # for each part, with something between");
    return count_optional(loader, parts_of(entry), control) &&
           load_shorthands(loader, node_get(entry, "shorthands"), control);
}
