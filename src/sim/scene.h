/* What a board looks at: the user's picture, of which it keeps a copy, or else the chart. */
#ifndef SIM_SCENE_H
#define SIM_SCENE_H

#include "sim/chart.h"
#include "sim/home.h"

MUST_CHECK bool scene_import(const struct home *home, const char *path, struct error *error);
MUST_CHECK bool scene_remove(const struct home *home, struct error *error);

/* Changes whenever the scene does; 0 for the chart. */
uint64_t scene_edition(const struct home *home);

/* Fills a picture with a part of the scene. */
MUST_CHECK bool scene_draw(const struct home *home, const struct view *view,
                           struct picture *picture, struct error *error);

#endif
