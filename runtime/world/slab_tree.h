/* A bounding volume hierarchy over a paving's slabs, for lines of sight. */
#ifndef LID_SLAB_TREE_H
#define LID_SLAB_TREE_H

#include "world/paving.h"

enum {
    LEAF_SLABS = 4 /* a common leaf size, not tuned */
};

typedef struct WorldBox {
    Vec3d low_m, high_m;
} WorldBox;

typedef struct SlabEntry {
    const PavingPoint *first;
    size_t column_count;
    uint64_t order;
} SlabEntry;

/* The tree is complete: node n has the children 2n and 2n + 1, and the root is node 1. */
typedef struct SlabNode {
    WorldBox box;
} SlabNode;

typedef struct SlabTree {
    LIST_OF(SlabEntry) slabs; /* each leaf has the next LEAF_SLABS of them */
    LIST_OF(SlabNode) nodes;
} SlabTree;

/* Returns false when out of memory. Call slab_tree_free in either case. */
bool slab_tree_build(SlabTree *tree, const Paving *paving);
void slab_tree_free(SlabTree *tree);

#endif
