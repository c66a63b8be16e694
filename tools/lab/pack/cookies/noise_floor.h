/* Estimates the noise in the dark parts of a scan. */
#ifndef LID_NOISE_FLOOR_H
#define LID_NOISE_FLOOR_H

#include "photometry/distribution.h"

/* An amplitude that the noise seldom exceeds, in the parts that are too dark for the relative
 * tolerance to cover it. It is near 0 for a smooth table, such as a simulated one, and 0 for a
 * table with few dark readings. */
float noise_floor_cd(const Distribution *table, lid_tolerance tolerance);

#endif
