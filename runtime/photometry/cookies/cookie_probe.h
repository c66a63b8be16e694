/* The transpose of the combiner: what each single source contributes to a direction or an area. */
#ifndef LID_COOKIE_PROBE_H
#define LID_COOKIE_PROBE_H

#include "core/error.h"
#include "photometry/grid.h"

/* Sets cd[k] to source k's intensity in one direction, at full current. */
void cookies_at(const lid_lamp *lamp, Angles at, float *cd);

/* Sets sums[k] to the sum over the grid of cookie k times `plane`. False when out of memory. */
bool cookies_correlate(const lid_lamp *lamp, const float *plane, float *sums);

/* Where a source shines. */
typedef struct Spot {
    Window core; /* the bounding box of all that has at least half the peak intensity */
    Angles middle;
    float peak_cd, flux_lm;
} Spot;

/* Returns a Spot for each source, for the caller to free; NULL on failure. */
Spot *cookies_spots(const lid_lamp *lamp, lid_error *error);

#endif
