/* The downsampled targets for a cookie's coarse levels, chosen so that upsampling them approximates
 * the source. */
#ifndef LID_PYRAMID_H
#define LID_PYRAMID_H

#include "base/nodes.h"
#include "core/kernels.h"
#include "tools/lab/pack/cookies/grid_sampler.h"

typedef struct PyramidLevel {
    lid_plane target;
    lid_plane least; /* the source's least value under each node, which sets its tolerance */
} PyramidLevel;

/* The sides of the region that lie inside the grid. No light may spread beyond them. */
typedef struct InnerSides {
    bool left, right, bottom, top;
} InnerSides;

typedef struct PyramidShape {
    uint32_t level_count;
    InnerSides inner_sides;
    lid_tolerance tolerance;
    NodeBox hot_spot; /* nodes of the source to leave to level 0; may be empty */
} PyramidShape;

typedef struct Pyramid {
    PyramidLevel levels[LID_MAX_LEVELS]; /* level 0 is the source itself */
} Pyramid;

/* The coarse levels lie in `memory`, which grows as needed. False when it cannot. */
bool pyramid_build(Pyramid *pyramid, lid_plane source, const PyramidShape *shape,
                   FloatList *memory);

#endif
