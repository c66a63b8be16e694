/* Half the sum of two beams, by which UN R123 judges a pair of adaptive lamps. */
#ifndef LID_MEAN_H
#define LID_MEAN_H

#include "photometry/distribution.h"

/* It has a node on every angle of either table, and reaches only as far as both do. */
bool distribution_mean(Distribution *mean, const Distribution *a, const Distribution *b,
                       lid_error *error);

#endif
