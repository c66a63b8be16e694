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

/* A grid with a node on every measured angle, if the limits allow that. Otherwise the grid has
 * twice the resolution of the measurements, or as much as fits in a million nodes. */
lid_grid footprint_grid(Footprint footprint);

/* The driver's angles that resolve a table: its own if it is upright. A turned one gets its
 * footprint's grid, and more nodes where it is finer than that. */
typedef struct UprightNodes {
    Axis h, v;
} UprightNodes;

/* Uses only the table's angles, and not its values. False when memory runs out; free the nodes
 * whatever this returns. */
bool upright_nodes_find(UprightNodes *nodes, const Distribution *table);
void upright_nodes_free(UprightNodes *nodes);

#endif
