#include "base/document.h"

#include "base/preparsed.h"
#include "base/suggest.h"
#include "base/table.h"
#include "base/textfile.h"

#include <stdlib.h>
#include <string.h>
#include <yaml.h>

enum {
    MOST_DOCUMENT_BYTES = 4 * 1024 * 1024,
    MOST_NODES = 500000,                  /* with each alias counted as what it stands for */
    MOST_SCALAR_BYTES = 16 * 1024 * 1024, /* likewise */
    LONGEST_GAP = 4096,
    MOST_ANCHORS = 256,
    MOST_TAG_DIRECTIVES = 16,
    DEEPEST_NODE = 32,
    SMALL_MAP = 12, /* up to here, a scan finds a repeated key faster than a table */
    FEED_BYTES = 1024,
};

struct anchor {
    const char *name;
    const struct node *node; /* NULL until it is complete */
    size_t size, bytes;
    unsigned height;
};

struct builder {
    yaml_parser_t parser;
    yaml_event_t event;
    struct text source;
    size_t fed;
    const char *file;
    const char *const *enough;
    bool stopped;
    size_t size, bytes; /* nodes, and their text */
    unsigned deepest;
    struct anchor anchors[MOST_ANCHORS];
    size_t anchor_count;
    struct arena *arena;
    struct error *error;
};

static const char quoting_hint[] =
    "put a value in quotes if it starts with ! & * or {, holds \": \", or within braces a comma";

/* In small portions: libyaml decodes all that it is given, also when parsing stops early. */
static int feed(void *user, unsigned char *buffer, size_t size, size_t *count)
{
    struct builder *builder = user;
    size_t left = builder->source.length - builder->fed;
    size = size < FEED_BYTES ? size : FEED_BYTES;
    *count = size < left ? size : left;
    memcpy(buffer, text_string(&builder->source) + builder->fed, *count);
    builder->fed += *count;
    return 1;
}

static bool is_indented_with_tab(const char *source, size_t line)
{
    for (; line > 0 && strchr(source, '\n'); line--)
        source = strchr(source, '\n') + 1;
    return source[strspn(source, " ")] == '\t';
}

static bool fail_syntax(const struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    struct error *error = builder->error;
    struct node place = {.file = builder->file, .line = (unsigned)parser->problem_mark.line + 1};
    if (is_indented_with_tab(text_string(&builder->source), parser->problem_mark.line))
        return fail_at(error, &place,
                       "the line is indented with a tab, and others with spaces\nuse only spaces");
    error_set(error, STATUS_USAGE, "bad YAML: %s", parser->problem ? parser->problem : "no memory");
    if (parser->context && parser->context_mark.line != parser->problem_mark.line)
        error_add(error, "%s that starts on line %zu", parser->context,
                  parser->context_mark.line + 1);
    error_add(error, "check the indentation and brackets; %s", quoting_hint);
    return fail_locate(error, &place);
}

static bool advance(struct builder *builder)
{
    yaml_event_delete(&builder->event);
    return yaml_parser_parse(&builder->parser, &builder->event) || fail_syntax(builder);
}

static struct node place_of_event(const struct builder *builder)
{
    return (struct node){.file = builder->file,
                         .line = (unsigned)builder->event.start_mark.line + 1};
}

static bool read_scalar(struct builder *builder, struct node *node)
{
    const unsigned char *bytes = builder->event.data.scalar.value;
    size_t length = builder->event.data.scalar.length;
    /* Only escapes between double quotes can bring these back after decoding. */
    if (builder->event.data.scalar.style == YAML_DOUBLE_QUOTED_SCALAR_STYLE)
        for (size_t i = 0; i < length; i++)
            if ((bytes[i] < ' ' && bytes[i] != '\n' && bytes[i] != '\t') || bytes[i] == 0x7F ||
                (bytes[i] == 0xC2 && bytes[i + 1] < 0xA0))
                return fail_at(builder->error, node, "the text holds a control character");
    node->text = arena_strndup(builder->arena, (const char *)bytes, length);
    builder->bytes += length;
    return true;
}

static bool count_nodes(struct builder *builder, const struct node *node, size_t count,
                        unsigned depth)
{
    builder->size += count;
    if (depth > builder->deepest)
        builder->deepest = depth;
    if (depth > DEEPEST_NODE)
        return fail_at(builder->error, node, "nested more than %d deep", DEEPEST_NODE);
    if (builder->size > MOST_NODES)
        return fail_at(builder->error, node, "more than %d entries, counting those of aliases",
                       MOST_NODES);
    if (builder->bytes > MOST_SCALAR_BYTES)
        return fail_at(builder->error, node, "more than %d MiB of text, counting that of aliases",
                       MOST_SCALAR_BYTES >> 20);
    return true;
}

static bool read_alias(struct builder *builder, struct node *node, unsigned depth)
{
    const char *name = (const char *)builder->event.data.alias.anchor;
    for (size_t i = builder->anchor_count; i-- > 0;) {
        const struct anchor *anchor = &builder->anchors[i];
        if (strcmp(anchor->name, name) != 0)
            continue;
        if (!anchor->node)
            return fail_at(builder->error, node, "the alias *%.60s is inside its own anchor", name);
        node->kind = anchor->node->kind;
        node->text = anchor->node->text;
        node->first = anchor->node->first;
        node->count = anchor->node->count;
        builder->bytes += anchor->bytes;
        return count_nodes(builder, node, anchor->size, depth + anchor->height);
    }
    return fail_at(builder->error, node, "no anchor &%.60s stands before this alias\n%s", name,
                   quoting_hint);
}

/* A repeat is enough too: it will be refused, and each further one would search the map again. */
static bool has_enough(const struct builder *builder, const struct node *map,
                       const struct node *last)
{
    bool listed = false;
    for (const char *const *wanted = builder->enough; wanted && *wanted; wanted++)
        listed = listed || same_name(*wanted, last->key);
    if (listed && node_get(map, last->key) != last)
        return true;
    for (const char *const *wanted = builder->enough; listed && *wanted; wanted++)
        if (!node_get(map, *wanted))
            return false;
    return listed;
}

static bool check_unique(const struct node *map, struct error *error)
{
    AUTO_TABLE struct table seen = {0};
    for (const struct node *entry = map->first; entry; entry = entry->next) {
        const struct node *first = map->count > SMALL_MAP ? table_add(&seen, entry->key, entry)
                                                          : node_get(map, entry->key);
        if (first && first != entry)
            return fail_at(error, entry, "'%.60s' is given twice, first on line %u", entry->key,
                           first->line);
    }
    return true;
}

static bool read_node(struct builder *builder, struct node *node, unsigned depth);

static bool read_entry(struct builder *builder, struct node *entry, unsigned depth)
{
    struct node key = place_of_event(builder);
    if (!read_node(builder, &key, depth))
        return false;
    if (key.kind != NODE_SCALAR)
        return fail_at(builder->error, &key, "a key must be plain text\n%s", quoting_hint);
    entry->key = key.text;
    return advance(builder) && read_node(builder, entry, depth);
}

static bool read_children(struct builder *builder, struct node *node, unsigned depth)
{
    bool map = builder->event.type == YAML_MAPPING_START_EVENT;
    node->kind = map ? NODE_MAP : NODE_LIST;
    const struct node **link = &node->first;
    while (!builder->stopped) {
        if (!advance(builder))
            return false;
        if (builder->event.type == (map ? YAML_MAPPING_END_EVENT : YAML_SEQUENCE_END_EVENT))
            break;
        struct node *child = arena_alloc(builder->arena, 1, sizeof *child);
        *child = place_of_event(builder);
        if (!(map ? read_entry : read_node)(builder, child, depth + 1))
            return false;
        *link = child;
        link = &child->next;
        node->count++;
        builder->stopped = map && depth == 0 && has_enough(builder, node, child);
    }
    return !map || check_unique(node, builder->error);
}

static bool read_content(struct builder *builder, struct node *node, unsigned depth)
{
    return count_nodes(builder, node, 1, depth) &&
           (builder->event.type == YAML_SCALAR_EVENT ? read_scalar(builder, node)
                                                     : read_children(builder, node, depth));
}

static bool read_anchored(struct builder *builder, const char *name, struct node *node,
                          unsigned depth)
{
    if (builder->anchor_count == MOST_ANCHORS)
        return fail_at(builder->error, node, "more than %d anchors", MOST_ANCHORS);
    struct anchor *anchor = &builder->anchors[builder->anchor_count++];
    anchor->name = arena_strdup(builder->arena, name);
    size_t size_before = builder->size;
    size_t bytes_before = builder->bytes;
    unsigned deepest_before = builder->deepest;
    builder->deepest = depth;
    if (!read_content(builder, node, depth))
        return false;
    anchor->node = memcpy(arena_alloc(builder->arena, 1, sizeof *node), node, sizeof *node);
    anchor->size = builder->size - size_before;
    anchor->bytes = builder->bytes - bytes_before;
    anchor->height = builder->deepest - depth;
    return count_nodes(builder, node, 0, deepest_before);
}

static bool read_node(struct builder *builder, struct node *node, unsigned depth)
{
    const yaml_event_t *event = &builder->event;
    if (event->type == YAML_ALIAS_EVENT)
        return read_alias(builder, node, depth);
    /* The events of scalars, lists and maps all start with these two members. */
    const char *anchor = (const char *)event->data.scalar.anchor;
    if (event->data.scalar.tag)
        return fail_at(builder->error, node, "YAML takes a leading ! for a tag\n%s", quoting_hint);
    return anchor ? read_anchored(builder, anchor, node, depth)
                  : read_content(builder, node, depth);
}

static bool advance_twice(struct builder *builder)
{
    for (int i = 0; i < 2; i++)
        if (!advance(builder))
            return false;
    return true;
}

static bool read_document(struct builder *builder, struct node *root)
{
    *root = (struct node){.kind = NODE_MAP, .file = builder->file, .line = 1};
    if (!advance_twice(builder))
        return false;
    if (builder->event.type == YAML_STREAM_END_EVENT)
        return true;
    if (!advance(builder))
        return false;
    *root = place_of_event(builder);
    if (!read_node(builder, root, 0))
        return false;
    if (root->kind == NODE_SCALAR && !root->text[0])
        *root = (struct node){.kind = NODE_MAP, .file = builder->file, .line = 1};
    if (builder->stopped)
        return true;
    if (!advance_twice(builder))
        return false;
    struct node rest = place_of_event(builder);
    return builder->event.type == YAML_STREAM_END_EVENT ||
           fail_at(builder->error, &rest, "a second YAML document starts here\nkeep only one");
}

static void builder_free(struct builder *builder)
{
    yaml_event_delete(&builder->event);
    yaml_parser_delete(&builder->parser);
    text_free(&builder->source);
}

/* Gives what follows the node and its children. */
static const struct preparsed_node *unfold(struct builder *builder, const char *strings,
                                           const struct preparsed_node *from, struct node *node,
                                           unsigned depth)
{
    *node = (struct node){
        .kind = (enum node_kind)from->kind,
        .file = builder->file,
        .line = from->line,
        .key = from->key ? strings + from->key : NULL,
        .text = from->text ? strings + from->text : NULL,
    };
    size_t count = from++->count;
    struct node *children = count ? arena_alloc(builder->arena, count, sizeof *children) : NULL;
    const struct node **link = &node->first;
    while (node->count < count && !builder->stopped) {
        struct node *child = &children[node->count++];
        from = unfold(builder, strings, from, child, depth + 1);
        *link = child;
        link = &child->next;
        builder->stopped = depth == 0 && child->key && has_enough(builder, node, child);
    }
    return from;
}

/*
 * YAML forbids tabs as indentation, but where every indented line starts with one, their width
 * cannot matter. In a mix it would, so that is left for the parser to refuse.
 */
static void expand_indenting_tabs(struct text *source)
{
    const char *start = text_string(source);
    if (!strchr(start, '\t'))
        return;
    AUTO_TEXT struct text expanded = {0};
    for (const char *line = start; *line;) {
        size_t tabs = strspn(line, "\t");
        char first = line[strspn(line, " \t")];
        if (line[0] == ' ' && first && first != '#' && first != '\n')
            return;
        size_t length = strcspn(line, "\n");
        length += line[length] == '\n';
        text_add(&expanded, "%*s%.*s", (int)(2 * tabs), "", (int)(length - tabs), line + tabs);
        line += length;
    }
    text_clear(source);
    text_append(source, expanded.bytes, expanded.length);
}

/* libyaml compares each with all before it, and gives no event until it has read them all. */
static bool has_many_tag_directives(const char *source)
{
    int count = 0;
    for (const char *at = source; (at = strstr(at, "%TAG")); at++)
        count += at == source || at[-1] == '\n';
    return count > MOST_TAG_DIRECTIVES;
}

/* After each word or line of a value, libyaml wipes a buffer as large as the widest gap so far. */
static bool check_gaps(const struct builder *builder)
{
    struct node place = {.file = builder->file, .line = 1};
    size_t gap = 0;
    for (const char *at = text_string(&builder->source); *at; at++) {
        bool white = *at == ' ' || *at == '\t' || *at == '\n';
        if (!white && gap > LONGEST_GAP)
            return fail_at(builder->error, &place, "more than %d spaces and line ends in a row",
                           LONGEST_GAP);
        gap = white ? gap + 1 : 0;
        place.line += *at == '\n';
    }
    return true;
}

static bool builder_start(struct builder *builder)
{
    if (builder->source.length > MOST_DOCUMENT_BYTES)
        return fail(builder->error, STATUS_USAGE,
                    "%s is larger than %d MiB, the limit for such a file", builder->file,
                    MOST_DOCUMENT_BYTES >> 20);
    if (has_many_tag_directives(text_string(&builder->source)))
        return fail(builder->error, STATUS_USAGE,
                    "%s has more than %d %%TAG directives\nremove them: tags are not used",
                    builder->file, MOST_TAG_DIRECTIVES);
    expand_indenting_tabs(&builder->source);
    if (!check_gaps(builder))
        return false;
    if (!yaml_parser_initialize(&builder->parser))
        return fail_syntax(builder);
    yaml_parser_set_input(&builder->parser, feed, builder);
    return true;
}

const struct node *document_load(const char *path, const char *const *enough, struct arena *arena,
                                 struct error *error)
{
    CLEANUP(builder_free)
    struct builder builder = {
        .file = arena_strdup(arena, path), .enough = enough, .arena = arena, .error = error};
    struct node *root = arena_alloc(arena, 1, sizeof *root);
    const struct preparsed *known = preparsed_find(path);
    if (known) {
        unfold(&builder, known->strings, known->nodes, root, 0);
        return root;
    }
    bool read = textfile_read(builder.file, &builder.source, error) && builder_start(&builder) &&
                read_document(&builder, root);
    return read ? root : NULL;
}

/* The length of a JSON escape for half a surrogate pair or for a control character; else 0. */
static size_t unreadable_escape(const char *escape)
{
    if (escape[1] == 'b' || escape[1] == 'f' || escape[1] == 'r')
        return 2;
    char digits[5] = "";
    if (escape[1] != 'u' || strnlen(escape, 6) < 6)
        return 0;
    memcpy(digits, escape + 2, 4);
    unsigned long code = strtoul(digits, NULL, 16);
    bool unreadable =
        code < ' ' || (code >= 0x7F && code < 0xA0) || (code >= 0xD800 && code < 0xE000);
    return unreadable ? 6 : 0;
}

/* libyaml refuses surrogates, and read_scalar() control characters, but both are sound JSON. */
static void append_json(struct text *source, const char *json)
{
    for (const char *escape; (escape = strchr(json, '\\')) && escape[1];) {
        size_t length = unreadable_escape(escape);
        text_append(source, json, (size_t)(escape - json));
        text_append(source, length ? "?" : escape, length ? 1 : 2);
        json = escape + (length ? length : 2);
    }
    text_append(source, json, strlen(json));
}

const struct node *document_parse(const char *name, const char *text, struct arena *arena,
                                  struct error *error)
{
    CLEANUP(builder_free)
    struct builder builder = {.file = arena_strdup(arena, name), .arena = arena, .error = error};
    struct node *root = arena_alloc(arena, 1, sizeof *root);
    append_json(&builder.source, text);
    return builder_start(&builder) && read_document(&builder, root) ? root : NULL;
}

const struct node *node_get(const struct node *map, const char *key)
{
    if (!map || map->kind != NODE_MAP)
        return NULL;
    const struct node *entry = map->first;
    while (entry && !same_name(entry->key, key))
        entry = entry->next;
    return entry;
}

static bool fail_unknown_key(const struct node *entry, const char *const *known,
                             struct error *error)
{
    struct suggestions near = {.typed = entry->key};
    AUTO_TEXT struct text all = {0};
    for (; *known; known++) {
        suggest(&near, *known);
        text_list(&all, ", ", "%s", *known);
    }
    error_set(error, STATUS_USAGE, "unknown key '%.60s'", entry->key);
    if (!suggestions_add_to(&near, error))
        error_add(error, "the keys here are %s", text_string(&all));
    if (strchr(entry->key, ' ') || (entry->text && !entry->text[0]))
        error_add(error, "%s", quoting_hint);
    return fail_locate(error, entry);
}

bool node_check_keys(const struct node *map, const char *const *known, struct error *error)
{
    if (map->kind != NODE_MAP)
        return fail_at(error, map, "expected keys with values, such as '%s: ...'", known[0]);
    for (const struct node *entry = map->first; entry; entry = entry->next) {
        const char *const *key = known;
        while (*key && !same_name(*key, entry->key))
            key++;
        if (!*key)
            return fail_unknown_key(entry, known, error);
    }
    return true;
}
