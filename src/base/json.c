#include "base/json.h"

#include "base/text.h"

#include <json-c/linkhash.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void json_release(struct json_object **object)
{
    json_object_put(*object);
    *object = NULL;
}

struct json_object *json_new_document(void)
{
    struct json_object *document = json_object_new_object();
    json_put_number(document, "schema", JSON_SCHEMA);
    return document;
}

struct json_object *json_new_string(const char *string)
{
    if (!string)
        return NULL;
    AUTO_FREE char *valid = xstrdup(string);
    for (size_t at = 0, end = strlen(valid); at < end;) {
        size_t length = utf8_length(valid + at, end - at);
        if (!length)
            valid[at] = '?';
        at += length ? length : 1;
    }
    return json_object_new_string(valid);
}

struct json_object *json_new_number(double number)
{
    if (!isfinite(number))
        return NULL;
    if (number == floor(number) && fabs(number) < 1e15)
        return json_object_new_int64((int64_t)number);
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, number);
        if (strtod(text, NULL) == number)
            break;
    }
    return json_object_new_double_s(number, text);
}

void json_put(struct json_object *object, const char *key, struct json_object *value)
{
    json_object_object_add(object, key, value);
}

void json_put_string(struct json_object *object, const char *key, const char *string)
{
    json_put(object, key, json_new_string(string));
}

void json_put_number(struct json_object *object, const char *key, double number)
{
    json_put(object, key, json_new_number(number));
}

void json_put_flag(struct json_object *object, const char *key, bool truth)
{
    json_put(object, key, json_object_new_boolean(truth));
}

struct json_object *json_object_at(struct json_object *object, const char *key)
{
    if (!json_get(object, key))
        json_put(object, key, json_object_new_object());
    return json_get(object, key);
}

struct json_object *json_array_at(struct json_object *object, const char *key)
{
    if (!json_get(object, key))
        json_put(object, key, json_object_new_array());
    return json_get(object, key);
}

struct json_object *json_append_object(struct json_object *array)
{
    struct json_object *object = json_object_new_object();
    json_object_array_add(array, object);
    return object;
}

void json_append_string(struct json_object *array, const char *string)
{
    json_object_array_add(array, json_new_string(string));
}

struct json_object *json_get(const struct json_object *object, const char *key)
{
    return json_object_object_get(object, key);
}

const char *json_string(const struct json_object *object, const char *key)
{
    const char *string = json_object_get_string(json_get(object, key));
    return string ? string : "";
}

double json_number(const struct json_object *object, const char *key)
{
    return json_object_get_double(json_get(object, key));
}

unsigned json_unsigned(const struct json_object *object, const char *key)
{
    return (unsigned)json_object_get_int64(json_get(object, key));
}

bool json_flag(const struct json_object *object, const char *key)
{
    return json_object_get_boolean(json_get(object, key));
}

size_t json_length(const struct json_object *array)
{
    return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

struct json_object *json_next(struct json_cursor *cursor)
{
    if (cursor->next >= json_length(cursor->items))
        return NULL;
    return json_object_array_get_idx(cursor->items, cursor->next++);
}

struct json_member json_first_member(const struct json_object *object)
{
    struct json_member member = {0};
    if (json_object_is_type(object, json_type_object))
        member.next = json_object_get_object(object)->head;
    json_next_member(&member);
    return member;
}

void json_next_member(struct json_member *member)
{
    const struct lh_entry *entry = member->next;
    *member = entry ? (struct json_member){entry->k, lh_entry_v(entry), entry->next}
                    : (struct json_member){0};
}

const char *json_text(struct json_object *object, bool one_line)
{
    int layout =
        one_line ? JSON_C_TO_STRING_PLAIN : JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED;
    return json_object_to_json_string_ext(object, layout | JSON_C_TO_STRING_NOSLASHESCAPE);
}

bool json_check_size(const char *name, const char *text, struct error *error)
{
    enum {
        MOST_VALUES = 200000
    };
    size_t values = 0;
    for (const char *at = text; *at && values <= MOST_VALUES; at++)
        values += *at == ',' || *at == '[' || *at == '{';
    return values <= MOST_VALUES ||
           fail(error, STATUS_USAGE, "%s holds more than %d values, the limit for JSON", name,
                MOST_VALUES);
}
