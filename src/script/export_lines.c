/* The kinds with a page on every line: scripts, DevWare presets and CSV. */
#include "profile/names.h"
#include "script/export_parts.h"
#include "script/script.h"
#include "sensor/dump.h"

static void add_script_write(const struct export_job *job, const struct action *write,
                             struct text *out)
{
    /* Where the chip may move, --force would also drop the check that the new address is free. */
    bool may_move = export_swaps_address(write) ||
                    (write->reg->address_bits && pages_in_reset(write->reg, write->written));
    const char *command = may_move ? "set" : "set --force";
    struct label place = address_label(job->sensor->profile, write->reg);
    if (!export_keeps_address(write)) {
        text_add(out, "%s %s=%s  # %s\n", command, place.text,
                 export_value(job, write->written).text, write->reg->name);
        return;
    }
    for (uint32_t run = 0, value; export_next_run(write, &run, &value);)
        text_add(out, "%s '%s[%s]=0x%X'  # %s, without its address bit\n", command, place.text,
                 mask_label(run).text, value, write->reg->name);
}

static void write_script(const struct export_job *job, struct text *out)
{
    text_add(out, SCRIPT_HEADING " %d for %s\n", SCRIPT_FORMAT,
             job->sensor->profile->identity.name);
    export_remarks(job, "# ", "", out);
    text_add(out, "# Lines have --force because a state on the way may break a rule.\n");
    for (size_t i = 0; i < job->count; i++) {
        const struct action *action = &job->actions[i];
        if (action->kind == ACTION_WRITE)
            add_script_write(job, action, out);
        else if (action->kind == ACTION_SLEEP)
            text_add(out, "sleep %lluus\n", export_ticks(action, 1e6));
        else if (action->pin == PIN_RESET && action->asserted)
            text_add(out, "reset --hard  # %s\n", export_pin(action).text);
        else
            text_add(out, "# pin: %s\n", export_pin(action).text);
    }
    /* `run` refuses a script with no commands. */
    if (!job->count)
        text_add(out, "sleep 0us  # nothing to write\n");
}

static void add_ini_write(const struct export_job *job, const struct action *write,
                          struct text *out)
{
    AUTO_TEXT struct text place = {0};
    if (job->sensor->profile->identity.page_register >= 0)
        text_add(&place, "%u, ", write->reg->page->number);
    text_add(&place, "%s", export_address(job, write->reg->address).text);
    if (!export_keeps_address(write)) {
        text_add(out, "REG = %s, %s  ; %s\n", text_string(&place),
                 export_value(job, write->written).text, write->reg->name);
        return;
    }
    for (uint32_t run = 0, value; export_next_run(write, &run, &value);)
        text_add(out, "BITFIELD = %s, %s, 0x%X  ; %s, without its address bit\n",
                 text_string(&place), export_value(job, run).text, value, write->reg->name);
}

static void write_ini(const struct export_job *job, struct text *out)
{
    text_add(out, "; imagerctl ini %d for %s\n", EXPORT_FORMAT,
             job->sensor->profile->identity.name);
    export_remarks(job, "; ", "", out);
    text_add(out, "\n[imagerctl]\n");
    for (size_t i = 0; i < job->count; i++) {
        const struct action *action = &job->actions[i];
        if (action->kind == ACTION_WRITE)
            add_ini_write(job, action, out);
        else if (action->kind == ACTION_SLEEP)
            text_add(out, "DELAY = %llu\n", export_ticks(action, 1e3));
        else if (action->pin == PIN_RESET)
            text_add(out, "STATE = Sensor Reset, %d\n", action->asserted);
        else
            text_add(out, "; pin: %s\n", export_pin(action).text);
    }
}

static void write_csv(const struct export_job *job, struct text *out)
{
    text_add(out, "sensor,simulated,action,page,address,name,value,microseconds\n");
    for (size_t i = 0; i < job->count; i++) {
        const struct action *action = &job->actions[i];
        text_add(out, "%s,%s,", job->sensor->profile->identity.name,
                 job->sensor->rig->bus->simulated ? "yes" : "no");
        if (action->kind == ACTION_WRITE)
            text_add(out, "write,%u,%s,%s,%s,\n", action->reg->page->number,
                     export_address(job, action->reg->address).text, action->reg->name,
                     export_value(job, action->written).text);
        else if (action->kind == ACTION_SLEEP)
            text_add(out, "sleep,,,,,%llu\n", export_ticks(action, 1e6));
        else
            text_add(out, "%s,,,%s,,\n", action->asserted ? "assert" : "release",
                     pin_title(action->pin));
    }
}

void export_dump_table(const struct json_object *dump, bool simulated, struct text *out)
{
    int address_digits = (int)json_unsigned(dump, "address_bits") / 4;
    int value_digits = (int)json_unsigned(dump, "value_bits") / 4;
    text_add(out, "sensor,simulated,page,address,name,value,default\n");
    JSON_EACH (entry, json_get(dump, "registers")) {
        text_add(out, "%s,%s,%u,0x%0*X,%s,0x%0*X,", json_string(dump, "sensor"),
                 simulated ? "yes" : "no", json_unsigned(entry, "page"), address_digits,
                 json_unsigned(entry, "address"), json_string(entry, "name"), value_digits,
                 json_unsigned(entry, "value"));
        if (json_get(entry, "default"))
            text_add(out, "0x%0*X", value_digits, json_unsigned(entry, "default"));
        text_add(out, "\n");
    }
}

const struct export_kind script_export = {"script", write_script};
const struct export_kind ini_export = {"ini", write_ini};
const struct export_kind csv_export = {"csv", write_csv};
