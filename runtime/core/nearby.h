/* Part of a beam, for weights that differ from a base beam's in few sources. A glare-free beam of
 * 25,600 pixels is the high beam less some hundreds, so adding only those is many times as fast. */
#ifndef LID_NEARBY_H
#define LID_NEARBY_H

#include "core/region.h"

typedef struct lid_nearby {
    const lid_cookies *cookies;
    size_t source_count;
    float *base_cd, *base_weights;
    uint32_t *first_patches; /* of each source, and the count of all at the end */
    lid_patch *changed;      /* room for the patches of the sources that differ */
    size_t most_changed;
} lid_nearby;

/* The base is dark at first. False when memory runs out; free it whatever this returns. */
bool lid_nearby_create(lid_nearby *nearby, const lid_grid *grid, const lid_cookies *cookies,
                       size_t source_count);
void lid_nearby_free(lid_nearby *nearby);

/* Both do their sums in `region`. The second gives the grid's candela, valid only within `box`. */
void lid_nearby_set_base(lid_nearby *nearby, lid_region *region, const float *weights);
const float *lid_nearby_combine(lid_nearby *nearby, lid_region *region, const float *weights,
                                NodeBox box);

#endif
