#include "doctor/diagnosis.h"

#include "base/text.h"

static const char *const outcome_names[] = {
    [OUTCOME_PASSED] = "passed",
    [OUTCOME_FAILED] = "failed",
    [OUTCOME_CANNOT_TELL] = "cannot tell",
    [OUTCOME_NOT_TRIED] = "not tried",
};

void diagnosis_begin(struct json_object *diagnosis)
{
    json_array_at(diagnosis, "findings");
    json_array_at(diagnosis, "rungs");
}

static bool any_has(const struct json_object *list, const char *key, const char *value)
{
    JSON_EACH (item, list)
        if (same_name(json_string(item, key), value))
            return true;
    return false;
}

static void PRINTF_LIKE(3, 0) put_formatted(struct json_object *object, const char *key,
                                            const char *format, va_list arguments)
{
    AUTO_TEXT struct text text = {0};
    text_vadd(&text, format, arguments);
    json_put_string(object, key, text_string(&text));
}

void diagnosis_rung(struct json_object *diagnosis, const char *rung, enum outcome outcome,
                    const char *detail, ...)
{
    bool failed = any_has(json_get(diagnosis, "findings"), "rung", rung);
    struct json_object *entry = json_append_object(json_array_at(diagnosis, "rungs"));
    json_put_string(entry, "name", rung);
    json_put_string(entry, "outcome", outcome_names[failed ? OUTCOME_FAILED : outcome]);
    va_list arguments;
    va_start(arguments, detail);
    put_formatted(entry, "detail", detail, arguments);
    va_end(arguments);
}

struct json_object *diagnosis_finding(struct json_object *diagnosis, const char *rung,
                                      const char *id, const char *remedy, const char *message, ...)
{
    struct json_object *finding = json_append_object(json_array_at(diagnosis, "findings"));
    json_put_string(finding, "id", id);
    json_put_string(finding, "rung", rung);
    va_list arguments;
    va_start(arguments, message);
    put_formatted(finding, "message", message, arguments);
    va_end(arguments);
    json_put_string(finding, "remedy", remedy);
    return finding;
}

bool diagnosis_has_rung(const struct json_object *diagnosis, const char *rung)
{
    return any_has(json_get(diagnosis, "rungs"), "name", rung);
}
