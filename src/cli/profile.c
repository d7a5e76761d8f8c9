#include "cli/session.h"

static bool list(struct catalog *catalog, struct json_object *result, struct error *error)
{
    const struct identity *const *identities;
    size_t count;
    if (!catalog_identities(catalog, &identities, &count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        struct json_object *entry = json_append_object(json_array_at(result, "profiles"));
        json_put_string(entry, "name", identities[i]->name);
        json_put_string(entry, "title", identities[i]->title);
        json_put_string(entry, "path", identities[i]->path);
        for (size_t j = 0; j < identities[i]->address_count; j++)
            json_object_array_add(json_array_at(entry, "addresses"),
                                  json_new_number(identities[i]->addresses[j]));
    }
    const char *const *names;
    count = catalog_raw_names(catalog, &names);
    for (size_t i = 0; i < count; i++)
        json_append_string(json_array_at(result, "raw"), names[i]);
    return true;
}

static bool check_one(struct catalog *catalog, const char *which, struct json_object *result,
                      struct error *error)
{
    const struct profile *profile = catalog_profile(catalog, which, error);
    if (!profile)
        return false;
    size_t fields = 0;
    for (size_t i = 0; i < profile->register_count; i++)
        fields += profile->registers[i].field_count;
    struct json_object *entry = json_append_object(json_array_at(result, "checked"));
    json_put_string(entry, "name", profile->identity.name);
    json_put_string(entry, "path", profile->identity.path);
    json_put_number(entry, "registers", (double)profile->register_count);
    json_put_number(entry, "fields", (double)fields);
    json_put_number(entry, "controls", (double)profile->control_count);
    json_put_number(entry, "rules", (double)profile->rule_count);
    return true;
}

static bool check(struct board *board, const struct invocation *invocation,
                  struct json_object *result, struct error *error)
{
    const char *const *which = invocation->operands + 1;
    size_t count = invocation->operand_count - 1;
    if (!count && board->bench.values[SETTING_SENSOR]) {
        which = &board->bench.values[SETTING_SENSOR];
        count = 1;
    } else if (!count) {
        count = catalog_paths(board->catalog, &which);
    }
    for (size_t i = 0; i < count; i++)
        if (!check_one(board->catalog, which[i], result, error))
            return false;
    /* With no profile at all, listing fails with the places searched. */
    return count || list(board->catalog, result, error);
}

static bool run(struct session *session, const struct invocation *invocation,
                struct json_object *result, struct error *error)
{
    const char *verb = invocation->operands[0];
    if (same_name(verb, "check"))
        return check(&session->board, invocation, result, error);
    if (same_name(verb, "list") && invocation->operand_count == 1)
        return list(session->board.catalog, result, error);
    return fail(error, STATUS_USAGE, "profile does not expect '%s'\nusage: imagerctl profile %s",
                invocation->operands[same_name(verb, "list") ? 1 : 0], profile_command.operands);
}

static void show(const struct json_object *result, struct screen *screen)
{
    JSON_EACH (entry, json_get(result, "profiles")) {
        say_styled(screen, STYLE_HEADING, "%s", json_string(entry, "name"));
        say_at(screen, 12);
        JSON_EACH (address, json_get(entry, "addresses"))
            say(screen, "0x%02x ", json_object_get_int(address));
        say_at(screen, 23);
        say(screen, "%s\n", json_string(entry, "title"));
    }
    AUTO_TEXT struct text raw = {0};
    JSON_EACH (name, json_get(result, "raw"))
        text_list(&raw, ", ", "%s", json_object_get_string(name));
    if (raw.length)
        say(screen, "\nfor any other chip, by address alone: %s\n", text_string(&raw));
    JSON_EACH (entry, json_get(result, "checked"))
        say(screen, "%s: ok, %u registers, %u fields, %u controls, %u rules\n",
            json_string(entry, "name"), json_unsigned(entry, "registers"),
            json_unsigned(entry, "fields"), json_unsigned(entry, "controls"),
            json_unsigned(entry, "rules"));
}

const struct command profile_command = {
    .name = "profile",
    .operands = "list|check [FILE...]",
    .summary = "List the profiles, or validate some.",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
    .show = show,
};
