#include "scene/builders/base/along.h"

#include "base/maths.h"

Repeat repeat_between(double first_m, double period_m, double from_m, double to_m)
{
    return (Repeat){first_m, period_m, to_m,
                    .number = (long)ceil((from_m - first_m) / period_m) - 1};
}

bool repeat_next(Repeat *repeat)
{
    repeat->number++;
    repeat->at_m = repeat->first_m + (double)repeat->number * repeat->period_m;
    return repeat->at_m <= repeat->end_m;
}

double site_lap_m(const Site *site)
{
    const World *world = site->state->world;
    double curvature_per_m =
        world_is_built_in(world)
            ? world_network(world)->roads.items[0].curves.items[0].curvature_per_m
            : 0;
    return curvature_per_m != 0 ? 2 * PI / fabs(curvature_per_m) : INFINITY;
}

static void widen_to_lanes(PlaceAlong *place, const RoadHit *hit)
{
    RoadCut cut = road_cut(hit->road, hit->s_m);
    double direction = vec3d_dot(cut.axes.forward, place->pose.forward) < 0 ? -1 : 1;
    place->is_in_junction = hit->road->is_in_junction;
    for (size_t i = 0; i < cut.section->lanes.count; i++) {
        const Lane *lane = &cut.section->lanes.items[i];
        if (lane->kind == LANE_DRIVING && lane->id != 0) {
            LaneEdges edges = cut_lane_edges(&cut, lane);
            double inner_m = direction * (edges.inner_m - hit->t_m);
            double outer_m = direction * (edges.outer_m - hit->t_m);
            place->right_m = fmin(place->right_m, fmin(inner_m, outer_m));
            place->left_m = fmax(place->left_m, fmax(inner_m, outer_m));
        }
    }
}

bool site_place_along(const Site *site, const RoadIndex *index, double at_m, PlaceAlong *place)
{
    const WorldState *state = site->state;
    *place = (PlaceAlong){0};
    if (!world_way_ahead(state, at_m - state->travelled_m, &place->pose)) {
        return false;
    }
    RoadHit hit;
    if (!world_is_built_in(state->world) && road_index_surface(index, place->pose.origin_m, &hit)) {
        widen_to_lanes(place, &hit);
    } else {
        place->right_m = state->is_left_hand ? -LEFT_EDGE_M : RIGHT_EDGE_M;
        place->left_m = state->is_left_hand ? -RIGHT_EDGE_M : LEFT_EDGE_M;
    }
    return true;
}
