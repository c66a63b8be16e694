/* Where each source of a lamp shines. */
#ifndef LID_SPOTS_H
#define LID_SPOTS_H

#include "core/error.h"
#include "core/window.h"

typedef struct Spot {
    Window core; /* the bounding box of all that has at least half the peak intensity */
    /* For a pixel, the core with its blurred edge. For a larger source, just the core. */
    Window skirt;
    Angles middle;
    float peak_cd, flux_lm;
} Spot;

/* Returns a Spot for each source, for the caller to free; NULL on failure. */
Spot *lid_spots_find(const lid_lamp *lamp, lid_error *error);

/* The bounding box of all that has at least this share of the beam's peak intensity. */
Window lid_bright_window(const lid_beam *beam, const lid_grid *grid, float share);

#endif
