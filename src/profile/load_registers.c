/* The `registers` and `amend` sections. */
#include "profile/drafts.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_REGISTERS = 8192,
    MOST_WILDCARDS = 128,
};

/* `amend` takes all but the first two. */
static const char *const register_keys[] = {
    "name",           "first", "doc",    "source", "reserved", "access", "bits",        "default",
    "default_source", "live",  "fields", "like",   "view_of",  "shows",  "also_writes", NULL,
};

/* One address of an entry. */
struct listing {
    const struct node *node; /* NULL for a page or low-byte register that is not listed */
    const struct page *page;
    unsigned address;
    size_t position, range_size, order;
};

struct amendment {
    const struct node *node;
    bool *matched;
};

struct register_list {
    struct loader *loader;
    struct listing *listings;
    size_t count;
    struct reg_draft *drafts;
    struct amendment *amendments;
    size_t amendment_count, wildcard_count;
};

static void register_list_free(struct register_list *list)
{
    for (size_t i = 0; list->drafts && i < list->count; i++)
        free(list->drafts[i].fields);
    free(list->drafts);
    free(list->listings);
    free(list->amendments);
}

static bool list_entry(struct register_list *list, const struct node *entry,
                       const struct page *page)
{
    struct loader *loader = list->loader;
    AUTO_FREE char *key = xstrdup(entry->key);
    char *rest = key;
    const char *start = trim(strsep(&rest, "-"));
    uint32_t first;
    uint32_t last;
    uint32_t most = last_address(loader->identity);
    if (!load_number_in(loader, entry, start, most, &first) ||
        !load_number_in(loader, entry, rest ? trim(rest) : start, most, &last) ||
        !load_keys(loader, entry, 0, register_keys))
        return false;
    if (last < first)
        return reject(loader, entry, "the range %s runs backwards", entry->key);
    if (list->count + (last - first) >= MOST_REGISTERS)
        return reject(loader, entry, "more than %d registers", MOST_REGISTERS);
    for (unsigned address = first; address <= last; address++) {
        struct listing listing = {entry,      page, address, address - first, last - first + 1,
                                  list->count};
        *APPEND(list->listings, list->count) = listing;
    }
    return true;
}

static bool list_page(struct register_list *list, const struct node *map, const struct page *page)
{
    if (!load_map(list->loader, map))
        return false;
    EACH_ENTRY(entry, map)
    if (!list_entry(list, entry, page))
        return false;
    return true;
}

static bool list_section(struct register_list *list, const struct node *section)
{
    struct loader *loader = list->loader;
    if (loader->identity->page_register < 0)
        return list_page(list, section, loader->identity->pages);
    if (!load_map(loader, section))
        return false;
    EACH_ENTRY(entry, section)
    {
        const struct page *page;
        if (!load_page(loader, entry, entry->key, &page) || !list_page(list, entry, page))
            return false;
    }
    return true;
}

static void list_if_missing(struct register_list *list, int address)
{
    for (size_t i = 0; i < list->count; i++)
        if ((int)list->listings[i].address == address)
            return;
    if (address >= 0)
        *APPEND(list->listings, list->count) =
            (struct listing){.page = list->loader->identity->pages, .address = (unsigned)address};
}

static int by_place(const void *left, const void *right)
{
    const struct listing *a = left;
    const struct listing *b = right;
    if (a->page != b->page)
        return (int)a->page->index - (int)b->page->index;
    return a->address != b->address ? (int)a->address - (int)b->address
                                    : (int)a->order - (int)b->order;
}

/* Where a range gives a list, this register's item of it. */
static bool pick_own(struct loader *loader, const struct reg_draft *draft, const struct node **node)
{
    if (!*node || (*node)->kind != NODE_LIST)
        return true;
    if ((*node)->count != draft->range_size)
        return reject(loader, *node, "the list has %zu items for %zu registers", (*node)->count,
                      draft->range_size);
    *node = (*node)->first;
    for (size_t i = 0; i < draft->position; i++)
        *node = (*node)->next;
    return true;
}

/* Replaces each # with the register's number in its range. */
static bool load_numbered(struct loader *loader, const struct reg_draft *draft,
                          const struct node *node, const char **text)
{
    const struct node *first_node = node_get(draft->node, "first");
    uint32_t first = 1;
    if (!load_text(loader, node, text) || !load_number(loader, first_node, UINT16_MAX, &first))
        return false;
    /* Outside a range it is just a character, as in RESET#. */
    if (!node || (draft->range_size == 1 && !first_node) || !strchr(*text, '#'))
        return true;
    AUTO_TEXT struct text numbered = {0};
    for (const char *at = *text; *at; at++) {
        if (*at == '#')
            text_add(&numbered, "%zu", first + draft->position);
        else
            text_append(&numbered, at, 1);
    }
    *text = arena_strdup(loader->arena, text_string(&numbered));
    return true;
}

static void add_edit(struct loader *loader, struct reg_draft *draft, struct field_edit edit)
{
    struct field_edit *copy = NEW(loader, copy, 1);
    *copy = edit;
    *(draft->last_edit ? &draft->last_edit->next : &draft->edits) = copy;
    draft->last_edit = copy;
}

static void keep_node(const struct node *map, const char *key, const struct node **kept)
{
    const struct node *node = node_get(map, key);
    if (node)
        *kept = is_null(node) ? NULL : node;
}

static bool apply_keys(struct loader *loader, const struct node *map, struct reg_draft *draft)
{
    struct reg *reg = draft->reg;
    const struct node *initial = node_get(map, "default");
    const struct node *access = node_get(map, "access");
    const struct node *fields = node_get(map, "fields");
    draft->has_access |= access != NULL;
    keep_node(map, "bits", &draft->bits);
    keep_node(map, "like", &draft->like);
    keep_node(map, "view_of", &draft->view_of);
    keep_node(map, "shows", &draft->shows);
    keep_node(map, "also_writes", &draft->also_writes);
    if (fields)
        add_edit(loader, draft, (struct field_edit){.node = fields});
    return load_numbered(loader, draft, node_get(map, "doc"), &reg->doc) &&
           load_origin(loader, node_get(map, "source"), &reg->origin) &&
           load_flag(loader, node_get(map, "reserved"), &reg->reserved) &&
           load_flag(loader, node_get(map, "live"), &draft->live) &&
           load_access(loader, access, &reg->access) && pick_own(loader, draft, &initial) &&
           load_default(loader, map, initial, &draft->initial);
}

static bool describe_listed(struct loader *loader, struct reg_draft *draft)
{
    struct reg *reg = draft->reg;
    const struct node *name = node_get(draft->node, "name");
    reg->origin = file_of(loader, draft->node)->origin;
    if (!apply_keys(loader, draft->node, draft) || !pick_own(loader, draft, &name) ||
        !load_numbered(loader, draft, name, &reg->name))
        return false;
    if (name)
        return true;
    if (!reg->reserved)
        return reject(loader, draft->node, "a register needs a 'name', or 'reserved: true'");
    AUTO_FREE char *made =
        xasprintf("reserved_%s%s%0*x", reg->page->name, reg->page->name[0] ? "_" : "",
                  2 * (int)loader->identity->address_bytes, reg->address);
    reg->name = arena_strdup(loader->arena, made);
    return true;
}

static void describe_implied(const struct loader *loader, struct reg_draft *draft)
{
    struct reg *reg = draft->reg;
    draft->node = node_get(loader->files[loader->file_count - 1].root, "bus");
    reg->access = ACCESS_UNKNOWN;
    reg->name = reg->kind == REG_PAGE ? "page_register" : "low_byte_register";
    reg->doc = reg->kind == REG_PAGE ? "Selects the page" : "Moves the second byte of a word";
}

static bool draft_register(struct register_list *list, size_t index, struct reg *reg)
{
    struct loader *loader = list->loader;
    const struct listing *listing = &list->listings[index];
    struct reg_draft *draft = &list->drafts[index];
    *reg = (struct reg){
        .kind = kind_of_address(loader->identity, listing->address),
        .page = listing->page,
        .address = listing->address,
        .slot = slot_of(loader->identity, listing->page, listing->address),
        .doc = "",
        .mask = word_mask(loader->identity),
    };
    *draft = (struct reg_draft){.reg = reg,
                                .node = listing->node,
                                .position = listing->position,
                                .range_size = listing->range_size};
    if (!listing->node)
        describe_implied(loader, draft);
    else if (!describe_listed(loader, draft))
        return false;
    const struct reg **slot = &loader->profile->store->by_slot[reg->slot];
    if (*slot) {
        const struct node *first = list->drafts[*slot - loader->profile->registers].node;
        return reject(loader, draft->node, "%s is given twice, first at %s:%u",
                      address_label(loader->profile, reg).text, first->file, first->line);
    }
    *slot = reg;
    struct name name = {.kind = NAME_BITS, .target = target_of_bits(bits_of_register(reg))};
    return define_name(loader, draft->node, reg->name, name);
}

static bool amend_draft(struct loader *loader, const struct amendment *amendment, const char *field,
                        struct reg_draft *draft)
{
    const struct node *entry = amendment->node;
    if (file_of(loader, draft->node) >= file_of(loader, entry))
        return true;
    if (field) {
        add_edit(loader, draft, (struct field_edit){entry, field, amendment->matched, NULL});
        return true;
    }
    *amendment->matched = true;
    return load_keys(loader, entry, 0, register_keys + 2) && apply_keys(loader, entry, draft);
}

static bool amend(struct register_list *list, const struct node *entry)
{
    struct loader *loader = list->loader;
    struct amendment amendment = {entry, NEW(loader, amendment.matched, 1)};
    *APPEND(list->amendments, list->amendment_count) = amendment;
    char *field = arena_strdup(loader->arena, entry->key);
    const char *pattern = strsep(&field, ".");
    if (!strpbrk(pattern, "*?")) {
        const struct node name = {.file = entry->file, .line = entry->line, .text = pattern};
        const struct reg *reg = NULL;
        return load_register(loader, &name, &reg) &&
               amend_draft(loader, &amendment, field,
                           &list->drafts[reg - loader->profile->registers]);
    }
    if (++list->wildcard_count > MOST_WILDCARDS)
        return reject(loader, entry, "more than %d amendments with wildcards", MOST_WILDCARDS);
    for (size_t i = 0; i < list->count; i++)
        if (matches_pattern(pattern, list->drafts[i].reg->name) &&
            !amend_draft(loader, &amendment, field, &list->drafts[i]))
            return false;
    return true;
}

static bool amend_all(struct register_list *list)
{
    for (size_t i = 0; i < list->loader->file_count; i++) {
        const struct node *section = node_get(list->loader->files[i].root, "amend");
        if (!load_map(list->loader, section))
            return false;
        EACH_ENTRY(entry, section)
        if (!amend(list, entry))
            return false;
    }
    return true;
}

static bool draft_all(struct register_list *list)
{
    struct loader *loader = list->loader;
    struct profile *profile = loader->profile;
    for (size_t i = 0; i < loader->file_count; i++)
        if (!list_section(list, node_get(loader->files[i].root, "registers")))
            return false;
    list_if_missing(list, loader->identity->page_register);
    list_if_missing(list, loader->identity->low_byte_register);
    if (list->count)
        qsort(list->listings, list->count, sizeof *list->listings, by_place);

    struct reg *registers = NEW(loader, registers, list->count);
    profile->registers = registers;
    profile->slot_count = loader->identity->page_count << 8 * loader->identity->address_bytes;
    profile->store->by_slot = xcalloc(profile->slot_count, sizeof(struct reg *));
    list->drafts = xcalloc(list->count, sizeof *list->drafts);
    for (size_t i = 0; i < list->count; i++)
        if (!draft_register(list, i, &registers[i]))
            return false;
    profile->register_count = list->count;
    return true;
}

bool load_registers(struct loader *loader)
{
    CLEANUP(register_list_free) struct register_list list = {.loader = loader};
    if (!draft_all(&list) || !amend_all(&list) || !finish_registers(loader, list.drafts))
        return false;
    for (size_t i = 0; i < list.amendment_count; i++) {
        const struct node *entry = list.amendments[i].node;
        if (!*list.amendments[i].matched)
            return reject(loader, entry, "'%.80s' names nothing that an included file defines",
                          entry->key);
    }
    return true;
}
