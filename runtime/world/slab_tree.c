#include "world/slab_tree.h"

#include "base/maths.h"

static const WorldBox EMPTY_BOX = {{INFINITY, INFINITY, INFINITY},
                                   {-INFINITY, -INFINITY, -INFINITY}};

static WorldBox box_around(WorldBox a, WorldBox b)
{
    return (WorldBox){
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
        WorldBox *box = &nodes[leaves + i / LEAF_SLABS].box;
        for (int corner = 0; corner < 4; corner++) {
            *box = box_around(*box, (WorldBox){slab.corners_m[corner], slab.corners_m[corner]});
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
