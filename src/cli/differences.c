#include "cli/differences.h"

static void show_change(const char *from, const char *to, struct screen *screen)
{
    say(screen, ": %s -> ", from);
    say_styled(screen, STYLE_CHANGED, "%s", to);
    say(screen, "\n");
}

static void show_field(const struct json_object *field, struct screen *screen)
{
    if (json_get(field, "name"))
        say(screen, "  %s", json_string(field, "name"));
    else
        say(screen, "  bit %s, in no field", json_string(field, "bits"));
    show_change(json_string(field, json_get(field, "from_meaning") ? "from_meaning" : "from"),
                json_string(field, json_get(field, "to_meaning") ? "to_meaning" : "to"), screen);
}

static void show_register(const struct json_object *entry, const char *margin,
                          struct screen *screen)
{
    say(screen, "%s%s", margin, json_string(entry, "name"));
    if (!same_name(json_string(entry, "name"), json_string(entry, "place")))
        say_styled(screen, STYLE_FAINT, " (%s)", json_string(entry, "place"));
}

void show_differences(const struct json_object *result, const char *margin, struct screen *screen)
{
    int digits = (int)json_unsigned(result, "value_bits") / 4;
    JSON_EACH (control, json_get(result, "controls")) {
        say(screen, "%s", margin);
        say_styled(screen, STYLE_HEADING, "%s", json_string(control, "name"));
        if (json_get(control, "context"))
            say(screen, " in context %s", json_string(control, "context"));
        show_change(json_string(control, "from"), json_string(control, "to"), screen);
    }
    JSON_EACH (entry, json_get(result, "registers")) {
        AUTO_FREE char *from = xasprintf("0x%0*X", digits, json_unsigned(entry, "from"));
        AUTO_FREE char *to = xasprintf("0x%0*X", digits, json_unsigned(entry, "to"));
        show_register(entry, margin, screen);
        show_change(from, to, screen);
        JSON_EACH (field, json_get(entry, "fields")) {
            say(screen, "%s", margin);
            show_field(field, screen);
        }
    }
    static const char *const sides[][2] = {{"only_from", "from"}, {"only_to", "to"}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        JSON_EACH (entry, json_get(result, sides[i][0])) {
            show_register(entry, margin, screen);
            say(screen, ": 0x%0*X, only in %s\n", digits, json_unsigned(entry, "value"),
                json_string(result, sides[i][1]));
        }
    }
}
