/* Short ways to build and read json-c objects. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include "base/memory.h"

#include <json-c/json_object.h>
#include <stdint.h>

enum {
    JSON_SCHEMA = 1
};

#define AUTO_JSON CLEANUP(json_release)
void json_release(struct json_object **object);

/* An object that holds "schema" and nothing else yet. */
struct json_object *json_new_document(void);

/* NULL becomes null. Bytes that are not UTF-8 become '?', so that the result is always JSON. */
struct json_object *json_new_string(const char *string);

/* Whole numbers have no point, others their shortest exact form; NaN and infinity become null. */
struct json_object *json_new_number(double number);

/* These set or replace a member. json_put() takes over `value`, which may be NULL for null. */
void json_put(struct json_object *object, const char *key, struct json_object *value);
void json_put_string(struct json_object *object, const char *key, const char *string);
void json_put_number(struct json_object *object, const char *key, double number);
void json_put_flag(struct json_object *object, const char *key, bool truth);

/* These give the member, which they add when it is missing. */
struct json_object *json_object_at(struct json_object *object, const char *key);
struct json_object *json_array_at(struct json_object *object, const char *key);

/* Appends an empty object, and gives it. */
struct json_object *json_append_object(struct json_object *array);
void json_append_string(struct json_object *array, const char *string);

/* A missing or null member reads as NULL, "", 0 or false. `object` may be NULL. */
struct json_object *json_get(const struct json_object *object, const char *key);
const char *json_string(const struct json_object *object, const char *key);
double json_number(const struct json_object *object, const char *key);
unsigned json_unsigned(const struct json_object *object, const char *key);
bool json_flag(const struct json_object *object, const char *key);

/* 0 for anything but an array. */
size_t json_length(const struct json_object *array);

/* Runs the statement that follows with `item` set to each element, none of which may be null. */
#define JSON_EACH(item, array)                                               \
    for (struct json_cursor item##_cursor = {array, 0}; item##_cursor.items; \
         item##_cursor.items = NULL)                                         \
        for (struct json_object * (item); ((item) = json_next(&item##_cursor)) != NULL;)

struct json_cursor {
    const struct json_object *items;
    size_t next;
};

struct json_object *json_next(struct json_cursor *cursor);

/* The same for an object, with `member.key` and `member.value` set for each of its members. */
#define JSON_EACH_MEMBER(member, object)                                      \
    for (struct json_member member = json_first_member(object); (member).key; \
         json_next_member(&(member)))

struct json_member {
    const char *key;
    struct json_object *value;
    const struct lh_entry *next;
};

struct json_member json_first_member(const struct json_object *object);
void json_next_member(struct json_member *member);

/* Valid until the object changes or goes. */
const char *json_text(struct json_object *object, bool one_line);

/* Call before parsing a file: json-c takes hundreds of bytes for a value that is two in the text.
 */
MUST_CHECK bool json_check_size(const char *name, const char *text, struct error *error);

#endif
