/* The extent and resolution of sources, and the uniform grid that suits them all. */
#ifndef LID_FOOTPRINT_H
#define LID_FOOTPRINT_H

#include "photometry/distribution.h"

typedef struct Spacing {
    double least_step_deg;
    size_t even_count;      /* the nodes of an even axis that all sources share, or 0 */
    int64_t pitch_microdeg; /* every node is a multiple of this from the window's edge, or 0 */
} Spacing;

typedef struct Footprint {
    Window window; /* in the driver's angles; all the light is inside */
    bool upright;
    Spacing h, v;
} Footprint;

Window distribution_window(const Distribution *table);
Footprint footprint_of(const Distribution *table);
Footprint footprint_union(Footprint a, Footprint b);

/* A grid with a node on every measured angle where the limits allow it, and otherwise one with
 * twice the resolution of the measurements, or as near to that as a million nodes come. */
lid_grid footprint_grid(Footprint footprint);

#endif
