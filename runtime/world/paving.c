#include "world/paving.h"

#include "base/maths.h"

/* Our own choice, to keep the drawn surface well within 2 cm of the road's: how far a lane's edges
 * and the middle of a cell may lie from the truth. */
#define EDGE_TOLERANCE_M 0.006
#define MIDDLE_TOLERANCE_M 0.009
#define LONGEST_STEP_M 8.0
#define NARROWEST_LANE_M 0.001

enum {
    MAX_CELLS_ACROSS = 32
};

/* For each row a cut, and after it one that lies midway to the next row. */
typedef LIST_OF(RoadCut) Cuts;

static PavingPoint point_across(const RoadCut *cut, const Lane *lane, double share)
{
    LaneEdges edges = cut_lane_edges(cut, lane);
    double t_m = lane->id > 0 ? mix(edges.inner_m, edges.outer_m, share)
                              : mix(edges.outer_m, edges.inner_m, share);
    return (PavingPoint){cut_lane_point(cut, lane, t_m), cut->s_m, t_m};
}

static bool has_width(const Cuts *cuts, const Lane *lane)
{
    for (size_t i = 0; i < cuts->count; i++) {
        LaneEdges edges = cut_lane_edges(&cuts->items[i], lane);
        if (fabs(edges.outer_m - edges.inner_m) > NARROWEST_LANE_M) {
            return true;
        }
    }
    return false;
}

/* A cell misses the surface most in its middle, where the lane twists or is curved across. */
static bool follows_surface(const Cuts *cuts, const Lane *lane, size_t cells)
{
    double step = 1.0 / (double)cells;
    for (size_t i = 1; i < cuts->count; i += 2) {
        const RoadCut *middle = &cuts->items[i];
        for (size_t cell = 0; cell < cells; cell++) {
            double share = (double)cell * step;
            Vec3d drawn_m = vec3d_mix(point_across(middle - 1, lane, share).place_m,
                                      point_across(middle + 1, lane, share + step).place_m, 0.5);
            Vec3d miss_m = vec3d_sub(point_across(middle, lane, share + step / 2).place_m, drawn_m);
            Vec3d up = middle->axes.up;
            if (fabs(vec3d_dot(miss_m, up)) > MIDDLE_TOLERANCE_M * fabs(up.z)) {
                return false;
            }
        }
    }
    return true;
}

static bool add_lane(Paving *paving, const Cuts *cuts, const Lane *lane)
{
    size_t cells = 1;
    while (cells < MAX_CELLS_ACROSS && !follows_surface(cuts, lane, cells)) {
        cells *= 2;
    }
    LaneGrid grid = {.road = cuts->items[0].road,
                     .section = cuts->items[0].section,
                     .lane = lane,
                     .first_point = paving->points.count,
                     .row_count = (cuts->count + 1) / 2,
                     .column_count = cells + 1};
    if (!LIST_RESERVE(paving->points, grid.row_count * grid.column_count)) {
        return false;
    }
    for (size_t row = 0; row < grid.row_count; row++) {
        for (size_t column = 0; column <= cells; column++) {
            paving->points.items[paving->points.count++] =
                point_across(&cuts->items[2 * row], lane, (double)column / (double)cells);
        }
    }
    return LIST_PUSH(paving->grids, grid);
}

/* A new mark starts on a row, so that each cell has the same marks from end to end. */
static bool add_mark_stations(const LaneSection *section, Stations *stations)
{
    for (size_t i = 0; i < section->lanes.count; i++) {
        const Lane *lane = &section->lanes.items[i];
        for (size_t k = 0; k < lane->marks.count; k++) {
            double s_m = lane->marks.items[k].s_m;
            if (s_m > section->s_m && s_m < section->end_m && !LIST_PUSH(*stations, s_m)) {
                return false;
            }
        }
    }
    qsort(stations->items, stations->count, sizeof(double), compare_doubles);
    size_t kept = 1;
    for (size_t i = 1; i < stations->count; i++) {
        if (stations->items[i] > stations->items[kept - 1]) {
            stations->items[kept++] = stations->items[i];
        }
    }
    stations->count = kept;
    return true;
}

bool paving_add_section(Paving *paving, const Roadway *road, const LaneSection *section,
                        const Stations *stations)
{
    Cuts cuts = {0};
    bool ok = true;
    for (size_t i = 0; ok && i + 1 < 2 * stations->count; i++) {
        double s_m = (stations->items[i / 2] + stations->items[(i + 1) / 2]) / 2;
        ok = LIST_PUSH(cuts, road_cut_in(road, section, s_m));
    }
    for (size_t i = 0; ok && cuts.count > 1 && i < section->lanes.count; i++) {
        const Lane *lane = &section->lanes.items[i];
        ok = !has_width(&cuts, lane) || add_lane(paving, &cuts, lane);
    }
    free(cuts.items);
    return ok;
}

static bool add_section(Paving *paving, const Roadway *road, const LaneSection *section)
{
    Stations stations = {0};
    bool ok = section_stations(road, section, EDGE_TOLERANCE_M, LONGEST_STEP_M, &stations) &&
              add_mark_stations(section, &stations) &&
              paving_add_section(paving, road, section, &stations);
    free(stations.items);
    return ok;
}

bool paving_build(Paving *paving, const RoadNetwork *network)
{
    *paving = (Paving){0};
    for (size_t i = 0; i < network->roads.count; i++) {
        const Roadway *road = &network->roads.items[i];
        for (size_t k = 0; k < road->sections.count; k++) {
            const LaneSection *section = &road->sections.items[k];
            if (section->end_m > section->s_m && !add_section(paving, road, section)) {
                return false;
            }
        }
    }
    return true;
}

void paving_free(Paving *paving)
{
    free(paving->grids.items);
    free(paving->points.items);
    *paving = (Paving){0};
}
