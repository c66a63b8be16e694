/* The beam of some weights, which is quick to move to nearby weights: it adds only the sources that
 * have changed. From one cycle to the next, those are some tens of a lamp's 25,600 pixels.
 *
 * The sum is a pyramid, as in region.c, with each level holding only its own patches. So a change
 * costs what its patches do, and a look costs what its box does.
 *
 * In floats, each change would leave its rounding behind, and a long drive would drift. So the sums
 * are doubles, whose rounding a million changes do not bring to the size of a float's. */
#ifndef LID_NEARBY_H
#define LID_NEARBY_H

#include "core/region.h"

typedef struct lid_nearby {
    const lid_cookies *cookies;
    /* From the first source that has a patch to the last. The two arrays have a value for each. */
    size_t first_source, source_count;
    float *weights;
    uint32_t *first_patches; /* followed by the number of all patches */
    lid_exact_plane levels[LID_MAX_LEVELS];
} lid_nearby;

/* It is dark at first. False when memory runs out; free it whatever this returns. */
bool lid_nearby_create(lid_nearby *nearby, const lid_grid *grid, const lid_cookies *cookies);
void lid_nearby_free(lid_nearby *nearby);

/* `weights` are those of the whole lamp. */
void lid_nearby_move(lid_nearby *nearby, const float *weights);

/* Leaves the beam within `box` in the region's finest level. For `dimmed`, see lid_beam_show_base.
 */
void lid_nearby_show(const lid_nearby *nearby, const float *dimmed, lid_region *region,
                     NodeBox box);

#endif
