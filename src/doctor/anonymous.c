#include "doctor/anonymous.h"

#include "base/text.h"

#include <ctype.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

/* These hold the program's own words, which a user or a host may happen to share. */
static const char *const fixed_keys[] = {"id",     "rung",   "name", "outcome",
                                         "sensor", "format", "size"};

struct secrets {
    struct secret {
        const char *text, *stand_in;
    } * items;
    size_t count;
};

static void keep_secret(struct secrets *secrets, const char *text, const char *stand_in)
{
    if (text && *text)
        *APPEND(secrets->items, secrets->count) = (struct secret){text, stand_in};
}

static bool is_private_path(const char *word)
{
    if (after_prefix(word, "/dev/") || after_prefix(word, "/sys/"))
        return after_prefix(word, "/dev/shm/") != NULL;
    return (word[0] == '/' && isalnum((unsigned char)word[1])) || after_prefix(word, "/.") ||
           after_prefix(word, "~/") || after_prefix(word, "./") || after_prefix(word, "../");
}

/* Adds what stands for the secret that starts at `at`, and gives its length; 0 if none does. */
static size_t hide(const struct secrets *secrets, const char *at, bool starts_word,
                   struct text *text)
{
    size_t longest = starts_word && is_private_path(at) ? strcspn(at, " \n'\",;:") : 0;
    const char *stand_in = "<path>";
    for (size_t i = 0; i < secrets->count; i++) {
        const char *rest = after_prefix(at, secrets->items[i].text);
        if (rest && !isalnum((unsigned char)*rest) && (size_t)(rest - at) > longest) {
            longest = (size_t)(rest - at);
            stand_in = secrets->items[i].stand_in;
        }
    }
    if (longest)
        text_add(text, "%s", stand_in);
    return longest;
}

static struct json_object *copy_string(const struct secrets *secrets, const char *string)
{
    AUTO_TEXT struct text text = {0};
    for (const char *at = string; *at;) {
        const char *before = at == string ? " " : at - 1;
        size_t hidden = isalnum((unsigned char)*before)
                            ? 0
                            : hide(secrets, at, strchr(" \n'\"(=:,", *before) != NULL, &text);
        if (!hidden)
            text_append(&text, at, 1);
        at += hidden ? hidden : 1;
    }
    return json_new_string(text_string(&text));
}

static bool is_fixed(const char *key)
{
    for (size_t i = 0; i < COUNT_OF(fixed_keys); i++)
        if (strcmp(key, fixed_keys[i]) == 0)
            return true;
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): the documents are the program's own, and shallow. */
static struct json_object *copy(const struct secrets *secrets, struct json_object *value)
{
    struct json_object *result;
    switch (json_object_get_type(value)) {
    case json_type_string:
        return copy_string(secrets, json_object_get_string(value));
    case json_type_array:
        result = json_object_new_array();
        JSON_EACH (item, value)
            json_object_array_add(result, copy(secrets, item));
        return result;
    case json_type_object:
        result = json_object_new_object();
        JSON_EACH_MEMBER (member, value)
            json_put(result, member.key,
                     is_fixed(member.key) ? json_object_get(member.value)
                                          : copy(secrets, member.value));
        return result;
    default:
        return json_object_get(value);
    }
}

struct json_object *anonymous_copy(struct json_object *value, const char *const *paths,
                                   size_t path_count)
{
    static const char *const variables[] = {"USER", "LOGNAME", "SUDO_USER"};
    struct secrets secrets = {0};
    for (size_t i = 0; i < path_count; i++)
        if (paths[i] && (is_private_path(paths[i]) || paths[i][0] != '/'))
            keep_secret(&secrets, paths[i], "<path>");
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        keep_secret(&secrets, getenv(variables[i]), "<user>");
    const struct passwd *account = getpwuid(getuid());
    keep_secret(&secrets, account ? account->pw_name : NULL, "<user>");
    struct utsname system = {0};
    uname(&system);
    AUTO_FREE char *short_name = xstrndup(system.nodename, strcspn(system.nodename, "."));
    keep_secret(&secrets, system.nodename, "<host>");
    keep_secret(&secrets, short_name, "<host>");

    struct json_object *result = copy(&secrets, value);
    free(secrets.items);
    return result;
}
