/* A bounding volume hierarchy (BVH) over what casts shadows in a scene, for shadow rays on the CPU.
 */
#ifndef LID_BVH_H
#define LID_BVH_H

#include "scene/scene.h"

typedef struct Triangle {
    vec3s corners_m[3];
    float sort_key;
} Triangle;

/* Nodes are stored in depth-first order, so traversal needs no stack. A ray that hits a node's
 * box goes on to the next node, and one that misses it jumps to `miss_link`. */
typedef struct BvhNode {
    vec3s low_m, high_m;
    size_t first, count; /* its triangles */
    size_t miss_link;
} BvhNode;

typedef struct Bvh {
    Triangle *triangles;
    LIST_OF(BvhNode) nodes;
} Bvh;

/* Returns false when out of memory. Call bvh_free in either case. */
bool bvh_create(Bvh *bvh, const Scene *scene);
void bvh_free(Bvh *bvh);
/* Whether any triangle lies between the two points. */
bool bvh_is_occluded(const Bvh *bvh, vec3s from_m, vec3s to_m);

#endif
