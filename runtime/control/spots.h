/* Where each source of a lamp shines. */
#ifndef LID_SPOTS_H
#define LID_SPOTS_H

#include "base/error.h"
#include "base/window.h"

typedef struct Spot {
    Window core; /* the bounding box of all that has at least half the peak intensity */
    /* For a pixel, the core with its blurred edge. For a larger source, just the core. */
    Window skirt;
    Angles middle;
    float peak_cd, flux_lm;
} Spot;

/* Returns a Spot for each source, for the caller to free; NULL on failure. */
Spot *lid_spots_find(const lid_lamp *lamp, lid_error *error);

/* A box round all the nodes of a table that have at least `least_cd`. There must be one. */
Window lid_bright_window(const float *cd, const lid_grid *grid, float least_cd);

#endif
