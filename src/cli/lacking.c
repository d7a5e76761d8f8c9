#include "cli/lacking.h"

#include <string.h>

static void list_owners(struct catalog *catalog, const char *control, struct text *owners)
{
    const struct identity *const *identities;
    size_t count;
    struct error ignored;
    if (!catalog_identities(catalog, &identities, &count, &ignored))
        return;
    for (size_t i = 0; i < count; i++) {
        const struct profile *other = catalog_profile(catalog, identities[i]->name, &ignored);
        if (other && profile_control(other, control))
            text_list(owners, ", ", "%s", identities[i]->name);
    }
}

void explain_lacking_control(struct board *board, const struct invocation *invocation,
                             struct error *error)
{
    const struct profile *profile = board->sensor ? board->sensor->profile : NULL;
    struct error ignored;
    if (!profile && !board_named_profile(board, &profile, &ignored))
        return;
    for (size_t i = 0; profile && i < invocation->operand_count; i++) {
        const char *operand = invocation->operands[i];
        AUTO_FREE char *word = xstrndup(operand, strcspn(operand, "="));
        struct name name;
        struct error unknown;
        if (name_resolve(profile, word, NULL, &name, &unknown) ||
            !strstr(error->message, unknown.message))
            continue;
        AUTO_TEXT struct text owners = {0};
        list_owners(board->catalog, trim(word), &owners);
        if (owners.length)
            error_set(error, STATUS_USAGE,
                      "%s has no %s control\nthese sensors have one: %s\n"
                      "'imagerctl describe' lists this sensor's controls",
                      profile->identity.name, trim(word), text_string(&owners));
        return;
    }
}
