/* Finding the sensors on a board's bus, and choosing the one that a command is for. */
#ifndef BOARD_SURVEY_H
#define BOARD_SURVEY_H

#include "board/board.h"
#include "sensor/identify.h"

/* Starts as {0}. */
struct survey {
    struct lookout lookout;
    struct sighting *sightings; /* one for each address tried, rising */
    size_t count;
    bool despite_faults; /* an address where the bus fails counts as silent */
};

#define AUTO_SURVEY CLEANUP(survey_free)
void survey_free(struct survey *survey);

/*
 * Takes the bus and examines the bench's address, or else all that the sensors looked for can have.
 * Pages may be left changed, also on failure: follow with survey_restore_pages().
 */
MUST_CHECK bool survey_take(struct board *board, struct survey *survey, struct error *error);

/* All but `kept`, which may be NULL. */
MUST_CHECK bool survey_restore_pages(struct survey *survey, const struct sighting *kept,
                                     struct error *error);

/* Whether it is a sensor, and the one that --sensor names if it names one. */
bool survey_wants(const struct survey *survey, const struct sighting *sighting);

/* NULL if there is none. */
const struct sighting *survey_first_with(const struct survey *survey, enum verdict verdict);

/* Sets the error that says why a survey gave no sensor. With no answer at all, CAUSE_NO_ANSWER. */
void survey_explain(const struct survey *survey, struct error *error);

/* The one sensor that the bench means, identified once and owned by the board. NULL on failure. */
struct sensor *board_sensor(struct board *board, struct error *error);

/* The same, but it is no failure to find none: `board->sensor` then stays NULL. */
MUST_CHECK bool board_try_sensor(struct board *board, struct survey *survey, struct error *error);

#endif
