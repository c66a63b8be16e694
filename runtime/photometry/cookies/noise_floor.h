/* How noisy the dark parts of a scan are. */
#ifndef LID_NOISE_FLOOR_H
#define LID_NOISE_FLOOR_H

#include "photometry/distribution.h"

/* A bound that the noise seldom passes, where the tolerance's relative part does not cover it. It
 * is near 0 for a smooth table, such as a simulated one, and 0 for a table with few dark readings.
 */
float noise_floor_cd(const Distribution *table, lid_tolerance tolerance);

#endif
