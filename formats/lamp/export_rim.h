/* The rim of a scan, in a table that was resampled to other angles. Light ends abruptly there, and
 * a table can only ramp from node to node, which would dim measurements just inside the rim. */
#ifndef LID_EXPORT_RIM_H
#define LID_EXPORT_RIM_H

#include "photometry/distribution.h"

typedef struct RimLoss {
    Angles at;
    double table_cd, beam_cd;
} RimLoss;

/* `table` was resampled from `beam`. This adds closely spaced nodes along each side of the beam's
 * rim that runs nearly parallel to the table's axes, as it does after aiming. `loss` gets the worst
 * error that is left on the rim. */
bool rim_sharpen(Distribution *table, const Distribution *beam, RimLoss *loss, lid_error *error);

#endif
