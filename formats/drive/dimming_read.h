/* --dimming and --bits: an exponent, or a measured table of current against flux. */
#ifndef LID_DIMMING_READ_H
#define LID_DIMMING_READ_H

#include "formats/base/options.h"
#include "formats/lamp/beam.h"

typedef struct DimmingOptions {
    const char *curve; /* NULL for flux in proportion to the weight */
    int bits;
} DimmingOptions;

/* Adds the options under the help's previous heading. */
void add_dimming_options(OptionSet *set, DimmingOptions *options);

/* Gives the beam the curve that the options ask for. With none, it keeps its own. */
bool beam_read_dimming(LabBeam *beam, const DimmingOptions *options, lid_error *error);

#endif
