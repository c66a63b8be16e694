#include "world/sight.h"

#include "core/maths.h"
#include "world/land.h"

enum {
    LEAF_SLABS = 4, /* a common leaf size, not tuned */
    STACK_SIZE = 128
};

typedef struct Box {
    Vec3d low_m, high_m;
} Box;

typedef struct SlabEntry {
    const PavingPoint *first;
    size_t column_count;
    uint64_t order;
} SlabEntry;

/* The tree is complete: node n has the children 2n and 2n + 1, and the root is node 1. */
typedef struct SlabNode {
    Box box;
} SlabNode;

typedef struct Segment {
    Vec3d from_m, run_m;
    Vec3d inverse_run;
} Segment;

static const Box EMPTY_BOX = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};

static Box box_around(Box a, Box b)
{
    return (Box){
        {MIN(a.low_m.x, b.low_m.x), MIN(a.low_m.y, b.low_m.y), MIN(a.low_m.z, b.low_m.z)},
        {MAX(a.high_m.x, b.high_m.x), MAX(a.high_m.y, b.high_m.y), MAX(a.high_m.z, b.high_m.z)}};
}

/* The Morton code of a place, in metres. Slabs that are close in this order are close on the map.
 */
static uint64_t morton_code(Vec3d offset_m)
{
    const int64_t middle = INT64_C(1) << 26;
    uint64_t east = (uint64_t)((int64_t)offset_m.x + middle);
    uint64_t north = (uint64_t)((int64_t)offset_m.y + middle);
    uint64_t code = 0;
    for (unsigned bit = 0; bit < 27; bit++) {
        code |= (east >> bit & 1) << 2 * bit | (north >> bit & 1) << (2 * bit + 1);
    }
    return code;
}

static int compare_slabs(const void *a, const void *b)
{
    uint64_t left = ((const SlabEntry *)a)->order;
    uint64_t right = ((const SlabEntry *)b)->order;
    return (left > right) - (left < right);
}

static bool list_slabs(SlabTree *tree, const Paving *paving, const LaneGrid *grid)
{
    for (size_t row = 0; row + 1 < grid->row_count; row++) {
        for (size_t column = 0; column + 1 < grid->column_count; column++) {
            const PavingPoint *first = paving_point(paving, grid, row, column);
            uint64_t order = morton_code(vec3d_sub(first->place_m, paving->points.items->place_m));
            if (!LIST_PUSH(tree->slabs, (SlabEntry){first, grid->column_count, order})) {
                return false;
            }
        }
    }
    return true;
}

bool slab_tree_build(SlabTree *tree, const Paving *paving)
{
    *tree = (SlabTree){0};
    for (size_t i = 0; i < paving->grids.count; i++) {
        if (!list_slabs(tree, paving, &paving->grids.items[i])) {
            return false;
        }
    }
    if (tree->slabs.count > 0) {
        qsort(tree->slabs.items, tree->slabs.count, sizeof(SlabEntry), compare_slabs);
    }
    size_t leaves = 1;
    while (leaves * LEAF_SLABS < tree->slabs.count) {
        leaves *= 2;
    }
    for (size_t i = 0; i < 2 * leaves; i++) {
        if (!LIST_PUSH(tree->nodes, (SlabNode){EMPTY_BOX})) {
            return false;
        }
    }
    SlabNode *nodes = tree->nodes.items;
    for (size_t i = 0; i < tree->slabs.count; i++) {
        Slab slab = slab_from(tree->slabs.items[i].first, tree->slabs.items[i].column_count);
        Box *box = &nodes[leaves + i / LEAF_SLABS].box;
        for (int corner = 0; corner < 4; corner++) {
            *box = box_around(*box, (Box){slab.corners_m[corner], slab.corners_m[corner]});
        }
    }
    for (size_t i = leaves - 1; i > 0; i--) {
        nodes[i].box = box_around(nodes[2 * i].box, nodes[2 * i + 1].box);
    }
    return true;
}

void slab_tree_free(SlabTree *tree)
{
    free(tree->slabs.items);
    free(tree->nodes.items);
    *tree = (SlabTree){0};
}

/* Narrows the part of the segment that is in a box, as shares from 0 to 1, by one of its axes. */
static void clip(double low_m, double high_m, double inverse_run, double *enters, double *leaves)
{
    *enters = MAX(*enters, (inverse_run > 0 ? low_m : high_m) * inverse_run);
    *leaves = MIN(*leaves, (inverse_run > 0 ? high_m : low_m) * inverse_run);
}

static bool hits_box(const Segment *segment, Box box)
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
        if (!hits_box(segment, (Box){{square.west_m, square.south_m, -INFINITY},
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
