/* The heights of the land round a road network. See land_fit.c for the method. */
#ifndef LID_LAND_FIT_H
#define LID_LAND_FIT_H

#include "world/paving.h"

/* The finest spacing of the posts. A smaller one gives the land more detail, and more triangles. */
#define LAND_SPACING_M 4.0

typedef struct PostPlace {
    unsigned level;
    uint32_t east, north; /* in that level's spacings, from the south-west corner of the land */
} PostPlace;

typedef struct LandFit {
    double west_m, south_m;
    unsigned top_level; /* its one cell covers all the land */
    double mean_height_m;
    LIST_OF(struct Post) posts;
    uint32_t *slots; /* a hash table of indices in `posts`, plus 1 */
    size_t slot_count;
} LandFit;

/* Call land_fit_free whatever this returns. */
bool land_fit_build(LandFit *fit, const Paving *paving, lid_error *error);
void land_fit_free(LandFit *fit);

/* Moves a height that was interpolated from the coarser level towards this post's own height.
 * Returns false, and leaves it, if no road is near. */
bool land_fit_refine(const LandFit *fit, PostPlace place, double *height_m);

#endif
