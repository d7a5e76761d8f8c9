/* A DevWare or ArduCAM file: its first few presets, each bound to each sensor. Nothing is sent. */
#include "harness.h"
#include "script/vendor_run.h"

enum {
    MOST_PRESETS_TRIED = 3
};

static bool bind_to(const struct profile *profile, const struct vendor_file *file)
{
    struct sensor sensor = {.profile = profile};
    struct board board = {.catalog = shipped_catalog(), .sensor = &sensor};
    AUTO_BINDING struct binding binding = {.file = file};
    struct error error = {0};
    return vendor_bind(&board, &binding, &error) || refused(&error);
}

static bool parse(const char *text, const char *preset, struct vendor_file *file)
{
    struct error error = {0};
    bool arducam = arducam_recognise(file->name, text);
    if (!arducam && !devware_recognise(file->name, text))
        return false;
    if (!(arducam ? arducam_parse : devware_parse)(text, preset, file, &error))
        return refused(&error);
    bool bound = false;
    const struct profile *profile;
    for (size_t i = 0; (profile = shipped_profile(i)); i++)
        bound |= bind_to(profile, file);
    return bound;
}

bool fuzz(const char *bytes, size_t size)
{
    AUTO_TEXT struct text text = {0};
    AUTO_VENDOR_FILE struct vendor_file listed = {.name = "input"};
    if (!decode(bytes, size, &text) || !parse(text_string(&text), NULL, &listed))
        return false;
    bool taken = true;
    for (size_t i = 0; i < listed.preset_count && i < MOST_PRESETS_TRIED; i++) {
        AUTO_VENDOR_FILE struct vendor_file file = {.name = "input"};
        taken &= parse(text_string(&text), listed.presets[i], &file);
    }
    return taken;
}
