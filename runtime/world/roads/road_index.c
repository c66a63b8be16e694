/* A bounding volume hierarchy (BVH) over short patches of road. The patches are sorted along a
 * Morton curve, which keeps neighbours together, and each node halves its range of them. */
#include "world/roads/road_index.h"

#define PATCH_LENGTH_M 8.0
#define PATCH_BULGE_M 0.1 /* how far a patch's edge may bend out of the box of its corners */

/* Roads that meet can miss each other by a millimetre or two, and must leave no crack. */
#define ON_ROAD_M 0.005

/* Where lanes overlap at one height, as in junctions, a paved one wins over a verge. */
#define VERGE_PENALTY_M 0.05

enum {
    MAX_SEARCH_STEPS = 30,
    MAX_TREE_DEPTH = 64
};

typedef struct MapBox {
    double west_m, south_m, east_m, north_m;
} MapBox;

typedef struct RoadPatch {
    const Roadway *road;
    const LaneSection *section;
    double from_m, to_m;
    MapBox box;
    uint64_t morton_code;
} RoadPatch;

/* With n patches, node i < n has the children 2i and 2i + 1, and node n + i stands for patch i.
 * The root is node 1. */
typedef struct PatchNode {
    MapBox box;
} PatchNode;

static MapBox box_union(MapBox a, MapBox b)
{
    return (MapBox){MIN(a.west_m, b.west_m), MIN(a.south_m, b.south_m), MAX(a.east_m, b.east_m),
                    MAX(a.north_m, b.north_m)};
}

static MapBox box_round(Vec3d point_m)
{
    double margin_m = 2 * PATCH_BULGE_M;
    return (MapBox){point_m.x - margin_m, point_m.y - margin_m, point_m.x + margin_m,
                    point_m.y + margin_m};
}

static double box_distance_squared(MapBox box, Vec3d point_m)
{
    return square(point_m.x - CLAMP(point_m.x, box.west_m, box.east_m)) +
           square(point_m.y - CLAMP(point_m.y, box.south_m, box.north_m));
}

static MapBox box_of_cut(const Roadway *road, const LaneSection *section, double s_m)
{
    RoadCut cut = road_cut_in(road, section, s_m);
    RoadSpan span = cut_span(&cut);
    return box_union(box_round(vec3d_along(cut.axes.origin_m, cut.axes.left, span.right_m)),
                     box_round(vec3d_along(cut.axes.origin_m, cut.axes.left, span.left_m)));
}

static bool add_patches(RoadIndex *index, const Roadway *road, const LaneSection *section,
                        Stations *stations)
{
    stations->count = 0;
    if (!section_stations(road, section, PATCH_BULGE_M, PATCH_LENGTH_M, stations)) {
        return false;
    }
    MapBox from = box_of_cut(road, section, section->s_m);
    for (size_t i = 1; i < stations->count; i++) {
        MapBox to = box_of_cut(road, section, stations->items[i]);
        RoadPatch patch = {road, section, stations->items[i - 1], stations->items[i],
                           box_union(from, to)};
        if (patch.to_m > patch.from_m && !LIST_PUSH(index->patches, patch)) {
            return false;
        }
        from = to;
    }
    return true;
}

/* Whole metres from far in the south-west, with a zero bit put after each bit. */
static uint64_t spread_bits(double coordinate_m)
{
    uint64_t bits = (uint64_t)fmin(fmax(coordinate_m + 0x1p31, 0), UINT32_MAX);
    bits = (bits | bits << 16) & 0x0000ffff0000ffff;
    bits = (bits | bits << 8) & 0x00ff00ff00ff00ff;
    bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0f;
    bits = (bits | bits << 2) & 0x3333333333333333;
    return (bits | bits << 1) & 0x5555555555555555;
}

static int compare_patches(const void *a, const void *b)
{
    uint64_t left = ((const RoadPatch *)a)->morton_code;
    uint64_t right = ((const RoadPatch *)b)->morton_code;
    return (left > right) - (left < right);
}

static const MapBox *box_of_node(const RoadIndex *index, size_t node)
{
    size_t count = index->patches.count;
    return node < count ? &index->nodes.items[node].box : &index->patches.items[node - count].box;
}

static bool build_tree(RoadIndex *index)
{
    size_t count = index->patches.count;
    if (count == 0) {
        return true;
    }
    for (size_t i = 0; i < count; i++) {
        RoadPatch *patch = &index->patches.items[i];
        patch->morton_code = spread_bits(patch->box.west_m) | spread_bits(patch->box.south_m) << 1;
    }
    qsort(index->patches.items, count, sizeof(RoadPatch), compare_patches);
    if (!LIST_RESERVE(index->nodes, count)) {
        return false;
    }
    index->nodes.count = count;
    for (size_t node = count - 1; node > 0; node--) {
        index->nodes.items[node].box =
            box_union(*box_of_node(index, 2 * node), *box_of_node(index, 2 * node + 1));
    }
    return true;
}

bool road_index_build(RoadIndex *index, const RoadNetwork *network, lid_error *error)
{
    *index = (RoadIndex){.network = network};
    Stations stations = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < network->roads.count; i++) {
        const Roadway *road = &network->roads.items[i];
        for (size_t j = 0; ok && j < road->sections.count; j++) {
            const LaneSection *section = &road->sections.items[j];
            ok = section->lanes.count < 2 || add_patches(index, road, section, &stations);
        }
    }
    free(stations.items);
    return (ok && build_tree(index)) || lid_fail_memory(error);
}

void road_index_free(RoadIndex *index)
{
    free(index->patches.items);
    free(index->nodes.items);
    *index = (RoadIndex){0};
}

/* Positive if the point lies ahead of the cut, as seen from above. */
static double ahead_of(const RoadCut *cut, Vec3d point_m)
{
    Vec3d offset_m = vec3d_sub(point_m, cut->axes.origin_m);
    return offset_m.x * cut->axes.left.y - offset_m.y * cut->axes.left.x;
}

/* The cut through the point, by the method of false position, or else the patch's nearer end. */
static RoadCut cut_through(const RoadPatch *patch, Vec3d point_m)
{
    RoadCut from = road_cut_in(patch->road, patch->section, patch->from_m);
    RoadCut to = road_cut_in(patch->road, patch->section, patch->to_m);
    double from_ahead_m = ahead_of(&from, point_m);
    double to_ahead_m = ahead_of(&to, point_m);
    for (int i = 0; i < MAX_SEARCH_STEPS && from_ahead_m * to_ahead_m < 0; i++) {
        double s_m = mix(from.s_m, to.s_m, from_ahead_m / (from_ahead_m - to_ahead_m));
        RoadCut cut = road_cut_in(patch->road, patch->section, s_m);
        double ahead_m = ahead_of(&cut, point_m);
        if (fabs(ahead_m) < 1e-6) {
            return cut;
        }
        if (ahead_m * from_ahead_m > 0) {
            from = cut;
            from_ahead_m = ahead_m;
        } else {
            to = cut;
            to_ahead_m = ahead_m;
        }
    }
    return fabs(from_ahead_m) < fabs(to_ahead_m) ? from : to;
}

static RoadHit nearest_on_patch(const RoadPatch *patch, Vec3d point_m)
{
    RoadCut cut = cut_through(patch, point_m);
    Vec3d across = {cut.axes.left.x, cut.axes.left.y, 0};
    double t_m = vec3d_dot(vec3d_sub(point_m, cut.axes.origin_m), across) /
                 fmax(vec3d_dot(across, across), 1e-12);
    RoadSpan span = cut_span(&cut);
    t_m = CLAMP(t_m, span.right_m, span.left_m);
    RoadHit hit = {patch->road, cut_lane_at(&cut, t_m), cut.s_m, t_m};
    hit.point_m = cut_lane_point(&cut, hit.lane, t_m);
    double distance_m = sqrt(square(hit.point_m.x - point_m.x) + square(hit.point_m.y - point_m.y));
    hit.distance_m = distance_m < ON_ROAD_M ? 0 : distance_m;
    return hit;
}

static double height_mismatch(const RoadHit *hit, double z_m)
{
    return fabs(hit->point_m.z - z_m) + (hit->lane->kind == LANE_NONE ? VERGE_PENALTY_M : 0);
}

static bool is_better(const RoadHit *hit, const RoadHit *best, double z_m)
{
    if (!best->road || hit->distance_m != best->distance_m) {
        return hit->distance_m <= best->distance_m;
    }
    return height_mismatch(hit, z_m) < height_mismatch(best, z_m);
}

static bool find_nearest(const RoadIndex *index, Vec3d point_m, double reach_m, RoadHit *hit)
{
    size_t count = index->patches.count;
    RoadHit best = {.distance_m = reach_m};
    size_t stack[MAX_TREE_DEPTH] = {1};
    size_t waiting = count > 0;
    while (waiting > 0) {
        size_t node = stack[--waiting];
        if (box_distance_squared(*box_of_node(index, node), point_m) > square(best.distance_m)) {
            continue;
        }
        if (node >= count) {
            RoadHit found = nearest_on_patch(&index->patches.items[node - count], point_m);
            best = is_better(&found, &best, point_m.z) ? found : best;
            continue;
        }
        /* The nearer child goes on top, since what it finds may rule out the other. */
        bool is_first_nearer = box_distance_squared(*box_of_node(index, 2 * node), point_m) <
                               box_distance_squared(*box_of_node(index, 2 * node + 1), point_m);
        stack[waiting++] = 2 * node + is_first_nearer;
        stack[waiting++] = 2 * node + !is_first_nearer;
    }
    *hit = best;
    return best.road != NULL;
}

bool road_index_surface(const RoadIndex *index, Vec3d near_m, RoadHit *hit)
{
    return find_nearest(index, near_m, 0, hit);
}

bool road_index_nearest(const RoadIndex *index, double x_m, double y_m, double reach_m,
                        RoadHit *hit)
{
    return find_nearest(index, (Vec3d){x_m, y_m, 0}, reach_m, hit);
}
