/* Half the sum of two beams, by which UN R123 judges a pair of adaptive lamps. */
#ifndef LID_MEAN_H
#define LID_MEAN_H

#include "photometry/distribution.h"

/* The mean has a node on every angle of either table, and spans only what both of them cover. */
bool distribution_mean(Distribution *mean, const Distribution *a, const Distribution *b,
                       lid_error *error);

#endif
