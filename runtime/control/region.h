/* The combiner for a small part of the grid, at a cost that follows that part. */
#ifndef LID_REGION_H
#define LID_REGION_H

#include "core/kernels.h"
#include "core/nodes.h"

typedef struct lid_region {
    lid_plane levels[LID_MAX_LEVELS]; /* whole, but valid only where the last sum went */
    float *row;
} lid_region;

/* False when memory runs out. Free the region whatever this returns. */
bool lid_region_create(lid_region *region, const lid_grid *grid, uint32_t level_count);
void lid_region_free(lid_region *region);

/* Leaves the beam within `box` in levels[0]. `cookies` may list just some of the lamp's patches.
 * With no weights, all are 1. */
void lid_region_combine(lid_region *region, const lid_cookies *cookies, const float *weights,
                        NodeBox box);

/* A beam that leaves out the imagers, as a region does. */
static inline lid_beam *lid_beam_of_cookies(const lid_lamp *lamp)
{
    return lid_beam_create_with(lid_lamp_grid(lamp), lid_lamp_cookies(lamp), lid_kernels_best());
}

float lid_largest(const float *cd, size_t count); /* at least 0 */

/* The highest of a table on a grid, within a window. */
double lid_table_most_cd(const lid_grid *grid, const float *table_cd, Window window);

#endif
