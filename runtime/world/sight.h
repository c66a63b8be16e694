/* Lines of sight over the ground: the roads and the land. Objects and vehicles hide nothing. */
#ifndef LID_SIGHT_H
#define LID_SIGHT_H

#include "world/paving.h"

struct Land;

/* Whether the ground lies between the two points. NULL stands for the plane z = 0. */
bool sight_is_blocked(const struct Land *land, Vec3d from_m, Vec3d to_m);

/* A bounding volume hierarchy over a paving's slabs, which a Land keeps for sight_is_blocked. */
typedef struct SlabTree {
    LIST_OF(struct SlabEntry) slabs;
    LIST_OF(struct SlabNode) nodes;
} SlabTree;

/* Returns false when out of memory. Call slab_tree_free in either case. */
bool slab_tree_build(SlabTree *tree, const Paving *paving);
void slab_tree_free(SlabTree *tree);

#endif
