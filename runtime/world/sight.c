#include "world/sight.h"

#include "base/maths.h"
#include "world/land.h"

enum {
    STACK_SIZE = 128 /* more than either tree can need */
};

typedef struct Segment {
    Vec3d from_m, run_m;
    Vec3d inverse_run;
} Segment;

/* Narrows the part of the segment that is in a box, as shares from 0 to 1, by one of its axes. */
static void clip(double low_m, double high_m, double inverse_run, double *enters, double *leaves)
{
    *enters = MAX(*enters, (inverse_run > 0 ? low_m : high_m) * inverse_run);
    *leaves = MIN(*leaves, (inverse_run > 0 ? high_m : low_m) * inverse_run);
}

static bool hits_box(const Segment *segment, WorldBox box)
{
    Vec3d low_m = vec3d_sub(box.low_m, segment->from_m);
    Vec3d high_m = vec3d_sub(box.high_m, segment->from_m);
    double enters = 0;
    double leaves = 1;
    clip(low_m.x, high_m.x, segment->inverse_run.x, &enters, &leaves);
    clip(low_m.y, high_m.y, segment->inverse_run.y, &enters, &leaves);
    clip(low_m.z, high_m.z, segment->inverse_run.z, &enters, &leaves);
    return enters <= leaves + 1e-9;
}

/* The ray-triangle test of Möller and Trumbore (1997). The triangle is a little enlarged, so that
 * no line slips between two neighbours. */
static bool hits_triangle(const Segment *segment, Vec3d a_m, Vec3d b_m, Vec3d c_m)
{
    const double overlap = 1e-7;
    Vec3d to_b_m = vec3d_sub(b_m, a_m);
    Vec3d to_c_m = vec3d_sub(c_m, a_m);
    Vec3d start_m = vec3d_sub(segment->from_m, a_m);
    Vec3d p = vec3d_cross(segment->run_m, to_c_m);
    Vec3d q = vec3d_cross(start_m, to_b_m);
    double determinant = vec3d_dot(to_b_m, p);
    if (determinant == 0) {
        return false;
    }
    double u = vec3d_dot(start_m, p) / determinant;
    double v = vec3d_dot(segment->run_m, q) / determinant;
    double share = vec3d_dot(to_c_m, q) / determinant;
    return u >= -overlap && v >= -overlap && u + v <= 1 + overlap && share > 0 && share < 1;
}

static bool hits_slab(const Segment *segment, Slab slab)
{
    const Vec3d *corners = slab.corners_m;
    return hits_triangle(segment, corners[0], corners[1], corners[2]) ||
           hits_triangle(segment, corners[0], corners[2], corners[3]);
}

static bool hits_paving(const SlabTree *tree, const Segment *segment)
{
    size_t leaves = tree->nodes.count / 2;
    size_t stack[STACK_SIZE] = {1};
    for (size_t depth = 1; depth > 0;) {
        size_t node = stack[--depth];
        if (!hits_box(segment, tree->nodes.items[node].box)) {
            continue;
        }
        if (node < leaves) {
            stack[depth++] = 2 * node;
            stack[depth++] = 2 * node + 1;
            continue;
        }
        size_t first = (node - leaves) * LEAF_SLABS;
        for (size_t i = first; i < MIN(first + LEAF_SLABS, tree->slabs.count); i++) {
            const SlabEntry *entry = &tree->slabs.items[i];
            if (hits_slab(segment, slab_from(entry->first, entry->column_count))) {
                return true;
            }
        }
    }
    return false;
}

static bool hits_land(const Land *land, const Segment *segment)
{
    LandSquare stack[STACK_SIZE];
    stack[0] = land->root;
    for (size_t depth = 1; depth > 0;) {
        LandSquare square = stack[--depth];
        const LandNode *node = &land->nodes.items[square.node];
        double east_m = square.west_m + square.side_m;
        double north_m = square.south_m + square.side_m;
        if (!hits_box(segment, (WorldBox){{square.west_m, square.south_m, -INFINITY},
                                          {east_m, north_m, node->top_m}})) {
            continue;
        }
        for (unsigned quarter = 0; node->children && quarter < 4; quarter++) {
            stack[depth++] = land_quarter(land, square, quarter);
        }
        Slab leaf = {{{square.west_m, square.south_m, node->corners_m[0][0]},
                      {east_m, square.south_m, node->corners_m[0][1]},
                      {east_m, north_m, node->corners_m[1][1]},
                      {square.west_m, north_m, node->corners_m[1][0]}}};
        if (!node->children && hits_slab(segment, leaf)) {
            return true;
        }
    }
    return false;
}

/* Stays finite for a segment that runs along an axis. */
static double inverse_of(double run_m)
{
    return 1 / (fabs(run_m) > 1e-12 ? run_m : 1e-12);
}

bool sight_is_blocked(const Land *land, Vec3d from_m, Vec3d to_m)
{
    if (!land) {
        return from_m.z * to_m.z < 0;
    }
    Vec3d run_m = vec3d_sub(to_m, from_m);
    Segment segment = {
        from_m, run_m, {inverse_of(run_m.x), inverse_of(run_m.y), inverse_of(run_m.z)}};
    return hits_paving(&land->slabs, &segment) || hits_land(land, &segment);
}
