#include "world/roads/lane_links.h"

/* Lanes with no link between them meet if their centres are this close: under half a lane. */
#define MEETING_GAP_M 1.0

/* A link to a lane that is further aside than this is ignored, and so is a lane change. It is about
 * three lanes. */
#define WIDEST_GAP_M 11.0

/* A lane that is opening runs askew, so its neighbours seem to start a little ahead or behind. */
#define ABREAST_M 2.0

/* A lane that narrows to less than this ends there, whatever its link says. */
#define CAR_WIDTH_M 1.8

WorldPose run_pose(const LaneRun *run, double s_m)
{
    WorldPose pose = road_lane_axes(run->road, run->section, run->lane, s_m);
    return run->is_forwards ? pose : world_pose_reversed(pose);
}

WorldPose run_entry(const LaneRun *run)
{
    return run_pose(run, run->is_forwards ? run->section->s_m : run->section->end_m);
}

WorldPose run_exit(const LaneRun *run)
{
    return run_pose(run, run->is_forwards ? run->section->end_m : run->section->s_m);
}

static bool goes_the_right_way(const LaneRun *run)
{
    bool is_with_traffic = lane_runs_forwards(run->road, run->lane) == run->is_forwards;
    return run->lane->is_two_way || is_with_traffic != run->is_against_traffic;
}

bool run_is_drivable(const LaneRun *run)
{
    return run->lane->kind == LANE_DRIVING && goes_the_right_way(run);
}

bool run_ends_road(const LaneRun *run)
{
    size_t index = (size_t)(run->section - run->road->sections.items);
    return index == (run->is_forwards ? run->road->sections.count - 1 : 0);
}

/* A search for what follows one run. */
typedef struct Search {
    const RoadNetwork *network;
    const LaneRun *from;
    WorldPose exit;
    NextRuns found;
} Search;

/* A run with no lane yet, that enters a road at one end. */
static LaneRun entering(const Search *search, size_t road_index, RoadEnd end)
{
    const Roadway *road = &search->network->roads.items[road_index];
    size_t section = end == ROAD_START ? 0 : road->sections.count - 1;
    return (LaneRun){road, &road->sections.items[section], NULL, end == ROAD_START,
                     search->from->is_against_traffic};
}

/* Infinite if the run faces the other way. */
static double gap_to(const Search *search, const LaneRun *run)
{
    WorldPose entry = run_entry(run);
    return vec3d_dot(entry.forward, search->exit.forward) > 0
               ? vec3d_distance(entry.origin_m, search->exit.origin_m)
               : INFINITY;
}

static void add(Search *search, LaneRun run)
{
    if (search->found.count < MAX_NEXT_RUNS) {
        search->found.items[search->found.count++] = run;
    }
}

static void add_linked_lane(Search *search, LaneRun run, int id)
{
    run.lane = id != 0 ? section_lane(run.section, id) : NULL;
    if (run.lane &&
        (run.lane->kind == LANE_DRIVING || run.lane->kind == search->from->lane->kind) &&
        goes_the_right_way(&run) && gap_to(search, &run) < WIDEST_GAP_M) {
        add(search, run);
    }
}

static bool ends_too_narrow(const LaneRun *run)
{
    const LaneSection *section = run->section;
    RoadCut cut = road_cut_in(run->road, section, run->is_forwards ? section->end_m : section->s_m);
    LaneEdges edges = cut_lane_edges(&cut, run->lane);
    return fabs(edges.outer_m - edges.inner_m) < CAR_WIDTH_M;
}

/* A lane change goes sideways, and never skips a stretch of road. */
static bool starts_abreast(const Search *search, const LaneRun *run)
{
    return fabs(world_pose_local_point(&search->exit, run_entry(run).origin_m).x) < ABREAST_M;
}

static void add_nearest_lane(Search *search, LaneRun run, double widest_gap_m)
{
    LaneRun best = {0};
    double best_cost_m = INFINITY;
    for (size_t i = 0; i < run.section->lanes.count; i++) {
        run.lane = &run.section->lanes.items[i];
        double gap_m = run_is_drivable(&run) ? gap_to(search, &run) : INFINITY;
        double cost_m =
            gap_m < widest_gap_m && ends_too_narrow(&run) ? gap_m + WIDEST_GAP_M : gap_m;
        if (gap_m < widest_gap_m && cost_m < best_cost_m && starts_abreast(search, &run)) {
            best = run;
            best_cost_m = cost_m;
        }
    }
    if (best.lane) {
        add(search, best);
    }
}

static void add_nearest_at_both_ends(Search *search, size_t road_index, double widest_gap_m)
{
    for (size_t i = 0; i < search->found.count; i++) {
        if (search->found.items[i].road == &search->network->roads.items[road_index]) {
            return;
        }
    }
    add_nearest_lane(search, entering(search, road_index, ROAD_START), widest_gap_m);
    add_nearest_lane(search, entering(search, road_index, ROAD_END), widest_gap_m);
}

static void follow_lane(Search *search, LaneRun next, double widest_gap_m)
{
    const Lane *lane = search->from->lane;
    add_linked_lane(search, next, search->from->is_forwards ? lane->successor : lane->predecessor);
    if (search->found.count == 0) {
        add_nearest_lane(search, next, widest_gap_m);
    }
}

static void follow_connections(Search *search, const Junction *junction)
{
    size_t road_index = (size_t)(search->from->road - search->network->roads.items);
    for (size_t i = 0; i < junction->connections.count; i++) {
        const Connection *way = &junction->connections.items[i];
        LaneRun next = entering(search, way->to_road, way->contact);
        if (way->from_road == road_index && way->from_lane == 0) {
            add_nearest_lane(search, next, MEETING_GAP_M);
        } else if (way->from_road == road_index && way->from_lane == search->from->lane->id) {
            add_linked_lane(search, next, way->to_lane);
        }
    }
}

/* A junction's connections are listed only for entering it, in the direction of the file's traffic.
 * To go the other way, we look for the lanes that meet this one. */
static void follow_meeting_lanes(Search *search, const Junction *junction, double widest_gap_m)
{
    for (size_t i = 0; i < junction->connections.count; i++) {
        add_nearest_at_both_ends(search, junction->connections.items[i].to_road, widest_gap_m);
        add_nearest_at_both_ends(search, junction->connections.items[i].from_road, widest_gap_m);
    }
}

static void follow_junction(Search *search, const Junction *junction, double widest_gap_m)
{
    follow_connections(search, junction);
    if (search->found.count == 0) {
        follow_meeting_lanes(search, junction, MEETING_GAP_M);
    }
    if (search->found.count == 0 && widest_gap_m > MEETING_GAP_M) {
        follow_meeting_lanes(search, junction, widest_gap_m);
    }
}

NextRuns runs_after(const RoadNetwork *network, const LaneRun *run, bool may_change_lane)
{
    Search search = {network, run, run_exit(run)};
    double widest_gap_m = may_change_lane ? WIDEST_GAP_M : MEETING_GAP_M;
    if (!run_ends_road(run)) {
        LaneRun next = *run;
        next.section += run->is_forwards ? 1 : -1;
        follow_lane(&search, next, widest_gap_m);
        return search.found;
    }
    RoadLink link = run->road->links[run->is_forwards ? ROAD_END : ROAD_START];
    if (link.kind == LINK_ROAD) {
        follow_lane(&search, entering(&search, link.index, link.contact), widest_gap_m);
    } else if (link.kind == LINK_JUNCTION) {
        follow_junction(&search, &network->junctions.items[link.index], widest_gap_m);
    }
    if (search.found.count == 0) {
        for (size_t i = 0; i < network->roads.count; i++) {
            add_nearest_at_both_ends(&search, i, MEETING_GAP_M);
        }
    }
    return search.found;
}
