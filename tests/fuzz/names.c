/* NAME or NAME=VALUE, as `get` and `set` take them, on each sensor. */
#include "harness.h"
#include "sensor/assignment.h"

#include <string.h>

static bool try_name(const struct profile *profile, const char *text, const struct page *page)
{
    struct error error = {0};
    struct name name;
    return name_resolve(profile, text, page, &name, &error) || refused(&error);
}

static bool try_assignment(const struct profile *profile, const char *text, const struct page *page)
{
    struct error error = {0};
    struct assignment assignment;
    if (!assignment_parse(profile, text, page, page != NULL, &assignment, &error))
        return refused(&error);
    if (assignment.name.kind == NAME_CONTROL)
        require(reading_label(&assignment.request.asked).text[0]);
    return true;
}

bool fuzz(const char *bytes, size_t size)
{
    AUTO_FREE char *text = xstrndup(bytes, size);
    bool taken = false;
    const struct profile *profile;
    for (size_t i = 0; (profile = shipped_profile(i)); i++) {
        /* Every other sensor is as with --page and --force. */
        const struct page *page = i % 2 ? &profile->identity.pages[0] : NULL;
        taken |= (strchr(text, '=') ? try_assignment : try_name)(profile, text, page);
    }
    return taken;
}
