/* Converts a beam to the angles of another goniometer type or orientation. */
#ifndef LID_REORIENT_H
#define LID_REORIENT_H

#include "photometry/distribution.h"

/* Copies the beam if it already has those axes. Otherwise it resamples adaptively: it starts with
 * steps of 5° and halves them where the error is too large, so a cut-off gets fine steps and the
 * rest does not. */
bool distribution_reorient(Distribution *table, const Distribution *beam, Geometry geometry,
                           Orientation orientation, lid_error *error);

/* The same light on all of the sphere, with a node at H = 0 and zeros just outside the window. */
bool distribution_on_sphere(Distribution *table, const Distribution *beam, lid_error *error);

/* The share of the flux that misses a cone of this full angle round the forward axis. */
double flux_outside_cone(const Distribution *beam, double cone_deg);

#endif
