/* --dimming and --bits: an exponent, or a measured table of current against flux. */
#ifndef LID_DIMMING_READ_H
#define LID_DIMMING_READ_H

#include "control/dimming.h"
#include "formats/base/options.h"
#include "formats/lamp/lamp.h"

typedef struct DimmingOptions {
    const char *curve; /* NULL for flux in proportion to the weight */
    int bits;
} DimmingOptions;

/* They continue the group before. */
void add_dimming_options(OptionSet *set, DimmingOptions *options);

/* The curve for this lamp's sources. Free it whatever this returns. */
bool dimming_open(Dimming *dimming, const DimmingOptions *options, Lamp *lamp, lid_error *error);
void dimming_free(Dimming *dimming);

#endif
