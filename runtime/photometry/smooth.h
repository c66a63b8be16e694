/* Smooths the noise of a ray-traced beam. */
#ifndef LID_SMOOTH_H
#define LID_SMOOTH_H

#include "photometry/distribution.h"

/* Blurs along the table's own H and V with a Gaussian of this full width at half maximum. The flux
 * stays the same, and so does an even field, up to the table's edges and on uneven angles too. */
bool distribution_smooth(Distribution *table, double width_deg, lid_error *error);

#endif
