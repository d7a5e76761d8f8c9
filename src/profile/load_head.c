/* The head of a profile: its format, name, bus and identity. Also the relatives. */
#include "profile/loader.h"

#include <ctype.h>

enum {
    FIRST_BUS_ADDRESS = 0x08,
    LAST_BUS_ADDRESS = 0x77,
    MOST_MARKS = 64,
    LONGEST_PIN_WAIT = 10, /* seconds; no signal cuts it short */
};

static const char *const head_keys[] = {"format", "name", "bus", "identity", NULL};
const char *const pin_words[PIN_COUNT + 1] = {"reset", "standby", "oe", NULL};

bool load_page(struct loader *loader, const struct node *node, const char *text,
               const struct page **page)
{
    *page = page_resolve(loader->identity, text, loader->error);
    return *page || locate(loader, node);
}

static bool load_addresses(struct loader *loader, const struct node *list)
{
    struct identity *identity = loader->identity;
    if (!list)
        return true;
    if (item_count(list) < 1 || item_count(list) > MOST_ADDRESSES)
        return reject(loader, list, "give 1 to %d addresses", MOST_ADDRESSES);
    EACH_ITEM(item, list)
    {
        uint32_t address = 0;
        if (!load_number(loader, item, UINT32_MAX, &address))
            return false;
        if (address < FIRST_BUS_ADDRESS || address > LAST_BUS_ADDRESS)
            return reject(loader, item, "%s is not a 7-bit address from 0x%02X to 0x%02X",
                          item->text, FIRST_BUS_ADDRESS, LAST_BUS_ADDRESS);
        if (identity_has_address(identity, address))
            return reject(loader, item, "the address %s is given twice", item->text);
        identity->addresses[identity->address_count++] = address;
    }
    return true;
}

static bool load_width(struct loader *loader, const struct node *node, unsigned usual_bytes,
                       unsigned *bytes)
{
    unsigned index = usual_bytes - 1;
    bool good = load_word(loader, node, KEYS("8", "16"), &index);
    *bytes = index + 1;
    return good;
}

static bool load_special_address(struct loader *loader, const struct node *node, int *address)
{
    uint32_t number = 0;
    bool good = load_number(loader, node, last_address(loader->identity), &number);
    *address = node ? (int)number : -1;
    return good;
}

static bool load_pages(struct loader *loader, const struct node *bus)
{
    struct identity *identity = loader->identity;
    const struct node *pages = node_get(bus, "pages");
    if (!load_map(loader, pages))
        return false;
    if ((entry_count(pages) > 0) != (identity->page_register >= 0))
        return reject(loader, bus, "give both 'pages' and 'page_register', or neither");
    if (entry_count(pages) > MOST_PAGES)
        return reject(loader, pages, "more than %d pages", MOST_PAGES);
    EACH_ENTRY(entry, pages)
    {
        uint32_t number;
        const char *name = "";
        if (!load_number_in(loader, entry, entry->key, word_mask(identity), &number) ||
            !load_text(loader, entry, &name) || !check_name(loader, entry, name))
            return false;
        if (isdigit((unsigned char)name[0]))
            return reject(loader, entry, "the page name '%s' would read as a number", name);
        if (identity_page(identity, number) || identity_page_named(identity, name))
            return reject(loader, entry, "page %u or its name '%s' is given twice", number, name);
        identity->pages[identity->page_count] =
            (struct page){(unsigned)identity->page_count, number, name};
        identity->page_count++;
    }
    if (!identity->page_count)
        identity->pages[identity->page_count++].name = "";
    return true;
}

static bool load_bus(struct loader *loader, const struct node *bus, bool needs_addresses)
{
    struct identity *identity = loader->identity;
    const struct node *low_byte = node_get(bus, "low_byte_register");
    if (!load_keys(loader, bus, needs_addresses ? 1 : 0,
                   KEYS("addresses", "address_bits", "value_bits", "page_register", "pages",
                        "low_byte_register")) ||
        !load_addresses(loader, node_get(bus, "addresses")) ||
        !load_width(loader, node_get(bus, "address_bits"), 1, &identity->address_bytes) ||
        !load_width(loader, node_get(bus, "value_bits"), 2, &identity->value_bytes) ||
        !load_special_address(loader, node_get(bus, "page_register"), &identity->page_register) ||
        !load_special_address(loader, low_byte, &identity->low_byte_register))
        return false;
    if (low_byte && identity->low_byte_register == identity->page_register)
        return reject(loader, low_byte, "the page register has that address too");
    if (low_byte && identity->value_bytes == 1)
        return reject(loader, low_byte, "8-bit values have no low byte");
    return load_pages(loader, bus);
}

static bool load_mark_values(struct loader *loader, const struct node *list, struct mark *mark)
{
    uint32_t *values = NEW(loader, values, item_count(list));
    mark->values = values;
    EACH_ITEM(item, list)
    if (!load_number(loader, item, word_mask(loader->identity), &values[mark->value_count++]))
        return false;
    return true;
}

static bool load_version_mark(struct loader *loader, const struct node *map, struct mark *mark)
{
    uint32_t address = 0;
    if (!load_number(loader, node_get(map, "address"), last_address(loader->identity), &address) ||
        !load_mark_values(loader, node_get(map, "value"), mark))
        return false;
    mark->address = address;
    return mark->value_count || reject(loader, map, "'value' is empty");
}

static bool load_version(struct loader *loader, const struct node *map)
{
    struct identity *identity = loader->identity;
    const char *page = "0";
    uint32_t copy = 0;
    if (!map) {
        identity->version_page = identity->pages;
        identity->version_copy = -1;
        return true;
    }
    if (!load_keys(loader, map, identity->page_register < 0 ? 2 : 3,
                   KEYS("address", "value", "page", "also_at")) ||
        !load_number(loader, node_get(map, "also_at"), last_address(identity), &copy))
        return false;
    identity->version_copy = node_get(map, "also_at") ? (int)copy : -1;
    return load_text(loader, node_get(map, "page"), &page) &&
           load_page(loader, map, page, &identity->version_page) &&
           load_version_mark(loader, map, &identity->version);
}

static bool load_fingerprint(struct loader *loader, const struct node *entry,
                             struct fingerprint *fingerprint)
{
    const struct node *map = node_get(entry, "marks");
    uint32_t need = 0;
    if (!load_page(loader, entry, entry->key, &fingerprint->page) ||
        !load_keys(loader, entry, 2, KEYS("need", "marks")) || !load_map(loader, map) ||
        !load_number(loader, node_get(entry, "need"), UINT32_MAX, &need))
        return false;
    if (entry_count(map) > MOST_MARKS)
        return reject(loader, map, "more than %d marks", MOST_MARKS);
    struct mark *marks = NEW(loader, marks, entry_count(map));
    size_t count = 0;
    size_t judged = 0;
    EACH_ENTRY(node, map)
    {
        uint32_t address;
        if (!load_number_in(loader, node, node->key, last_address(loader->identity), &address) ||
            !load_mark_values(loader, node, &marks[count]))
            return false;
        for (size_t i = 0; i < count; i++)
            if (marks[i].address == address)
                return reject(loader, node, "the mark at %s is given twice", node->key);
        marks[count].address = address;
        judged += marks[count++].value_count > 0;
    }
    *fingerprint = (struct fingerprint){fingerprint->page, marks, count, need};
    return (need >= 1 && need <= judged) ||
           reject(loader, entry, "'need' must be from 1 to %zu, the marks with values", judged);
}

static bool load_fingerprints(struct loader *loader, const struct node *map)
{
    if (!load_map(loader, map))
        return false;
    if (entry_count(map) && !identity_has_version(loader->identity))
        return reject(loader, map, "fingerprints lead to a version, but 'version' is missing");
    struct fingerprint *next = NEW(loader, next, entry_count(map));
    loader->identity->fingerprints = next;
    loader->identity->fingerprint_count = entry_count(map);
    uint32_t pages = 0;
    EACH_ENTRY(entry, map)
    {
        if (!load_fingerprint(loader, entry, next))
            return false;
        uint32_t page = 1U << next++->page->index;
        if (pages & page)
            return reject(loader, entry, "the fingerprint of page %s is given twice", entry->key);
        pages |= page;
    }
    return true;
}

static bool load_pin(struct loader *loader, const struct node *map, struct pin_facts *pin)
{
    if (!map)
        return true;
    unsigned level = 0;
    if (!load_keys(loader, map, 1, KEYS("active", "after_assert", "after_release")) ||
        !load_word(loader, node_get(map, "active"), KEYS("low", "high"), &level) ||
        !load_quantity(loader, node_get(map, "after_assert"), UNIT_SECONDS, &pin->after_assert) ||
        !load_quantity(loader, node_get(map, "after_release"), UNIT_SECONDS, &pin->after_release))
        return false;
    pin->present = true;
    pin->active_high = level;
    return (pin->after_assert <= LONGEST_PIN_WAIT && pin->after_release <= LONGEST_PIN_WAIT) ||
           reject(loader, map, "a pin's wait is %d s at most", LONGEST_PIN_WAIT);
}

static bool load_pins(struct loader *loader, const struct node *map)
{
    if (!map)
        return true;
    if (!load_keys(loader, map, 0, pin_words))
        return false;
    for (size_t i = 0; i < PIN_COUNT; i++)
        if (!load_pin(loader, node_get(map, pin_words[i]), &loader->identity->pins[i]))
            return false;
    return true;
}

static bool load_format(struct loader *loader, const struct node *root)
{
    const struct node *node = node_get(root, "format");
    uint32_t format = 0;
    if (!node)
        return reject(loader, root, "'format' is missing\na profile starts with 'format: %d'",
                      PROFILE_FORMAT);
    if (!load_number(loader, node, UINT32_MAX, &format))
        return false;
    if (format > PROFILE_FORMAT)
        return reject(loader, node,
                      "format %u is newer than this imagerctl, which reads format %d\n"
                      "update imagerctl",
                      format, PROFILE_FORMAT);
    return format == PROFILE_FORMAT || reject(loader, node, "there is no format %u", format);
}

bool load_head(struct loader *loader, const struct node *root)
{
    struct identity *identity = loader->identity;
    identity->path = root->file;
    if (!load_format(loader, root))
        return false;
    for (const char *const *key = head_keys; *key; key++)
        if (is_null(node_get(root, *key)))
            return reject(loader, root, "'%s' is missing", *key);
    const struct node *name = node_get(root, "name");
    if (!load_text(loader, name, &identity->name) || !check_name(loader, name, identity->name))
        return false;
    identity->title = identity->name;
    const struct node *map = node_get(root, "identity");
    const struct node *version = node_get(map, "version");
    return load_bus(loader, node_get(root, "bus"), version != NULL) &&
           load_keys(loader, map, 0, KEYS("version", "title", "fingerprints", "pins")) &&
           load_text(loader, node_get(map, "title"), &identity->title) &&
           load_version(loader, version) &&
           load_fingerprints(loader, node_get(map, "fingerprints")) &&
           load_pins(loader, node_get(map, "pins"));
}

bool identity_load(const char *path, struct identity *identity, struct arena *arena,
                   struct error *error)
{
    struct loader loader = {.identity = identity, .arena = arena, .error = error};
    const struct node *root = document_load(path, head_keys, arena, error);
    return root && load_head(&loader, root);
}

bool load_relatives(struct loader *loader)
{
    const struct node *section;
    if (!load_section(loader, "relatives", NULL, NODE_MAP, &section))
        return false;
    struct relative *next = NEW(loader, next, section->count);
    loader->profile->relatives = next;
    loader->profile->relative_count = section->count;
    EACH_ENTRY(entry, section)
    {
        next->name = entry->key;
        if (!load_keys(loader, entry, 2, KEYS("address", "value")) ||
            !load_version_mark(loader, entry, &next++->version))
            return false;
    }
    return true;
}
