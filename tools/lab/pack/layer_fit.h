/* Fits the sources of one layer as cookies, so that their sums keep the beam's tolerance too. */
#ifndef LID_LAYER_FIT_H
#define LID_LAYER_FIT_H

#include "tools/lab/pack/beam_audit.h"

typedef struct FittedLayer {
    lid_cookies cookies; /* the texels are one run, with no padding after the last */
    size_t texel_count;
    BeamMiss miss; /* its share is above 1 if the sources' noise keeps a beam from the tolerance */
    lid_tolerance beam_tolerance;
} FittedLayer;

/* Call fitted_layer_free afterwards, whatever this returns. */
bool layer_fit(LampLayer layer, lid_tolerance tolerance, Workers workers, FittedLayer *fitted,
               lid_error *error);
void fitted_layer_free(FittedLayer *fitted);

void lamp_warn_of_noise(Lamp *lamp, const FittedLayer *fitted); /* if the fit missed */

#endif
