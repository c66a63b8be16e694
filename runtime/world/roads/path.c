#include "world/roads/path.h"

#include "world/roads/route.h"

#include <assert.h>

/* Between knots, s is taken as proportional to the distance. */
#define KNOT_TOLERANCE_M 0.02
#define KNOT_SPACING_M 10.0

/* A lane change takes about two seconds at country speed, and less if the path starts close by. */
#define LANE_CHANGE_M 50.0
#define SHORTEST_LANE_CHANGE_M 15.0
#define SMALLEST_LANE_CHANGE_M 0.05

/* A loop of lanes with no length is no loop. */
#define SHORTEST_LOOP_M 0.01

typedef struct PathKnot {
    double distance_m, s_m;
} PathKnot;

/* At joint_m the next lane's centre lies left_m aside. The path moves over from from_m to to_m. */
typedef struct LaneChange {
    double from_m, to_m, joint_m, left_m;
} LaneChange;

static LaneRun run_of(const PathLeg *leg)
{
    return (LaneRun){leg->road, leg->section, leg->lane, leg->is_forwards};
}

static Vec3d centre_at(const LaneRun *run, double s_m)
{
    RoadCut cut = road_cut_in(run->road, run->section, s_m);
    return cut_lane_point(&cut, run->lane, cut_lane_centre(&cut, run->lane));
}

/* Huygens' rule for an arc's length, from its chord and the chords of its halves. */
static double length_between(const LaneRun *run, double from_s_m, double to_s_m)
{
    Vec3d from = centre_at(run, from_s_m);
    Vec3d middle = centre_at(run, (from_s_m + to_s_m) / 2);
    Vec3d to = centre_at(run, to_s_m);
    double halves_m = vec3d_distance(from, middle) + vec3d_distance(middle, to);
    return halves_m + fmax(halves_m - vec3d_distance(from, to), 0) / 3;
}

static bool add_leg(Path *path, LaneRun run, Stations *stations)
{
    stations->count = 0;
    if (!section_stations(run.road, run.section, KNOT_TOLERANCE_M, KNOT_SPACING_M, stations) ||
        !LIST_RESERVE(path->knots, stations->count)) {
        return false;
    }
    PathLeg leg = {run.road,
                   run.section,
                   run.lane,
                   run.is_forwards,
                   .start_m = path->end_m,
                   .first_knot = path->knots.count,
                   .knot_count = stations->count};
    for (size_t i = 0; i < stations->count; i++) {
        double s_m = stations->items[run.is_forwards ? i : stations->count - 1 - i];
        if (i > 0) {
            path->end_m += length_between(&run, path->knots.items[path->knots.count - 1].s_m, s_m);
        }
        path->knots.items[path->knots.count++] = (PathKnot){path->end_m, s_m};
    }
    leg.end_m = path->end_m;
    return LIST_PUSH(path->legs, leg);
}

/* `behind` starts with the same run as `ahead`, and goes the other way. */
static bool add_legs(Path *path, const LaneChain *behind, const LaneChain *ahead)
{
    Stations stations = {0};
    bool ok = true;
    for (size_t i = behind->runs.count; ok && i > 1; i--) {
        LaneRun run = behind->runs.items[i - 1];
        run.is_forwards = !run.is_forwards;
        ok = add_leg(path, run, &stations);
    }
    for (size_t i = 0; ok && i < ahead->runs.count; i++) {
        ok = add_leg(path, ahead->runs.items[i], &stations);
    }
    free(stations.items);
    return ok;
}

static double share_between(double from, double to, double value)
{
    return from != to ? CLAMP((value - from) / (to - from), 0, 1) : 0;
}

static double distance_at(const Path *path, const PathLeg *leg, double s_m)
{
    assert(leg->knot_count >= 2);
    const PathKnot *knot = &path->knots.items[leg->first_knot];
    for (size_t i = 2; i < leg->knot_count && (knot[1].s_m < s_m) == leg->is_forwards; i++) {
        knot++;
    }
    return knot[0].distance_m +
           (knot[1].distance_m - knot[0].distance_m) * share_between(knot[0].s_m, knot[1].s_m, s_m);
}

static double s_at(const Path *path, const PathLeg *leg, double distance_m)
{
    const PathKnot *knots = &path->knots.items[leg->first_knot];
    const PathKnot *knot = &knots[last_or_first(
        count_begun(&knots->distance_m, leg->knot_count - 1, sizeof *knots, distance_m))];
    return mix(knot[0].s_m, knot[1].s_m,
               share_between(knot[0].distance_m, knot[1].distance_m, distance_m));
}

static void move_zero_to(Path *path, double zero_m)
{
    for (size_t i = 0; i < path->legs.count; i++) {
        path->legs.items[i].start_m -= zero_m;
        path->legs.items[i].end_m -= zero_m;
    }
    for (size_t i = 0; i < path->knots.count; i++) {
        path->knots.items[i].distance_m -= zero_m;
    }
    path->start_m -= zero_m;
    path->end_m -= zero_m;
}

static bool add_lane_change(Path *path, const PathLeg *from, const PathLeg *to, bool is_behind)
{
    LaneRun leaving = run_of(from);
    LaneRun entering = run_of(to);
    WorldPose exit = run_exit(&leaving);
    double left_m = world_pose_local_point(&exit, run_entry(&entering).origin_m).y;
    LaneChange change = {from->end_m - LANE_CHANGE_M, from->end_m, from->end_m, left_m};
    if (!is_behind && change.from_m < 0) {
        /* The path must start on the centre of the lane that was asked for. */
        change.from_m = 0;
        change.to_m = fmax(change.to_m, SHORTEST_LANE_CHANGE_M);
    }
    return fabs(left_m) < SMALLEST_LANE_CHANGE_M || LIST_PUSH(path->changes, change);
}

static bool lay_out(Path *path, const LaneChain *behind, const LaneChain *ahead, double start_s_m)
{
    if (!add_legs(path, behind, ahead)) {
        return false;
    }
    const PathLeg *legs = path->legs.items;
    assert(legs && path->knots.items); /* `ahead` has a run */
    size_t first = path->legs.count - ahead->runs.count;
    move_zero_to(path, distance_at(path, &legs[first], start_s_m));
    for (size_t i = 1; i < path->legs.count; i++) {
        if (!add_lane_change(path, &legs[i - 1], &legs[i], i <= first)) {
            return false;
        }
    }
    const PathLeg *loop_start = &legs[first + ahead->loop_start];
    if (!ahead->is_loop || path->end_m - loop_start->start_m < SHORTEST_LOOP_M) {
        return true;
    }
    path->loop_m = path->end_m - loop_start->start_m;
    path->is_ring = loop_start == legs;
    return add_lane_change(path, &legs[path->legs.count - 1], loop_start, false);
}

bool path_build(Path *path, const RoadNetwork *network, LanePlace place, const char *route,
                lid_error *error)
{
    *path = (Path){0};
    const LaneSection *section = road_section_at(place.road, place.s_m);
    const Lane *lane = section_lane(section, place.lane);
    if (!lane) {
        return lid_fail(error, NULL, 0, "there is no lane %d at s = %g", place.lane, place.s_m);
    }
    LaneRun first = {place.road, section, lane, lane_runs_forwards(place.road, lane)};
    LaneRun backwards = {place.road, section, lane, !first.is_forwards, true};
    LaneChain ahead = {0};
    LaneChain behind = {0};
    bool ok = route_follow(network, first, route, &ahead, error);
    bool is_ring = ahead.is_loop && ahead.loop_start == 0;
    ok = ok && (is_ring || route_follow(network, backwards, NULL, &behind, error)) &&
         (lay_out(path, &behind, &ahead, place.s_m) || lid_fail_memory(error));
    free(ahead.runs.items);
    free(behind.runs.items);
    return ok;
}

void path_free(Path *path)
{
    free(path->legs.items);
    free(path->knots.items);
    free(path->changes.items);
    *path = (Path){0};
}

bool path_covers(const Path *path, double distance_m)
{
    return (distance_m >= path->start_m || path->is_ring) &&
           (distance_m <= path->end_m || path->loop_m > 0);
}

static double distance_within(const Path *path, double distance_m)
{
    if ((path->loop_m > 0 && distance_m >= path->end_m) ||
        (path->is_ring && distance_m < path->start_m)) {
        distance_m -= path->loop_m * (floor((distance_m - path->end_m) / path->loop_m) + 1);
    }
    return CLAMP(distance_m, path->start_m, path->end_m);
}

/* How far left of its lane's centre the path is, and how fast that changes. */
typedef struct Swerve {
    double left_m, slope;
} Swerve;

static Swerve swerve_at(const Path *path, double distance_m)
{
    Swerve swerve = {0};
    for (size_t i = COUNT_BEGUN(path->changes, from_m, distance_m);
         i > 0 && path->changes.items[i - 1].to_m > distance_m; i--) {
        const LaneChange *change = &path->changes.items[i - 1];
        double x = share_between(change->from_m, change->to_m, distance_m);
        double smoothstep = x * x * (3 - 2 * x);
        swerve.left_m += change->left_m * (smoothstep - (distance_m >= change->joint_m ? 1 : 0));
        swerve.slope += change->left_m * 6 * x * (1 - x) / (change->to_m - change->from_m);
    }
    return swerve;
}

static PathPoint point_on(const LaneRun *run, double s_m, Swerve swerve)
{
    RoadCut cut = road_cut_in(run->road, run->section, s_m);
    PathPoint point = {run_pose(run, s_m),
                       {run->road, run->lane->id, s_m},
                       cut_lane_centre(&cut, run->lane),
                       run->is_forwards};
    if (swerve.left_m != 0) {
        WorldPose *axes = &point.axes;
        point.t_m += run->is_forwards ? swerve.left_m : -swerve.left_m;
        axes->origin_m = cut_point(&cut, point.t_m);
        axes->forward = vec3d_unit(vec3d_along(axes->forward, axes->left, swerve.slope));
        axes->left = vec3d_cross(axes->up, axes->forward);
    }
    return point;
}

static const PathLeg *leg_at(const Path *path, double distance_m)
{
    return &path->legs.items[INDEX_AT(path->legs, start_m, distance_m)];
}

PathPoint path_at(const Path *path, double distance_m)
{
    distance_m = distance_within(path, distance_m);
    const PathLeg *leg = leg_at(path, distance_m);
    LaneRun run = run_of(leg);
    return point_on(&run, s_at(path, leg, distance_m), swerve_at(path, distance_m));
}

/* The place in the driving lane that goes the given way and is nearest to the centre. A lane that
 * is still opening, as for a turn, counts only if there is no other. */
static bool innermost_lane_at(const Roadway *road, double s_m, bool is_forwards, PathPoint *point)
{
    const double full_width_m = 2.5;
    RoadCut cut = road_cut(road, s_m);
    LaneRun run = {road, cut.section, NULL, is_forwards};
    LaneRun best = run;
    int best_rank = INT32_MAX;
    for (size_t i = 0; i < cut.section->lanes.count; i++) {
        run.lane = &cut.section->lanes.items[i];
        if (run_is_drivable(&run) && !run.lane->is_two_way) {
            LaneEdges edges = cut_lane_edges(&cut, run.lane);
            bool is_narrow = fabs(edges.outer_m - edges.inner_m) < full_width_m;
            int rank = abs(run.lane->id) + (is_narrow ? MAX_LANES_PER_SIDE : 0);
            best = rank < best_rank ? run : best;
            best_rank = MIN(rank, best_rank);
        }
    }
    if (best.lane) {
        *point = point_on(&best, s_m, (Swerve){0});
    }
    return best.lane != NULL;
}

static bool is_same_road_end(RoadLink a, RoadLink b)
{
    return a.kind == LINK_ROAD && b.kind == LINK_ROAD && a.index == b.index &&
           a.contact == b.contact;
}

bool path_opposite_at(const Path *path, const RoadNetwork *network, double distance_m,
                      PathPoint *point)
{
    distance_m = distance_within(path, distance_m);
    const PathLeg *leg = leg_at(path, distance_m);
    const Roadway *road = leg->road;
    double s_m = s_at(path, leg, distance_m);
    if (innermost_lane_at(road, s_m, !leg->is_forwards, point)) {
        return true;
    }
    double share = share_between(0, road->length_m, s_m);
    for (size_t i = 0; road->is_in_junction && i < network->roads.count; i++) {
        const Roadway *other = &network->roads.items[i];
        bool is_parallel = is_same_road_end(road->links[ROAD_START], other->links[ROAD_START]) &&
                           is_same_road_end(road->links[ROAD_END], other->links[ROAD_END]);
        bool is_reverse = is_same_road_end(road->links[ROAD_START], other->links[ROAD_END]) &&
                          is_same_road_end(road->links[ROAD_END], other->links[ROAD_START]);
        if ((is_parallel || is_reverse) &&
            innermost_lane_at(other, other->length_m * (is_reverse ? 1 - share : share),
                              leg->is_forwards == is_reverse, point)) {
            return true;
        }
    }
    return false;
}
