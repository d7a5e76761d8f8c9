/* The data sheets' ways to write an address, a page and a run of bits. */
#include "base/text.h"
#include "profile/store.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool has_pages(const struct identity *identity)
{
    return identity->page_register >= 0;
}

const struct page *page_resolve(const struct identity *identity, const char *text,
                                struct error *error)
{
    uint32_t number;
    const struct page *page = text[0] ? identity_page_named(identity, text) : NULL;
    if (!page && parse_unsigned(text, &number, error))
        page = identity_page(identity, number);
    if (page)
        return page;
    AUTO_TEXT struct text pages = {0};
    for (size_t i = 0; i < identity->page_count; i++)
        text_list(&pages, ", ", "%u (%s)", identity->pages[i].number, identity->pages[i].name);
    error_set(error, STATUS_USAGE, "%s has no page '%.60s'", identity->name, text);
    if (has_pages(identity))
        error_add(error, "its pages are %s", text_string(&pages));
    else
        error_add(error, "it has no pages: leave the page out");
    return NULL;
}

static const char *after_register_prefix(const char *text)
{
    const char *rest = after_prefix(text, "reg");
    return rest ? rest : text + (tolower((unsigned char)text[0]) == 'r');
}

bool is_notation(const char *text)
{
    const char *number = after_register_prefix(text);
    if (!isdigit((unsigned char)number[0]))
        return false;
    const char *end = number + strspn(number, "0123456789abcdefxABCDEFX");
    return number == text || *end == '\0' || *end == ':';
}

static bool parse_address(const char *digits, bool bare, uint32_t *address, struct error *error)
{
    if (after_prefix(digits, "0x"))
        return parse_unsigned(digits, address, error);
    if (bare || digits[strspn(digits, "0123456789")] || (digits[0] == '0' && digits[1]))
        return fail(error, STATUS_USAGE,
                    "the address '%.40s' could be decimal or hexadecimal\n"
                    "write R0x%.40s for hexadecimal, or R and a decimal with no leading zero",
                    digits, digits);
    return parse_unsigned(digits, address, error);
}

/* In 0x105 the first digit is the page. `*page` is what a suffix said, if anything. */
static bool split_page_digit(const struct identity *identity, const char *digits, uint32_t *address,
                             const struct page **page, struct error *error)
{
    const char *hex = after_prefix(digits, "0x");
    if (!hex || strlen(hex) < 3 || !has_pages(identity) || identity->address_bytes != 1)
        return true;
    if (strlen(hex) > 3)
        return fail(error, STATUS_USAGE,
                    "'%.40s' has too many digits for an address of %s\n"
                    "write two and the page after a colon, or three with the page first",
                    digits, identity->name);
    char number[12];
    snprintf(number, sizeof number, "%u", (unsigned)(*address >> 8));
    const struct page *named = page_resolve(identity, number, error);
    if (!named)
        return fail_prefix(error, "the first digit of %s is the page", digits);
    if (*page && *page != named)
        return fail(error, STATUS_USAGE, "%s is on page %s by its first digit, not on page %u",
                    digits, number, (*page)->number);
    *page = named;
    *address &= 0xFF;
    return true;
}

static void report_missing_page(const struct profile *profile, const char *text, unsigned address,
                                struct error *error)
{
    const struct identity *identity = &profile->identity;
    AUTO_TEXT struct text candidates = {0};
    for (size_t i = 0; i < identity->page_count; i++) {
        const struct reg *reg = profile_register_at(profile, &identity->pages[i], address);
        text_list(&candidates, ", ", "%s (%s)", address_label(profile, reg).text,
                  reg->kind == REG_UNLISTED ? "unlisted" : reg->name);
    }
    error_set(error, STATUS_USAGE, "'%.60s' is ambiguous: it names no page\nit could be %s", text,
              text_string(&candidates));
}

/* `*page` comes in as the page to assume, and stays NULL only where none is needed. */
static bool parse_place(const struct profile *profile, const char *text, const struct page **page,
                        uint32_t *address, struct error *error)
{
    const struct identity *identity = &profile->identity;
    const char *number = after_register_prefix(text);
    const char *colon = strchrnul(number, ':');
    AUTO_FREE char *digits = xstrndup(number, (size_t)(colon - number));
    if (!parse_address(digits, number == text && !*colon, address, error))
        return false;
    const struct page *named = *colon ? page_resolve(identity, colon + 1, error) : NULL;
    if ((*colon && !named) || !split_page_digit(identity, digits, address, &named, error))
        return false;
    if (*address > last_address(identity))
        return fail(error, STATUS_USAGE,
                    "'%.60s' is past the end: addresses run from 0 to 0x%X (%u)", text,
                    last_address(identity), last_address(identity));
    *page = named ? named : *page;
    if (!*page && has_pages(identity) && kind_of_address(identity, *address) == REG_PLAIN) {
        report_missing_page(profile, text, *address, error);
        return false;
    }
    return true;
}

const struct reg *notation_resolve(const struct profile *profile, const char *text,
                                   const struct page *page, struct error *error)
{
    uint32_t address;
    return parse_place(profile, text, &page, &address, error)
               ? profile_register_at(profile, page, address)
               : NULL;
}

static const char *range_separator(const char *text)
{
    const char *dots = strstr(text, "..");
    return dots ? dots : strchr(text, '-');
}

bool is_range(const char *text)
{
    return isdigit((unsigned char)*after_register_prefix(text)) && range_separator(text);
}

bool range_resolve(const struct profile *profile, const char *text, const struct page *page,
                   struct range *range, struct error *error)
{
    const char *separator = range_separator(text);
    AUTO_FREE char *first = xstrndup(text, (size_t)(separator - text));
    const char *last = separator + (*separator == '-' ? 1 : 2);
    if (!is_notation(first) || !is_notation(last) || strchr(text, '[') || range_separator(last))
        return fail(error, STATUS_USAGE,
                    "'%.60s' is not a range of addresses\nwrite one like 0x00-0x1F or R0..R31",
                    text);
    if (!parse_place(profile, first, &page, &range->first, error))
        return false;
    range->page = page;
    if (!parse_place(profile, last, &range->page, &range->last, error))
        return false;
    if (page && page != range->page)
        return fail(error, STATUS_USAGE, "'%.60s' runs over two pages\ngive a range for each",
                    text);
    return range->first <= range->last ||
           fail(error, STATUS_USAGE, "'%.60s' runs backwards\nwrite %.40s-%.40s", text, last,
                first);
}

static bool scan_bit(const char **cursor, unsigned long *bit)
{
    const char *start = *cursor + strspn(*cursor, " ");
    char *end;
    *bit = strtoul(start, &end, 10);
    *cursor = end + strspn(end, " ");
    return isdigit((unsigned char)start[0]);
}

bool parse_bit_range(const char *text, unsigned highest, uint32_t *mask, struct error *error)
{
    const char *cursor = text;
    unsigned long high;
    bool good = scan_bit(&cursor, &high);
    unsigned long low = high;
    if (good && *cursor == ':') {
        cursor++;
        good = scan_bit(&cursor, &low);
    }
    if (!good || *cursor)
        return fail(error, STATUS_USAGE, "'%.40s' is not a bit or HIGH:LOW, such as 7:0", text);
    if (high > highest || low > highest)
        return fail(error, STATUS_USAGE, "'%.40s' is past the end: the bits are %u:0", text,
                    highest);
    if (low > high)
        return fail(error, STATUS_USAGE, "'%.40s' has the low bit first\nwrite %lu:%lu", text, low,
                    high);
    *mask = mask_of_range((unsigned)high, (unsigned)low);
    return true;
}

struct label address_label(const struct profile *profile, const struct reg *reg)
{
    struct label label;
    int length = snprintf(label.text, sizeof label.text, "R0x%0*X",
                          2 * (int)profile->identity.address_bytes, reg->address);
    if (has_pages(&profile->identity))
        snprintf(label.text + length, sizeof label.text - (size_t)length, ":%u", reg->page->number);
    return label;
}
