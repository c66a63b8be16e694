/* Fits all the sources of a lamp as cookies, so that their sums keep the beam's tolerance too. */
#ifndef LID_LAMP_FIT_H
#define LID_LAMP_FIT_H

#include "formats/base/parallel.h"
#include "formats/lamp/lamp.h"

typedef struct FittedLamp {
    lid_grid grid;
    lid_cookies cookies; /* the texels are one run, with no padding after the last */
    size_t texel_count;
} FittedLamp;

/* Adds a warning to the lamp if its noise keeps a beam from the tolerance. Call fitted_lamp_free
 * afterwards, whatever this returns. */
bool lamp_fit(Lamp *lamp, lid_tolerance tolerance, Workers workers, FittedLamp *fitted,
              lid_error *error);

/* The same on a given grid, which must span the sources. */
bool lamp_fit_on(Lamp *lamp, const lid_grid *grid, lid_tolerance tolerance, Workers workers,
                 FittedLamp *fitted, lid_error *error);
void fitted_lamp_free(FittedLamp *fitted);

#endif
