/* A shell script that needs only i2ctransfer. */
#include "script/export_parts.h"

/* An argument of a shell function, as the bytes that i2ctransfer takes. */
static void add_bytes(unsigned argument, unsigned count, struct text *out)
{
    if (count == 2)
        text_add(out, " $(($%u >> 8))", argument);
    text_add(out, " $(($%u & 255))", argument);
}

static void add_opening(const struct export_job *job, struct text *out)
{
    const struct sensor *sensor = job->sensor;
    text_add(out, "#!/bin/sh\n# imagerctl i2ctransfer %d for %s\n", EXPORT_FORMAT,
             sensor->profile->identity.name);
    export_remarks(job, "# ", "", out);
    text_add(out, "# Arguments: the number of the bus, and the sensor's address.\nset -e\n");
    if (sensor->rig->bus->number >= 0)
        text_add(out, "bus=${1:-%d}\n", sensor->rig->bus->number);
    else
        text_add(out, "bus=${1:?give the number of the bus}\n");
    text_add(out, "address=${2:-0x%02x}\n\n", sensor->chip.address);
}

static void add_transfers(const struct identity *identity, struct text *out)
{
    text_add(out, "put() {\n    i2ctransfer -y \"$bus\" \"w%u@$address\"",
             identity->address_bytes + identity->value_bytes);
    add_bytes(1, identity->address_bytes, out);
    add_bytes(2, identity->value_bytes, out);
    text_add(out,
             "\n}\n\n# Reads a register into $value.\n"
             "get() {\n    bytes=$(i2ctransfer -y \"$bus\" \"w%u@$address\"",
             identity->address_bytes);
    add_bytes(1, identity->address_bytes, out);
    text_add(out,
             " r%u) || exit\n"
             "    value=0\n"
             "    for byte in $bytes; do value=$((value << 8 | byte)); done\n"
             "}\n\n"
             "# Whether a register holds one of the values that follow.\n"
             "holds() {\n"
             "    get \"$1\"\n"
             "    shift\n"
             "    for wanted; do [ \"$value\" -ne $((wanted)) ] || return 0; done\n"
             "    return 1\n"
             "}\n\n"
             "refuse() {\n"
             "    echo \"$0: the chip at $address on bus $bus does not read as an %s\" >&2\n"
             "    exit 1\n"
             "}\n\n",
             identity->value_bytes, identity->name);
}

static void add_holds(const struct export_job *job, unsigned address, const struct mark *mark,
                      struct text *out)
{
    text_add(out, "holds %s", export_address(job, address).text);
    for (size_t i = 0; i < mark->value_count; i++)
        text_add(out, " %s", export_value(job, mark->values[i]).text);
}

static void add_fingerprint(const struct export_job *job, const struct fingerprint *fingerprint,
                            struct text *out)
{
    text_add(out, "if [ \"$page\" -eq %u ]; then\n    marks=0\n", fingerprint->page->number);
    for (size_t i = 0; i < fingerprint->mark_count; i++) {
        const struct mark *mark = &fingerprint->marks[i];
        if (!mark->value_count)
            continue;
        text_add(out, "    if ");
        add_holds(job, mark->address, mark, out);
        text_add(out, "; then marks=$((marks + 1)); fi\n");
    }
    text_add(out, "    [ \"$marks\" -ge %zu ] || refuse\nfi\n", fingerprint->need);
}

/* The version is on one page only. On the others, reads must justify the write that selects it. */
static void add_way_to_version(const struct export_job *job, struct text *out)
{
    const struct identity *identity = &job->sensor->profile->identity;
    struct shown page_register = export_address(job, (unsigned)identity->page_register);
    text_add(out, "holds %s", page_register.text);
    for (size_t i = 0; i < identity->page_count; i++)
        text_add(out, " %u", identity->pages[i].number);
    text_add(out, " || refuse\npage=$value\n");
    for (size_t i = 0; i < identity->fingerprint_count; i++)
        add_fingerprint(job, &identity->fingerprints[i], out);
    text_add(out,
             "put_page_back() {\n"
             "    holds %s \"$page\" || put %s \"$page\"\n"
             "}\n"
             "trap put_page_back EXIT\n"
             "trap 'exit 1' HUP INT TERM\n"
             "[ \"$page\" -eq %u ] || put %s %u\n",
             page_register.text, page_register.text, identity->version_page->number,
             page_register.text, identity->version_page->number);
}

static void add_identification(const struct export_job *job, struct text *out)
{
    const struct identity *identity = &job->sensor->profile->identity;
    text_add(out, "# Make sure of the chip first.\n");
    if (identity->page_register >= 0)
        add_way_to_version(job, out);
    if (!identity_has_version(identity)) {
        text_add(out, "# The profile has no version, so any chip that answers will do.\nget %s\n\n",
                 export_address(job, identity->version.address).text);
        return;
    }
    add_holds(job, identity->version.address, &identity->version, out);
    if (identity->version_copy >= 0) {
        text_add(out, " || refuse\n");
        add_holds(job, (unsigned)identity->version_copy, &identity->version, out);
    }
    text_add(out, " || refuse\n\n");
}

/* The chip that the script meets may be at either address, so its bit is read, not assumed. */
static void add_write(const struct export_job *job, const struct action *write, struct text *out)
{
    const struct reg *reg = write->reg;
    struct shown address = export_address(job, reg->address);
    struct shown bit = export_value(job, reg->address_bits);
    if (reg->address_bits)
        text_add(out, "get %s\n", address.text);
    if (export_keeps_address(write))
        text_add(out, "put %s $((%s | (value & %s)))  # %s\n", address.text,
                 export_value(job, write->written & ~reg->address_bits).text, bit.text, reg->name);
    else
        text_add(out, "put %s %s  # %s\n", address.text, export_value(job, write->written).text,
                 reg->name);

    bool resets = pages_in_reset(reg, write->written) >> reg->page->index & 1;
    if (!reg->address_bits || (!resets && !export_swaps_address(write)))
        return;
    const unsigned *addresses = job->sensor->profile->identity.addresses;
    text_add(out,
             "# The chip moves if its address bit changed.\n"
             "[ $((value & %s)) -eq %u ] || address=$((address ^ 0x%02x ^ 0x%02x))\n",
             bit.text, resets ? 0 : write->written & reg->address_bits, addresses[0], addresses[1]);
}

static void write_shell(const struct export_job *job, struct text *out)
{
    const struct identity *identity = &job->sensor->profile->identity;
    add_opening(job, out);
    add_transfers(identity, out);
    add_identification(job, out);
    int selected = PAGE_UNKNOWN;
    for (size_t i = 0; i < job->count; i++) {
        const struct action *action = &job->actions[i];
        int page = export_page_for(job, action, &selected);
        if (page != PAGE_UNKNOWN)
            text_add(out, "put %s %d  # page\n",
                     export_address(job, (unsigned)identity->page_register).text, page);
        if (action->kind == ACTION_SLEEP)
            text_add(out, "sleep %.6f\n", (double)export_ticks(action, 1e6) / 1e6);
        else if (action->kind == ACTION_PIN)
            text_add(out, "echo \"$0: not done, as it needs a pin: %s\" >&2\n",
                     export_pin(action).text);
        else if (action->reg->kind == REG_PAGE)
            text_add(out, "page=%u  # to be left on\n", action->written);
        else
            add_write(job, action, out);
    }
}

const struct export_kind shell_export = {"i2ctransfer", write_shell};
