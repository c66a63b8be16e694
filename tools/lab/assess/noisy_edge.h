/* The height of a cut-off in a noisy beam, such as one traced with few rays. */
#ifndef LID_NOISY_EDGE_H
#define LID_NOISY_EDGE_H

#include "photometry/distribution.h"

#define NOISY_EDGE_BAND_DEG 0.5 /* how far to each side the rows are averaged */

/* Searches the measured `rows`, of which there are at least two. Readings below `floor_cd`, which
 * is above 0, count as that. */
double noisy_edge_v_deg(const Distribution *beam, Axis rows, double h_deg, double floor_cd);

#endif
