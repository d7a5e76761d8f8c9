#include "script/i2cdump.h"

#include "base/text.h"
#include "profile/names.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    TABLE_WORDS = 256,
    ROW_WORDS = 8,
    LABEL_WIDTH = 3, /* "f8:" */
    WORD_DIGITS = 4,
    CELL_WIDTH = WORD_DIGITS + 1,
};

static const char blanks[] = " \t";
static const char hex_digits[] = "0123456789abcdefABCDEF";

/* One run of i2cdump, which sees one page. */
struct sheet {
    unsigned line; /* of its heading */
    unsigned next; /* the address after the last cell, or 0 before the first */
    bool read[TABLE_WORDS];
    uint16_t words[TABLE_WORDS]; /* as the sensor means them */
};

/* Whether the line starts with these characters, blanks aside. */
static bool spells(const char *line, const char *characters)
{
    for (; *characters; characters++) {
        line += strspn(line, blanks);
        if (strncasecmp(line++, characters, 1) != 0)
            return false;
    }
    return true;
}

static bool heads_words(const char *line)
{
    return spells(line, "0,81,92,a3,b4,c5,d6,e7,f");
}

static bool heads_bytes(const char *line)
{
    return spells(line, "0123456789abcdef");
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

static bool is_row(const char *line)
{
    return strspn(line, hex_digits) == 2 && line[2] == ':';
}

bool i2cdump_recognise(const char *text)
{
    for (const char *line = text; *line; line = next_line(line))
        if (heads_words(line) || heads_bytes(line))
            return true;
    return false;
}

static bool read_cell(const char *cell, size_t length, unsigned address, struct sheet *sheet,
                      struct error *error)
{
    if (sheet->next && address != sheet->next)
        return fail(error, STATUS_USAGE,
                    "a word for 0x%02x follows the one for 0x%02x\n"
                    "words are missing or repeated; copy the table again, with its spaces",
                    address, sheet->next - 1);
    sheet->next = address + 1;
    if (length == WORD_DIGITS && after_prefix(cell, "XXXX"))
        return true;
    if (length != WORD_DIGITS || strspn(cell, hex_digits) != length)
        return fail(error, STATUS_USAGE,
                    "the word for 0x%02x is not four hexadecimal digits\nis the dump truncated?",
                    address);
    sheet->read[address] = true;
    sheet->words[address] = __builtin_bswap16((uint16_t)strtoul(cell, NULL, 16));
    return true;
}

static bool read_row(const char *row, struct sheet *sheet, struct error *error)
{
    unsigned first = (unsigned)strtoul(row, NULL, 16);
    const char *cells[ROW_WORDS + 1];
    unsigned count = 0;
    const char *cursor = row + LABEL_WIDTH;
    for (; count <= ROW_WORDS; cursor += strcspn(cursor, " \t\n")) {
        cursor += strspn(cursor, blanks);
        if (!*cursor || *cursor == '\n')
            break;
        cells[count++] = cursor;
    }
    if (first % ROW_WORDS || count > ROW_WORDS || !count)
        return fail(error, STATUS_USAGE, "a row starts at a multiple of 8, and has 1 to 8 words");

    /* A range leaves cells blank, and in its first row only their width tells how many. */
    size_t skipped = 0;
    if (!sheet->next && count < ROW_WORDS) {
        size_t gap = strspn(row + LABEL_WIDTH, " ");
        skipped = gap / CELL_WIDTH;
        if (row + LABEL_WIDTH + gap != cells[0] || gap % CELL_WIDTH != 1 ||
            skipped + count > ROW_WORDS)
            return fail(error, STATUS_USAGE,
                        "the words are out of their columns, so their addresses are unclear\n"
                        "copy the table again, with its spaces");
    }
    for (unsigned i = 0; i < count; i++)
        if (!read_cell(cells[i], strcspn(cells[i], " \t\n"), first + (unsigned)skipped + i, sheet,
                       error))
            return false;
    return true;
}

/* Lines that are neither heading nor row are what a terminal showed around the tables. */
static bool read_line(const char *line, unsigned number, struct sheet **sheets, size_t *count,
                      struct error *error)
{
    line += strspn(line, blanks);
    if (heads_bytes(line))
        return fail(error, STATUS_USAGE,
                    "this table has bytes, so half of each register is missing\n"
                    "run i2cdump with the mode w");
    if (heads_words(line)) {
        if (*count == MOST_PAGES)
            return fail(error, STATUS_USAGE, "more than %d tables", MOST_PAGES);
        APPEND(*sheets, *count)->line = number;
        return true;
    }
    if (is_row(line))
        return *count ? read_row(line, &(*sheets)[*count - 1], error)
                      : fail(error, STATUS_USAGE, "this row comes before the table's heading");
    const char *colon = memchr(line, ':', strnlen(line, LABEL_WIDTH));
    size_t length = strcspn(line, "\n");
    bool damaged = (colon && colon < line + length) ||
                   (length && strspn(line, "0123456789abcdefABCDEFxX \t") == length);
    return !*count || !damaged ||
           fail(error, STATUS_USAGE, "this row is truncated or damaged\ncopy the table again");
}

static bool has_word(const struct sheet *sheet, int address)
{
    return address >= 0 && address < TABLE_WORDS && sheet->read[address];
}

static bool shows_version(const struct sheet *sheet, const struct identity *identity)
{
    int address = (int)identity->version.address;
    return has_word(sheet, address) && mark_matches(&identity->version, sheet->words[address]) &&
           (!has_word(sheet, identity->page_register) ||
            sheet->words[identity->page_register] == identity->version_page->number);
}

/* `name` stays NULL if no table shows a known version. */
static bool name_by_version(const struct sheet *sheets, size_t count, struct catalog *catalog,
                            const char **name, struct error *error)
{
    const struct identity *const *known;
    size_t known_count;
    if (!catalog_identities(catalog, &known, &known_count, error))
        return false;
    for (size_t i = 0; i < count && !*name; i++)
        for (size_t j = 0; j < known_count && !*name; j++)
            if (shows_version(&sheets[i], known[j]))
                *name = known[j]->name;
    return true;
}

static bool settle_sensor(const struct sheet *sheets, size_t count, struct catalog *catalog,
                          struct saved_dump *saved, struct error *error)
{
    for (size_t i = 0; i < count && saved->profile; i++)
        if (shows_version(&sheets[i], &saved->profile->identity))
            return true;
    const char *name = NULL;
    if (!name_by_version(sheets, count, catalog, &name, error))
        return false;
    if (saved->profile)
        return !name || !identity_has_version(&saved->profile->identity) ||
               fail(error, STATUS_USAGE, "this is a dump of an %s, not of an %s", name,
                    saved->profile->identity.name);
    if (!name)
        return fail(error, STATUS_USAGE,
                    "the table shows the version of no known sensor\nname it with --sensor");
    saved->profile = catalog_profile(catalog, name, error);
    return saved->profile != NULL;
}

static bool settle_page(const struct sheet *sheet, const struct identity *identity,
                        const char *asked, const struct page **page, struct error *error)
{
    *page = asked ? page_resolve(identity, asked, error) : NULL;
    if (asked && !*page)
        return false;
    if (identity->page_register < 0) {
        *page = &identity->pages[0];
    } else if (has_word(sheet, identity->page_register)) {
        unsigned shown = sheet->words[identity->page_register];
        if (*page && (*page)->number != shown)
            return fail(error, STATUS_USAGE,
                        "--page says %u, but the page register in the table says %u",
                        (*page)->number, shown);
        *page = identity_page(identity, shown);
        if (!*page)
            return fail(error, STATUS_USAGE, "the table is of page %u, which the %s does not have",
                        shown, identity->name);
    }
    return *page || fail(error, STATUS_USAGE,
                         "the table does not show which page it is of\ngive that with --page");
}

/* i2cdump reads every address; those that the profile does not list may be anything. */
static bool take_sheet(const struct sheet *sheet, const char *asked, struct saved_dump *saved,
                       struct error *error)
{
    const struct identity *identity = &saved->profile->identity;
    if (identity->address_bytes != 1 || identity->value_bytes != 2)
        return fail(error, STATUS_USAGE, "the %s does not have 16-bit words at 8-bit addresses",
                    identity->name);
    if (!memchr(sheet->read, true, sizeof sheet->read))
        return fail(error, STATUS_USAGE, "the table holds no word that was read");
    const struct page *page;
    if (!settle_page(sheet, identity, asked, &page, error))
        return false;
    unsigned version = identity->version.address;
    if (identity_has_version(identity) && page == identity->version_page && sheet->read[version] &&
        !shows_version(sheet, identity))
        return fail(error, STATUS_USAGE, "this is a dump of a chip with ID 0x%04X, not of an %s",
                    sheet->words[version], identity->name);
    enum reg_kind taken = profile_is_raw(saved->profile) ? REG_UNLISTED : REG_PLAIN;
    for (unsigned address = 0; address < TABLE_WORDS; address++) {
        const struct reg *reg = profile_register_at(saved->profile, page, address);
        if (reg->kind != taken || !sheet->read[address])
            continue;
        if (overlay_peek(&saved->values, reg).mask)
            return fail(error, STATUS_USAGE, "%s is in an earlier table too", reg->name);
        overlay_put(&saved->values, reg, UINT32_MAX, sheet->words[reg->address]);
    }
    return true;
}

bool i2cdump_parse(const char *text, struct catalog *catalog, const char *page,
                   struct saved_dump *saved, struct error *error)
{
    AUTO_FREE struct sheet *sheets = NULL;
    size_t count = 0;
    unsigned number = 1;
    for (const char *line = text; *line; line = next_line(line), number++)
        if (!read_line(line, number, &sheets, &count, error))
            return fail_prefix(error, "%s:%u", saved->name, number);
    if (!count)
        return fail(error, STATUS_USAGE, "%s:1: there is no table from i2cdump", saved->name);
    if (!settle_sensor(sheets, count, catalog, saved, error))
        return fail_prefix(error, "%s:%u", saved->name, sheets[0].line);
    for (size_t i = 0; i < count; i++)
        if (!take_sheet(&sheets[i], page, saved, error))
            return fail_prefix(error, "%s:%u", saved->name, sheets[i].line);
    return true;
}
