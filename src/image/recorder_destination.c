#include "image/recorder_destination.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_WIDTH_DIGITS = 2
};

static const struct file_kind kinds[] = {
    {"jpeg", {".jpg", ".jpeg"}, .takes_quality = true, .encode = jpeg_encode},
    {"png", {".png"}, .bytes_a_pixel = 2, .encode = png_encode},
    {"dng", {".dng"}, .bytes_a_pixel = 2, .encode = dng_encode, .check = dng_check},
    {"raw", {".raw"}, .holds_many = true},
    {"y4m",
     {".y4m"},
     .holds_many = true,
     .bytes_a_pixel = 3,
     .encode = y4m_encode,
     .header = y4m_header},
    {"mjpeg",
     {".mjpg", ".mjpeg"},
     .holds_many = true,
     .takes_quality = true,
     .encode = jpeg_encode},
};

const struct file_kind *file_kind_at(size_t index)
{
    return index < COUNT_OF(kinds) ? &kinds[index] : NULL;
}

static bool is_kind(const struct file_kind *kind, const char *path, const char *kind_name)
{
    for (size_t i = 0; i < COUNT_OF(kind->suffixes) && kind->suffixes[i]; i++)
        if (kind_name ? same_name(kind_name, kind->suffixes[i] + 1)
                      : has_suffix(path, kind->suffixes[i]))
            return true;
    return false;
}

static bool find_kind(struct destination *destination, const char *kind_name, struct error *error)
{
    AUTO_TEXT struct text names = {0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        destination->kind = &kinds[i];
        if (is_kind(&kinds[i], destination->path, kind_name))
            return true;
        text_list(&names, ", ", "%s", kinds[i].name);
    }
    if (kind_name)
        return fail(error, STATUS_USAGE, "--as takes one of %s, not '%s'", text_string(&names),
                    kind_name);
    return fail(error, STATUS_USAGE,
                "cannot tell what kind of file '%s' is\n"
                "end it in a kind, such as .jpg, or name one with --as: %s",
                destination->path, text_string(&names));
}

/* Any other % is a character like the rest. */
static bool find_number(struct destination *destination, struct error *error)
{
    const char *path = destination->path;
    const char *slash = strrchr(path, '/');
    for (const char *at = slash ? slash : path; (at = strchr(at, '%')); at++) {
        size_t digits = strspn(at + 1, "0123456789");
        if (at[1 + digits] != 'd')
            continue;
        if (destination->number_length || digits - (at[1] == '0') > MOST_WIDTH_DIGITS)
            return fail(error, STATUS_USAGE,
                        "cannot number files as '%s'\nuse one short number, as in frame-%%04d.jpg",
                        path);
        destination->number_at = (size_t)(at - path);
        destination->number_length = digits + 2;
        destination->digits = (int)strtol(at + 1, NULL, 10);
    }
    return true;
}

bool destination_parse(struct destination *destination, const char *path, const char *kind_name,
                       struct error *error)
{
    *destination = (struct destination){.path = path};
    return find_kind(destination, kind_name, error) && find_number(destination, error);
}

bool destination_is_stdout(const struct destination *destination)
{
    return strcmp(destination->path, "-") == 0;
}

bool destination_holds_many(const struct destination *destination)
{
    return destination->kind->holds_many || destination->number_length ||
           destination_is_stdout(destination);
}

char *destination_name(const struct destination *destination, unsigned long number)
{
    if (!destination->number_length)
        return xstrdup(destination->path);
    return xasprintf("%.*s%0*lu%s", (int)destination->number_at, destination->path,
                     destination->digits, number,
                     destination->path + destination->number_at + destination->number_length);
}

char *sidecar_name(const char *path)
{
    return xasprintf("%s.json", path);
}
