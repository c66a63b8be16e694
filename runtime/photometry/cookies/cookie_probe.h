/* The combiner run backward: not the beam that some weights give, but what each source gives. */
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
    Window core; /* round all that has half its peak or more */
    Angles middle;
    float peak_cd, flux_lm;
} Spot;

/* One a source, for the caller to free; NULL on failure. */
Spot *cookies_spots(const lid_lamp *lamp, lid_error *error);

#endif
