/* The CPU combiner: for a whole grid, or for a box of it at a cost that follows the box. */
#ifndef LID_REGION_H
#define LID_REGION_H

#include "base/nodes.h"
#include "core/kernels.h"

typedef struct lid_region {
    /* Each has its full size, but is valid only within the box of the last sum. */
    lid_plane levels[LID_MAX_LEVELS];
    float *row;
} lid_region;

/* False when memory runs out. Free the region whatever this returns. */
bool lid_region_create(lid_region *region, const lid_grid *grid, uint32_t level_count);
void lid_region_free(lid_region *region);

/* Leaves the beam in levels[0]. */
void lid_region_combine_whole(lid_region *region, const lid_cookies *cookies,
                              const lid_kernels *kernels, const float *weights);

/* Leaves the beam within `box` in levels[0]. `cookies` may list just some of the lamp's patches.
 * With no weights, all are 1. */
void lid_region_combine(lid_region *region, const lid_cookies *cookies, const float *weights,
                        NodeBox box);

/* The nodes of each level that a box of the beam is made from. An empty box has no levels. */
typedef struct lid_region_boxes {
    uint32_t count;
    NodeBox of[LID_MAX_LEVELS];
} lid_region_boxes;

lid_region_boxes lid_region_boxes_for(const lid_region *region, uint32_t level_count, NodeBox box);

/* Adds each patch to its own level, within that level's box, times its weight and `factor`. With no
 * weights, all are 1. */
void lid_region_add(lid_region *region, const lid_cookies *cookies, const float *weights,
                    float factor, const lid_region_boxes *boxes);

/* Given each level's own patches within its box, leaves the beam in levels[0]. */
void lid_region_enlarge(lid_region *region, const lid_region_boxes *boxes);

void lid_add_values(float *sums, const float *values, size_t count);
float lid_largest(const float *cd, size_t count); /* at least 0 */

#endif
