/* The plain values of a profile: numbers, words and names. */
#include "profile/loader.h"

#include <string.h>

bool is_null(const struct node *node)
{
    return !node || (node->text && (!node->text[0] || strcmp(node->text, "~") == 0));
}

const struct node *first_item(const struct node *list)
{
    if (is_null(list))
        return NULL;
    return list->kind == NODE_LIST ? list->first : list;
}

size_t item_count(const struct node *list)
{
    if (is_null(list))
        return 0;
    return list->kind == NODE_LIST ? list->count : 1;
}

size_t entry_count(const struct node *map)
{
    return map ? map->count : 0;
}

bool load_map(struct loader *loader, const struct node *node)
{
    return is_null(node) || node->kind == NODE_MAP ||
           reject(loader, node, "expected keys with values, as in 'KEY: VALUE'");
}

bool load_keys(struct loader *loader, const struct node *map, size_t required,
               const char *const *keys)
{
    if (!node_check_keys(map, keys, loader->error))
        return false;
    for (size_t i = 0; i < required; i++)
        if (is_null(node_get(map, keys[i])))
            return reject(loader, map, "'%s' is missing", keys[i]);
    return true;
}

bool load_text(struct loader *loader, const struct node *node, const char **text)
{
    if (!node)
        return true;
    if (node->kind != NODE_SCALAR)
        return reject(loader, node,
                      "expected a single value, not a %s\n"
                      "put it in quotes if it starts with a bracket or holds \": \"",
                      node->kind == NODE_MAP ? "map" : "list");
    *text = node->text;
    return true;
}

bool load_word(struct loader *loader, const struct node *node, const char *const *words,
               unsigned *index)
{
    const char *text = NULL;
    if (!load_text(loader, node, &text))
        return false;
    if (!text)
        return true;
    for (*index = 0; words[*index]; ++*index)
        if (same_name(words[*index], text))
            return true;
    AUTO_TEXT struct text all = {0};
    for (; *words; words++)
        text_list(&all, ", ", "%s", *words);
    return reject(loader, node, "'%.60s' is none of %s", text, text_string(&all));
}

bool load_flag(struct loader *loader, const struct node *node, bool *flag)
{
    unsigned index = *flag;
    bool good = load_word(loader, node, KEYS("false", "true"), &index);
    *flag = index;
    return good;
}

bool load_origin(struct loader *loader, const struct node *node, enum origin *origin)
{
    unsigned index = *origin;
    bool good = !node || load_word(loader, node,
                                   KEYS(origin_name(ORIGIN_DATASHEET), origin_name(ORIGIN_DRIVER),
                                        origin_name(ORIGIN_SIBLING)),
                                   &index);
    *origin = (enum origin)index;
    return good;
}

bool load_access(struct loader *loader, const struct node *node, enum access *access)
{
    if (!node)
        return true;
    const char *words[ACCESS_UNKNOWN + 2] = {0};
    for (unsigned i = 0; i <= ACCESS_UNKNOWN; i++)
        words[i] = access_name((enum access)i);
    unsigned index = 0;
    bool good = load_word(loader, node, words, &index);
    *access = (enum access)index;
    return good;
}

bool load_unit(struct loader *loader, const struct node *node, enum unit *unit)
{
    if (!node)
        return true;
    const char *words[UNIT_PERCENT + 1] = {0};
    for (unsigned i = UNIT_SECONDS; i <= UNIT_PERCENT; i++)
        words[i - UNIT_SECONDS] = unit_symbol((enum unit)i);
    unsigned index = 0;
    bool good = load_word(loader, node, words, &index);
    *unit = (enum unit)(UNIT_SECONDS + index);
    return good;
}

bool load_number_in(struct loader *loader, const struct node *node, const char *text, uint32_t mask,
                    uint32_t *number)
{
    if (!parse_unsigned(text, number, loader->error))
        return locate(loader, node);
    return !(*number & ~mask) ||
           reject(loader, node, "%s does not fit: the most is %u (0x%X)", text, mask, mask);
}

bool load_number(struct loader *loader, const struct node *node, uint32_t mask, uint32_t *number)
{
    const char *text = NULL;
    return load_text(loader, node, &text) &&
           (!text || load_number_in(loader, node, text, mask, number));
}

bool load_quantity(struct loader *loader, const struct node *node, enum unit unit, double *value)
{
    const char *text = NULL;
    if (!load_text(loader, node, &text))
        return false;
    if (text && !parse_quantity(text, unit, value, loader->error))
        return locate(loader, node);
    return !text || *value >= 0 || reject(loader, node, "'%.40s' is negative", text);
}

bool load_about(struct loader *loader, const struct node *entry, const char **doc,
                enum origin *origin)
{
    *doc = "";
    *origin = file_of(loader, entry)->origin;
    return load_text(loader, node_get(entry, "doc"), doc) &&
           load_origin(loader, node_get(entry, "source"), origin);
}

bool check_name(struct loader *loader, const struct node *node, const char *name)
{
    size_t length = word_length(name);
    if (length == 0 || name[length])
        return reject(loader, node, "'%.80s' is not a name: use letters, digits and underscores",
                      name);
    return length <= LONGEST_NAME ||
           reject(loader, node, "the name '%.80s' is longer than %d characters", name,
                  LONGEST_NAME);
}

bool define_name(struct loader *loader, const struct node *node, const char *text, struct name name)
{
    if (!check_name(loader, node, text))
        return false;
    if (is_notation(text))
        return reject(loader, node, "the name '%s' would read as a number or an address", text);
    if (expr_is_keyword(text))
        return reject(loader, node, "the name '%s' has its own meaning in expressions", text);
    struct name *entry = NEW(loader, entry, 1);
    *entry = name;
    const struct name *other = table_add(&loader->profile->store->names, text, entry);
    if (!other)
        return true;
    const char *holder = other->kind == NAME_CONTROL ? "a control" : "a value";
    if (other->kind == NAME_BITS)
        holder = other->target.selector ? "a switched name" : "a register";
    return reject(loader, node, "the name '%s' is given twice: it is %s already", text, holder);
}

bool load_target_in(struct loader *loader, const struct node *node, const char *text,
                    struct target *target)
{
    struct name name;
    if (!name_resolve(loader->profile, text, NULL, &name, loader->error))
        return locate(loader, node);
    *target = name.target;
    return name.kind == NAME_BITS || reject(loader, node, "%s is not a register or a field", text);
}

bool load_target(struct loader *loader, const struct node *node, struct target *target)
{
    const char *text = NULL;
    return load_text(loader, node, &text) && (!text || load_target_in(loader, node, text, target));
}

bool load_bits(struct loader *loader, const struct node *node, struct bits *bits)
{
    struct target target = target_of_bits(*bits);
    if (!load_target(loader, node, &target))
        return false;
    *bits = target.in[CONTEXT_A];
    return !target.selector ||
           reject(loader, node, "%s is a switched name; name one of its registers", node->text);
}

bool load_register(struct loader *loader, const struct node *node, const struct reg **reg)
{
    struct bits bits = {.reg = *reg, .whole = true};
    if (!load_bits(loader, node, &bits))
        return false;
    *reg = bits.reg;
    if (node && (!bits.whole || bits.reg->kind == REG_UNLISTED))
        return reject(loader, node, "%s is not a register of this profile", node->text);
    return true;
}

bool load_field(struct loader *loader, const struct node *node, const struct field **field)
{
    struct bits bits = {.field = *field};
    if (!load_bits(loader, node, &bits))
        return false;
    *field = bits.field;
    return !node || bits.field || reject(loader, node, "%s is not a field", node->text);
}

bool check_writable(struct loader *loader, const struct node *node, const struct target *target)
{
    for (size_t i = 0; i < COUNT_OF(target->in); i++)
        if (!(target->in[i].mask & target->in[i].reg->writable))
            return reject(loader, node, "%s is read-only", bits_label(target->in[i]).text);
    return true;
}
