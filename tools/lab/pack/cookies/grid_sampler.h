/* Gives sources' values at the nodes of a layer's grid. Threads may share a sampler. */
#ifndef LID_GRID_SAMPLER_H
#define LID_GRID_SAMPLER_H

#include "base/nodes.h"
#include "photometry/distribution.h"

typedef LIST_OF(float) FloatList;
typedef struct GridSampler GridSampler;

GridSampler *grid_sampler_create(const lid_grid *grid, lid_error *error); /* NULL on failure */
void grid_sampler_destroy(GridSampler *sampler);                          /* NULL is allowed */

/* The source as an upright table on a region of the grid, which must not be empty. Do not free the
 * table: its angles are the sampler's, and its values are the source's own or lie in `memory`. */
bool grid_sample(GridSampler *sampler, const Distribution *source, NodeBox region,
                 FloatList *memory, Distribution *on_grid, lid_error *error);

#endif
