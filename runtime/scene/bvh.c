#include "scene/bvh.h"

#include "base/maths.h"

#include <assert.h>

enum {
    /* A common leaf size, not tuned. Median splits keep the depth near log2 of the count. */
    LEAF_TRIANGLES = 4,
    MAX_DEPTH = 64
};

static int compare_triangles(const void *a, const void *b)
{
    float left = ((const Triangle *)a)->sort_key;
    float right = ((const Triangle *)b)->sort_key;
    return (left > right) - (left < right);
}

static void fit_box(BvhNode *node, const Triangle *triangles)
{
    node->low_m = node->high_m = triangles[node->first].corners_m[0];
    for (size_t i = 0; i < 3 * node->count; i++) {
        vec3s corner_m = triangles[node->first + i / 3].corners_m[i % 3];
        node->low_m = glms_vec3_minv(node->low_m, corner_m);
        node->high_m = glms_vec3_maxv(node->high_m, corner_m);
    }
}

static void sort_along_longest_side(const BvhNode *node, Triangle *triangles)
{
    vec3s size_m = glms_vec3_sub(node->high_m, node->low_m);
    int axis = size_m.y > size_m.x;
    axis = size_m.z > size_m.raw[axis] ? 2 : axis;
    for (Triangle *triangle = triangles + node->first;
         triangle < triangles + node->first + node->count; triangle++) {
        triangle->sort_key = triangle->corners_m[0].raw[axis] + triangle->corners_m[1].raw[axis] +
                             triangle->corners_m[2].raw[axis];
    }
    qsort(triangles + node->first, node->count, sizeof *triangles, compare_triangles);
}

/* Level ground is never between two points that lie on or above it. */
static bool casts_shadows(const Instance *instance)
{
    return instance->part == PART_PROPS ||
           (instance->part == PART_GROUND && !mesh_is_level(instance->mesh));
}

/* Returns the number of triangles, and copies them unless `triangles` is NULL. */
static size_t collect_triangles(const Scene *scene, Triangle *triangles)
{
    size_t corners = 0;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        size_t count = casts_shadows(instance) ? instance->mesh->indices.count : 0;
        for (size_t k = 0; triangles && k < count; k++) {
            triangles[(corners + k) / 3].corners_m[k % 3] =
                pose_point(&instance->pose, mesh_corner(instance->mesh, k)->position_m);
        }
        corners += count;
    }
    return corners / 3;
}

bool bvh_create(Bvh *bvh, const Scene *scene)
{
    size_t count = collect_triangles(scene, NULL);
    *bvh = (Bvh){calloc(count + 1, sizeof(Triangle))};
    if (!bvh->triangles || !LIST_RESERVE(bvh->nodes, count + 1)) {
        return false;
    }
    collect_triangles(scene, bvh->triangles);
    BvhNode stack[MAX_DEPTH] = {{.count = count}};
    for (size_t depth = count > 0; depth > 0;) {
        BvhNode node = stack[--depth];
        fit_box(&node, bvh->triangles);
        bvh->nodes.items[bvh->nodes.count++] = node;
        if (node.count > LEAF_TRIANGLES) {
            assert(depth + 2 <= MAX_DEPTH);
            sort_along_longest_side(&node, bvh->triangles);
            stack[depth++] = (BvhNode){.first = node.first + node.count / 2,
                                       .count = node.count - node.count / 2};
            stack[depth++] = (BvhNode){.first = node.first, .count = node.count / 2};
        }
    }
    /* An inner node's first child is the next node, and that child's miss link is the second
     * child. The second child's miss link is also the parent's. */
    BvhNode *nodes = bvh->nodes.items;
    for (size_t i = bvh->nodes.count; i-- > 0;) {
        nodes[i].miss_link =
            nodes[i].count > LEAF_TRIANGLES ? nodes[nodes[i + 1].miss_link].miss_link : i + 1;
    }
    return true;
}

void bvh_free(Bvh *bvh)
{
    free(bvh->triangles);
    free(bvh->nodes.items);
    *bvh = (Bvh){0};
}

/* The slab test. Distances are fractions of the segment, from 0 to 1. */
static bool hits_box(const BvhNode *node, vec3s from_m, vec3s inverse_segment)
{
    float enters = 0;
    float leaves = 1;
    for (int axis = 0; axis < 3; axis++) {
        float low = (node->low_m.raw[axis] - from_m.raw[axis]) * inverse_segment.raw[axis];
        float high = (node->high_m.raw[axis] - from_m.raw[axis]) * inverse_segment.raw[axis];
        enters = MAX(enters, MIN(low, high));
        leaves = MIN(leaves, MAX(low, high));
    }
    return enters <= leaves;
}

/* The ray-triangle test of Möller and Trumbore (1997). */
static bool hits_triangle(const Triangle *triangle, vec3s from_m, vec3s segment_m)
{
    vec3s along_m = glms_vec3_sub(triangle->corners_m[1], triangle->corners_m[0]);
    vec3s across_m = glms_vec3_sub(triangle->corners_m[2], triangle->corners_m[0]);
    vec3s start_m = glms_vec3_sub(from_m, triangle->corners_m[0]);
    vec3s p = glms_vec3_cross(segment_m, across_m);
    vec3s q = glms_vec3_cross(start_m, along_m);
    float determinant = glms_vec3_dot(along_m, p);
    if (determinant == 0) {
        return false;
    }
    float u = glms_vec3_dot(start_m, p) / determinant;
    float v = glms_vec3_dot(segment_m, q) / determinant;
    float share = glms_vec3_dot(across_m, q) / determinant;
    return u >= 0 && v >= 0 && u + v <= 1 && share > 0 && share < 1;
}

bool bvh_is_occluded(const Bvh *bvh, vec3s from_m, vec3s to_m)
{
    vec3s segment_m = glms_vec3_sub(to_m, from_m);
    /* The tiny addend avoids a division by zero for a segment along an axis. */
    vec3s inverse_segment = glms_vec3_div(vector(1, 1, 1), glms_vec3_adds(segment_m, 1e-12f));
    for (size_t i = 0; i < bvh->nodes.count;) {
        const BvhNode *node = &bvh->nodes.items[i];
        bool hits = hits_box(node, from_m, inverse_segment);
        for (size_t k = 0; hits && node->count <= LEAF_TRIANGLES && k < node->count; k++) {
            if (hits_triangle(&bvh->triangles[node->first + k], from_m, segment_m)) {
                return true;
            }
        }
        i = hits ? i + 1 : node->miss_link;
    }
    return false;
}
