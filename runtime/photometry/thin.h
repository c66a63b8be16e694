/* Decimation: reduces a table's number of angles, for programs that have a limit. */
#ifndef LID_THIN_H
#define LID_THIN_H

#include "photometry/distribution.h"

typedef struct Thinning {
    size_t most_h, most_v;
    bool has_soft_rim; /* resampled, so the ramp at the scan's edge holds no detail to keep */
} Thinning;

/* Where a thinned table has its largest error, relative to the local intensity. */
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
