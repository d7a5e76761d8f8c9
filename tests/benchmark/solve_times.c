/*
 * solve_times PROFILE CLOCK OPERANDS: sets the operands, then times the planning of each numeric
 * control over a sweep of requests, reachable and not, in each context. Prints a line for each:
 * seconds, and the operand.
 */
#include "../unit/paper_sensor.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    LAPS = 3
};

static const double factors[] = {0.001, 0.11, 0.37, 0.5, 0.93, 1.0031, 1.07, 1.3, 1.9, 3.1, 1000};

static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double time_plan(struct sensor *sensor, const char *operand, enum context context)
{
    double least = INFINITY;
    for (int lap = 0; lap < LAPS; lap++) {
        AUTO_PLAN struct plan plan = {.sensor = sensor};
        struct error error;
        double start = cpu_seconds();
        if (!paper_plan(&plan, operand, context, &error) && error.status != STATUS_USAGE)
            abort();
        least = fmin(least, cpu_seconds() - start);
    }
    return least;
}

static void time_control(struct sensor *sensor, const struct control *control, enum context context)
{
    const struct scope scope = sensor_scope(sensor, context);
    struct reading present;
    struct error error;
    if (!control_read(control, &scope, &present, &error))
        abort();
    for (size_t i = 0; i < COUNT_OF(factors) + control->shorthand_count; i++) {
        struct reading asked = present;
        for (size_t j = 0; j < control->part_count && i < COUNT_OF(factors); j++) {
            double number = (present.numbers[j] != 0 ? present.numbers[j] : 16) * factors[i];
            asked.numbers[j] = control->part_count > 1 ? round(number) : number;
        }
        AUTO_FREE char *operand =
            xasprintf("%s=%s", control->name,
                      i < COUNT_OF(factors) ? reading_label(&asked).text
                                            : control->shorthands[i - COUNT_OF(factors)].name);
        printf("%.6f %s\n", time_plan(sensor, operand, context), operand);
    }
}

static void prepare(struct sensor *sensor, const char *operands)
{
    AUTO_PLAN struct plan plan = {.sensor = sensor};
    struct error error;
    if (operands[0] && !paper_plan(&plan, operands, CONTEXT_ACTIVE, &error)) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
    paper_perform(&plan);
}

int main(int argc, char **argv)
{
    struct error error = {0};
    struct profile *profile = argc == 4 ? profile_load(argv[1], &error) : NULL;
    if (!profile) {
        fprintf(stderr, "usage: solve_times PROFILE CLOCK OPERANDS\n%s\n", error.message);
        return EXIT_FAILURE;
    }
    struct sensor *sensor = paper_sensor(profile, strtod(argv[2], NULL));
    prepare(sensor, argv[3]);
    for (size_t i = 0; i < profile->control_count; i++) {
        const struct control *control = &profile->controls[i];
        for (int context = CONTEXT_A;
             control->part_count && !control->read_only && context <= CONTEXT_B; context++)
            time_control(sensor, control, (enum context)context);
    }
    sensor_free(sensor);
    profile_free(profile);
    return EXIT_SUCCESS;
}
