/* A saved dump, as JSON or as i2cdump's text: alone, and where a sensor and a page are given. */
#include "harness.h"
#include "script/saved.h"

static bool parse(const char *text, const struct profile *expected, const char *page)
{
    AUTO_SAVED struct saved_dump saved = {0};
    struct error error = {0};
    if (!saved_parse("input", text, shipped_catalog(), expected, page, &saved, &error))
        return refused(&error);
    const struct profile *profile = saved.profile;
    require(profile && (!expected || profile == expected));
    for (size_t i = 0; i < profile->register_count; i++) {
        uint32_t value;
        if (saved_value(&saved, &profile->registers[i], &value))
            require((uint64_t)value >> 8 * profile->identity.value_bytes == 0);
    }
    return true;
}

bool fuzz(const char *bytes, size_t size)
{
    AUTO_TEXT struct text text = {0};
    if (!decode(bytes, size, &text))
        return false;
    bool recognised = saved_recognise("input", text_string(&text));
    bool alone = parse(text_string(&text), NULL, NULL);
    bool aimed = parse(text_string(&text), shipped_profile(1), "0");
    return recognised && (alone || aimed);
}
