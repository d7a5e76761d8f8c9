/* A table for a driver. It includes nothing, so that it builds in a kernel and in firmware. */
#include "script/export_parts.h"

#include <ctype.h>

/* An hour, which an unsigned long holds everywhere. */
static const unsigned long long longest_delay = 3600000000;

static void add_types(const char *lower, const char *upper, struct text *out)
{
    text_add(out,
             "\nenum %s_op {\n"
             "\t%s_WRITE, /* send value to address, high byte first */\n"
             "\t%s_PAGE, /* the same, to select a page */\n"
             "\t%s_DELAY_US, /* wait at least value microseconds */\n"
             "\t%s_END\n"
             "};\n\n",
             lower, upper, upper, upper, upper);
    text_add(out,
             "struct %s_row {\n"
             "\tenum %s_op op;\n"
             "\tunsigned short address;\n"
             "\tunsigned long value;\n"
             "};\n\n",
             lower, lower);
}

static void add_write(const struct export_job *job, const char *upper, const struct action *write,
                      struct text *out)
{
    text_add(out, "\t{ %s_WRITE, %s, %s }, /* %s%s */\n", upper,
             export_address(job, write->reg->address).text, export_value(job, write->written).text,
             write->reg->name,
             export_swaps_address(write)                 ? ": the chip moves to its other address"
             : write->written & write->reg->address_bits ? ": with the address bit set"
                                                         : "");
}

static void add_delay(const char *upper, const struct action *sleep, struct text *out)
{
    for (unsigned long long left = export_ticks(sleep, 1e6), part; left; left -= part) {
        part = left < longest_delay ? left : longest_delay;
        text_add(out, "\t{ %s_DELAY_US, 0, %llu },\n", upper, part);
    }
}

static void add_rows(const struct export_job *job, const char *upper, struct text *out)
{
    unsigned page_register = (unsigned)job->sensor->profile->identity.page_register;
    int selected = PAGE_UNKNOWN;
    for (size_t i = 0; i < job->count; i++) {
        const struct action *action = &job->actions[i];
        int page = export_page_for(job, action, &selected);
        if (page != PAGE_UNKNOWN)
            text_add(out, "\t{ %s_PAGE, %s, %d },\n", upper,
                     export_address(job, page_register).text, page);
        if (action->kind == ACTION_SLEEP)
            add_delay(upper, action, out);
        else if (action->kind == ACTION_PIN)
            text_add(out, "\t/* pin: %s */\n", export_pin(action).text);
        else if (action->reg->kind != REG_PAGE)
            add_write(job, upper, action, out);
    }
}

static void write_c(const struct export_job *job, struct text *out)
{
    const char *name = job->sensor->profile->identity.name;
    AUTO_FREE char *lower =
        xasprintf("%s%s", isalpha((unsigned char)name[0]) ? "" : "sensor_", name);
    AUTO_FREE char *upper = xstrdup(lower);
    for (char *letter = upper; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);

    text_add(out, "/* imagerctl c %d for %s */\n", EXPORT_FORMAT, name);
    export_remarks(job, "/* ", " */", out);
    add_types(lower, upper, out);
    text_add(out, "const struct %s_row %s_table[] = {\n", lower, lower);
    add_rows(job, upper, out);
    text_add(out, "\t{ %s_END, 0, 0 }\n};\n", upper);
}

const struct export_kind c_export = {"c", write_c};
