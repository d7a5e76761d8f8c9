#include "cli/actions.h"

enum {
    ADDRESS_COLUMN = 30,
    VALUE_COLUMN = 41,
    MOST_LISTED_ACTIONS = 10000, /* each costs over a kilobyte as JSON */
    LONGEST_FULL_LIST = 24,
};

static void put_field_changes(struct json_object *entry, const struct action *write)
{
    for (size_t i = 0; i < write->reg->field_count; i++) {
        const struct field *field = &write->reg->fields[i];
        if (!((write->before ^ write->after) & field->mask))
            continue;
        uint32_t before = bits_get(bits_of_field(field), write->before);
        uint32_t after = bits_get(bits_of_field(field), write->after);
        struct json_object *change = json_append_object(json_array_at(entry, "fields"));
        json_put_string(change, "name", field->name);
        json_put_number(change, "old", before);
        json_put_number(change, "new", after);
        json_put_string(change, "old_meaning", field_value_name(field, before));
        json_put_string(change, "new_meaning", field_value_name(field, after));
    }
}

static void put_write(struct json_object *entry, const struct profile *profile,
                      const struct action *write)
{
    json_put_string(entry, "action", "write");
    json_put_number(entry, "page", write->reg->page->number);
    json_put_number(entry, "address", write->reg->address);
    json_put_string(entry, "name", write->reg->name);
    json_put_string(entry, "notation", address_label(profile, write->reg).text);
    json_put_number(entry, "value_bits", 8 * profile->identity.value_bytes);
    json_put_number(entry, "written", write->written);
    if (write->unread)
        return;
    json_put_number(entry, "old", write->before);
    json_put_number(entry, "new", write->after);
    put_field_changes(entry, write);
}

void put_actions(struct json_object *result, const struct board *board, size_t first)
{
    size_t end = board->rig.journal_length;
    if (end > first + MOST_LISTED_ACTIONS) {
        json_put_number(result, "unlisted_actions", (double)(end - first - MOST_LISTED_ACTIONS));
        end = first + MOST_LISTED_ACTIONS;
    }
    for (size_t i = first; i < end; i++) {
        const struct action *action = &board->rig.journal[i];
        struct json_object *entry = json_append_object(json_array_at(result, "actions"));
        if (action->kind == ACTION_WRITE) {
            put_write(entry, board->sensor->profile, action);
        } else if (action->kind == ACTION_SLEEP) {
            json_put_string(entry, "action", "sleep");
            json_put_number(entry, "seconds", action->seconds);
        } else {
            json_put_string(entry, "action", "pin");
            json_put_string(entry, "pin", pin_title(action->pin));
            json_put_string(entry, "line", board->rig.pins[action->pin].line->name);
            json_put_flag(entry, "asserted", action->asserted);
        }
    }
}

static void show_field_change(const struct json_object *change, struct screen *screen)
{
    say(screen, "    %s", json_string(change, "name"));
    say_at(screen, VALUE_COLUMN);
    const char *before = json_string(change, "old_meaning");
    const char *after = json_string(change, "new_meaning");
    say(screen, "%u%s%s%s -> ", json_unsigned(change, "old"), before[0] ? " (" : "", before,
        before[0] ? ")" : "");
    say_styled(screen, STYLE_CHANGED, "%u%s%s%s", json_unsigned(change, "new"),
               after[0] ? " (" : "", after, after[0] ? ")" : "");
    say(screen, "\n");
}

static void show_write(const struct json_object *write, bool dry_run, struct screen *screen)
{
    int digits = (int)json_unsigned(write, "value_bits") / 4;
    unsigned before = json_unsigned(write, "old");
    unsigned written = json_unsigned(write, "written");
    unsigned after = json_unsigned(write, "new");
    say(screen, "%s%s", dry_run ? "would write " : "", json_string(write, "name"));
    say_at(screen, ADDRESS_COLUMN);
    if (!same_name(json_string(write, "name"), json_string(write, "notation")))
        say_styled(screen, STYLE_FAINT, "%s", json_string(write, "notation"));
    say_at(screen, VALUE_COLUMN);
    if (!json_get(write, "old")) {
        say(screen, "unread -> 0x%0*X\n", digits, written);
        return;
    }
    say(screen, "0x%0*X -> ", digits, before);
    say_styled(screen, before == after ? STYLE_PLAIN : STYLE_CHANGED, "0x%0*X", digits,
               dry_run ? written : after);
    if (written != after && !dry_run)
        say(screen, "  (wrote 0x%0*X)", digits, written);
    say(screen, "\n");
    JSON_EACH (change, json_get(write, "fields"))
        show_field_change(change, screen);
}

static void show_pin(const struct json_object *pin, bool dry_run, struct screen *screen)
{
    static const char *const verbs[2][2] = {{"released", "asserted"},
                                            {"would release", "would assert"}};
    say(screen, "%s %s (%s)\n", verbs[dry_run][json_flag(pin, "asserted")], json_string(pin, "pin"),
        json_string(pin, "line"));
}

static bool moved_nothing(const struct json_object *write)
{
    return json_get(write, "new") && json_unsigned(write, "old") == json_unsigned(write, "new");
}

void show_actions(const struct json_object *result, struct screen *screen)
{
    const struct json_object *actions = json_get(result, "actions");
    bool dry_run = json_flag(result, "dry_run");
    /* Beside what controls reached, and in a long list, writes that moved nothing are noise. */
    bool long_list = json_length(actions) > LONGEST_FULL_LIST;
    bool terse = !dry_run && (json_get(result, "controls") || long_list);
    size_t hidden = 0;
    JSON_EACH (action, actions) {
        const char *kind = json_string(action, "action");
        if (terse && moved_nothing(action))
            hidden++;
        else if (same_name(kind, "write"))
            show_write(action, dry_run, screen);
        else if (same_name(kind, "sleep"))
            say(screen, "%s %s\n", dry_run ? "would wait" : "waited",
                show_rounded(json_number(action, "seconds"), UNIT_SECONDS).text);
        else
            show_pin(action, dry_run, screen);
    }
    if (hidden && long_list)
        say(screen, "%zu other writes left their registers as they were\n", hidden);
    if (json_get(result, "unlisted_actions"))
        say(screen, "and %u more; --dry-run with --as csv lists them all\n",
            json_unsigned(result, "unlisted_actions"));
}

void show_dry_actions(const struct json_object *result, struct screen *screen)
{
    if (json_flag(result, "dry_run"))
        show_actions(result, screen);
}
