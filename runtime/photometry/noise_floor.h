/* How noisy the dark parts of a scan are. */
#ifndef LID_NOISE_FLOOR_H
#define LID_NOISE_FLOOR_H

#include "photometry/distribution.h"

/* A bound that the noise seldom passes, among the readings below `dark_cd`. It is near 0 for a
 * smooth table, such as a simulated one, and 0 for a table with few such readings. */
float noise_floor_cd(const Distribution *table, float dark_cd);

#endif
