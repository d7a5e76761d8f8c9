/* A profile, loaded and then read through all of its names. */
#include "base/document.h"
#include "harness.h"
#include "profile/reading.h"

#include <string.h>

static bool leads_elsewhere(const struct node *node)
{
    if (node->text)
        return node->text[0] == '/' || strstr(node->text, "..");
    for (const struct node *child = node->first; child; child = child->next)
        if (leads_elsewhere(child))
            return true;
    return false;
}

/* Whether it is YAML that includes nothing from outside the scratch and profile directories. */
static bool is_confined(const char *path)
{
    CLEANUP(arena_free) struct arena arena = {0};
    struct error error = {0};
    const struct node *root = document_load(path, NULL, &arena, &error);
    if (!root)
        return refused(&error);
    const struct node *includes = node_get(root, "include");
    return !includes || !leads_elsewhere(includes);
}

static void read_name(void *user, const char *text, const struct name *name)
{
    const struct scope *scope = user;
    struct error error = {0};
    struct reading reading;
    struct bits bits;
    double value;
    require(text[0]);
    if (name->kind == NAME_CONTROL && control_read(name->control, scope, &reading, &error))
        reading_label(&reading);
    if (name->kind == NAME_BITS && target_select(&name->target, scope, &bits, &error))
        require(bits_label(bits).text[0]);
    if (name->kind == NAME_FORMULA && !name->formula->parameter_count &&
        !expr_eval(name->formula->expr, scope, &value, &error))
        refused(&error);
}

bool fuzz(const char *bytes, size_t size)
{
    shipped_catalog(); /* for where it makes includes look */
    const char *path = scratch_file("toy.yaml", bytes, size);
    if (!is_confined(path))
        return false;
    struct error error = {0};
    struct profile *profile = profile_load(path, &error);
    if (!profile)
        return refused(&error);
    struct scope scope = scope_of_defaults(profile);
    names_each(profile, read_name, &scope);
    struct frame_mode mode;
    AUTO_TEXT struct text reasons = {0};
    if (!output_mode(&scope, &mode, &error) || !output_silences(&scope, &reasons, &error))
        require(error.message[0]);
    profile_free(profile);
    return true;
}
