/* A table with fewer angles, for readers that take only so many. */
#ifndef LID_THIN_H
#define LID_THIN_H

#include "photometry/distribution.h"

typedef struct Thinning {
    size_t most_h, most_v;
    bool has_soft_rim; /* resampled, so the ramp at the scan's edge holds no detail to keep */
} Thinning;

/* Where a thinned table is furthest from the whole one, for the light that is there. */
typedef struct ThinningLoss {
    size_t dropped_angles;
    double whole_cd, thinned_cd;
    Angles at; /* as the driver sees it */
} ThinningLoss;

/* Drops the angles that interpolation restores best, until no more are left than asked. The rest
 * keep their values. An axis keeps its ends, and its multiples of 90°. */
bool distribution_thin(Distribution *table, Thinning thinning, ThinningLoss *loss,
                       lid_error *error);

#endif
