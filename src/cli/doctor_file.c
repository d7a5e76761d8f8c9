#include "cli/doctor_file.h"

#include "cli/input.h"
#include "doctor/picture.h"

enum {
    FRAMES_EXAMINED = 4
};

bool doctor_file(struct session *session, const struct invocation *invocation,
                 struct json_object *result, struct error *error)
{
    (void)session;
    AUTO_JSON struct json_object *sidecar = NULL;
    struct frame_mode mode;
    struct source *source = input_open(invocation, &sidecar, &mode, error);
    if (!source)
        return false;
    struct evidence *evidence = evidence_new();
    struct frame frame;
    int count = 0;
    if (!input_is_described(&mode))
        error_set(error, STATUS_USAGE, "give --format, and --size or --codes");
    else if (source->ops->start(source, &mode, &mode, error) &&
             source_check_length(source, &mode, error))
        for (; count < FRAMES_EXAMINED &&
               source->ops->next(source, INPUT_PATIENCE_SECONDS, &frame, error);
             count++)
            evidence_add(evidence, &frame);
    if (count) {
        AUTO_FREE char *size = xasprintf("%ux%u", mode.width, mode.height);
        json_put_string(result, "size", size);
        json_put_string(result, "format", mode.format->name);
        evidence_diagnose(evidence, &(struct picture_facts){0}, result);
    }
    evidence_free(evidence);
    source->ops->close(source);
    return count > 0;
}

void show_layout(const struct json_object *result, struct screen *screen)
{
    if (json_get(result, "decode"))
        say(screen, "\n%s\n", json_string(result, "decode"));
}
