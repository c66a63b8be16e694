/* Chooses where to cut a section, so that straight lines between the cuts follow its lanes. */
#include "world/roads/road.h"

/* A step in a file's surface can be halved for ever, so halving stops here. */
#define SHORTEST_STEP_M 0.1

typedef struct Search {
    const Roadway *road;
    const LaneSection *section;
    double tolerance_m;
} Search;

/* The outer edge of every lane at one s. */
typedef struct EdgeRow {
    double s_m;
    size_t count;
    Vec3d points_m[2 * MAX_LANES_PER_SIDE + 1];
} EdgeRow;

static void fill_row(const Search *search, double s_m, EdgeRow *row)
{
    RoadCut cut = road_cut_in(search->road, search->section, s_m);
    row->s_m = s_m;
    row->count = MIN(search->section->lanes.count, COUNT_OF(row->points_m));
    for (size_t i = 0; i < row->count; i++) {
        const Lane *lane = &search->section->lanes.items[i];
        row->points_m[i] = cut_lane_point(&cut, lane, cut_lane_edges(&cut, lane).outer_m);
    }
}

/* Checking the middle alone would take an S-bend for straight. */
static bool is_straight(const Search *search, const EdgeRow *from, const EdgeRow *to)
{
    static const double shares[] = {0.5, 0.2, 0.8};
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        EdgeRow row;
        fill_row(search, mix(from->s_m, to->s_m, shares[i]), &row);
        for (size_t edge = 0; edge < row.count; edge++) {
            Vec3d chord_m = vec3d_mix(from->points_m[edge], to->points_m[edge], shares[i]);
            if (vec3d_distance(chord_m, row.points_m[edge]) > search->tolerance_m) {
                return false;
            }
        }
    }
    return true;
}

/* Divides the rest of the way into the fewest equal steps that are no longer than `step_m`, and
 * returns where the first one ends. */
static double next_station(double from_m, double end_m, double step_m)
{
    double steps = ceil((end_m - from_m) / step_m - 1e-9);
    return steps > 1 ? from_m + (end_m - from_m) / steps : end_m;
}

bool section_stations(const Roadway *road, const LaneSection *section, double tolerance_m,
                      double longest_step_m, Stations *stations)
{
    Search search = {road, section, tolerance_m};
    EdgeRow rows[2];
    EdgeRow *from = &rows[0];
    EdgeRow *to = &rows[1];
    fill_row(&search, section->s_m, from);
    double step_m = fmin(longest_step_m, section->end_m - section->s_m);
    if (!LIST_PUSH(*stations, section->s_m)) {
        return false;
    }
    if (step_m <= 0) {
        return LIST_PUSH(*stations, section->end_m);
    }
    while (from->s_m < section->end_m) {
        fill_row(&search, next_station(from->s_m, section->end_m, step_m), to);
        if (step_m > SHORTEST_STEP_M && !is_straight(&search, from, to)) {
            step_m = (to->s_m - from->s_m) / 2;
            continue;
        }
        if (!LIST_PUSH(*stations, to->s_m)) {
            return false;
        }
        EdgeRow *reached = to;
        to = from;
        from = reached;
        step_m = fmin(1.5 * fmax(step_m, SHORTEST_STEP_M / 2), longest_step_m);
    }
    return true;
}
