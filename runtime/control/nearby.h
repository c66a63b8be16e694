/* Part of a beam, for weights that differ from a base beam's in few sources. A glare-free beam of
 * 25,600 pixels is the high beam less some hundreds, so adding only those is many times as fast. */
#ifndef LID_NEARBY_H
#define LID_NEARBY_H

#include "control/region.h"

typedef struct lid_nearby {
    const lid_lamp *lamp;
    lid_region region;
    lid_beam *base;
    float *base_weights;
    uint32_t *first_patches; /* of each source, and the count of all at the end */
    lid_patch *changed;      /* room for the patches of the sources that differ */
    size_t most_changed;
} lid_nearby;

/* The base is dark at first. False when memory runs out; free it whatever this returns. */
bool lid_nearby_create(lid_nearby *nearby, const lid_lamp *lamp);
void lid_nearby_free(lid_nearby *nearby);

/* Costs a whole combine, unless the weights are those of the base already. */
void lid_nearby_set_base(lid_nearby *nearby, const float *weights);

/* Gives the grid's candela, which are valid only within `box`. */
const float *lid_nearby_combine(lid_nearby *nearby, const float *weights, NodeBox box);

#endif
