/* Computes a box of a beam quickly, where the weights differ from those of a stored base beam in
 * few sources: it adds only the differences to the base. A glare-free beam of 25,600 pixels is the
 * high beam less some hundreds, so this is many times as fast as adding up all of them. */
#ifndef LID_NEARBY_H
#define LID_NEARBY_H

#include "core/region.h"

typedef struct lid_nearby {
    const lid_cookies *cookies;
    size_t source_count;
    float *base_cd, *base_weights;
    /* The index of each source's first patch, followed by the number of all patches. */
    uint32_t *first_patches;
    lid_patch *changed; /* room for the patches of the sources that differ */
    size_t most_changed;
} lid_nearby;

/* The base is dark at first. False when memory runs out; free it whatever this returns. */
bool lid_nearby_create(lid_nearby *nearby, const lid_grid *grid, const lid_cookies *cookies,
                       size_t source_count);
void lid_nearby_free(lid_nearby *nearby);

/* Both use `region` as scratch space. The second returns the candela of the whole grid, which are
 * valid only within `box`. */
void lid_nearby_set_base(lid_nearby *nearby, lid_region *region, const float *weights);
const float *lid_nearby_combine(lid_nearby *nearby, lid_region *region, const float *weights,
                                NodeBox box);

#endif
