/* Heights for the land, on square lattices whose spacing doubles from one level to the next. Only
 * the posts near a road are kept, so memory grows with the roads' length, not with the map's area.
 *
 * The finest posts lie below the paving. The rest is filled in by the pull-push method of Gortler
 * and others, "The Lumigraph" (1996): each coarser post is a mean of the finer ones around it. */
#ifndef LID_LAND_FIT_H
#define LID_LAND_FIT_H

#include "world/paving.h"

/* A trade of the land's detail against the number of its triangles. */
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

/* Moves a height that was interpolated on the coarser level towards what the roads ask for there.
 * Returns false, and leaves it, if no road is near. */
bool land_fit_refine(const LandFit *fit, PostPlace place, double *height_m);

#endif
