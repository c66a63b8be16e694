/* Whether anything stands between two points, by a tree of nodes round a mesh's triangles. */
#ifndef LID_BVH_H
#define LID_BVH_H

#include "scene/mesh.h"

typedef struct Triangle {
    vec3s corners_m[3];
    float sort_key;
} Triangle;

/* Boxes are in depth-first order, so a ray that misses one goes on at its `after`. */
typedef struct BvhNode {
    vec3s low_m, high_m;
    size_t first, count; /* its triangles */
    size_t miss_link;
} BvhNode;

typedef struct Bvh {
    Triangle *triangles;
    LIST_OF(BvhNode) nodes;
} Bvh;

/* False when out of memory. Free it either way. */
bool bvh_create(Bvh *bvh, const Mesh *mesh);
void bvh_free(Bvh *bvh);
bool bvh_is_occluded(const Bvh *bvh, vec3s from_m, vec3s to_m);

#endif
