#include "world/roads/route.h"

#include <string.h>

enum {
    /* How many lanes of a junction are searched for a way through. */
    MAX_JUNCTION_RUNS = 256,
    MAX_CHAIN_RUNS = 100000
};

/* A sideways step of one metre counts as much as a turn of this many radians. */
#define TURN_PER_GAP_RAD_M 0.2

static const char *name_of(const Roadway *road)
{
    return road->id ? road->id : "";
}

const Roadway *route_find_road(const RoadNetwork *network, const char *name, size_t size,
                               lid_error *error)
{
    for (size_t i = 0; i < network->roads.count; i++) {
        const char *id = name_of(&network->roads.items[i]);
        if (strlen(id) == size && memcmp(id, name, size) == 0) {
            return &network->roads.items[i];
        }
    }
    lid_error_set(error, LID_ERROR_INPUT, NULL, 0,
                  "there is no road \"%.*s\"; the first is \"%.60s\"", (int)MIN(size, 60), name,
                  network->roads.count > 0 ? name_of(&network->roads.items[0]) : "");
    return NULL;
}

/* Follows a junction's road to its last section. */
static LaneRun through_junction_road(const RoadNetwork *network, LaneRun run)
{
    while (run.road->is_in_junction && !run_ends_road(&run)) {
        NextRuns next = runs_after(network, &run, true);
        if (next.count == 0) {
            break;
        }
        run = next.items[0];
    }
    return run;
}

/* How far a run turns away: through a junction, or in the first stretch of any other road. */
static double turn_into(const RoadNetwork *network, const WorldPose *from, const LaneRun *run)
{
    const double first_stretch_m = 50;
    WorldPose to;
    if (run->road->is_in_junction) {
        LaneRun last = through_junction_road(network, *run);
        to = run_exit(&last);
    } else {
        const LaneSection *section = run->section;
        to = run_pose(run, run->is_forwards ? fmin(section->s_m + first_stretch_m, section->end_m)
                                            : fmax(section->end_m - first_stretch_m, section->s_m));
    }
    double gap_m = vec3d_distance(from->origin_m, run_entry(run).origin_m);
    double cosine = vec3d_dot(from->forward, to.forward);
    return acos(CLAMP(cosine, -1, 1)) + TURN_PER_GAP_RAD_M * gap_m;
}

/* Whether a run is on the goal, or comes to it by junction roads alone. */
static bool leads_to(const RoadNetwork *network, LaneRun run, const Roadway *goal)
{
    LaneRun waiting[MAX_JUNCTION_RUNS];
    waiting[0] = run;
    size_t count = 1;
    for (size_t i = 0; i < count; i++) {
        if (waiting[i].road == goal) {
            return true;
        }
        if (waiting[i].road->is_in_junction) {
            NextRuns next = runs_after(network, &waiting[i], true);
            for (size_t j = 0; j < next.count && count < MAX_JUNCTION_RUNS; j++) {
                waiting[count++] = next.items[j];
            }
        }
    }
    return false;
}

typedef struct Choice {
    LaneRun run;
    double turn_rad;
} Choice;

/* Keeps the straightest of `next` that leads to the goal, if there is a goal. */
static void consider(const RoadNetwork *network, const LaneRun *from, const NextRuns *next,
                     const Roadway *goal, Choice *best)
{
    WorldPose exit = run_exit(from);
    for (size_t i = 0; i < next->count; i++) {
        if (!goal || leads_to(network, next->items[i], goal)) {
            double turn_rad = turn_into(network, &exit, &next->items[i]);
            if (!best->run.lane || turn_rad < best->turn_rad) {
                *best = (Choice){next->items[i], turn_rad};
            }
        }
    }
}

/* The result has no lane where the way ends. */
static LaneRun choose_next(const RoadNetwork *network, const LaneRun *from, const Roadway *goal)
{
    goal = run_ends_road(from) ? goal : NULL;
    Choice best = {0};
    NextRuns next = runs_after(network, from, true);
    consider(network, from, &next, goal, &best);
    if (best.run.lane || !goal) {
        return best.run;
    }
    /* The turn may be open only to another lane. */
    LaneRun beside = *from;
    for (size_t i = 0; i < from->section->lanes.count; i++) {
        beside.lane = &from->section->lanes.items[i];
        if (run_is_drivable(&beside)) {
            next = runs_after(network, &beside, false);
            consider(network, from, &next, goal, &best);
        }
    }
    return best.run;
}

static const LaneRun *last_of(const LaneChain *chain)
{
    return &chain->runs.items[chain->runs.count - 1];
}

static bool drive_to(const RoadNetwork *network, const Roadway *goal, LaneChain *chain,
                     lid_error *error)
{
    const LaneRun start = *last_of(chain);
    bool has_arrived = false;
    while (!has_arrived) {
        LaneRun next = choose_next(network, last_of(chain), goal);
        if (!next.lane || chain->runs.count >= MAX_CHAIN_RUNS) {
            return lid_fail(
                error, NULL, 0,
                "the route is broken: lane %d of road %.60s does not lead to road %.60s",
                start.lane->id, name_of(start.road), name_of(goal));
        }
        has_arrived = next.road == goal && run_ends_road(last_of(chain));
        if (!LIST_PUSH(chain->runs, next)) {
            return lid_fail_memory(error);
        }
    }
    return true;
}

/* From here on each choice depends on the lane alone, so a lane that comes again closes a loop. */
static bool drive_straight_on(const RoadNetwork *network, LaneChain *chain, lid_error *error)
{
    size_t first_free = chain->runs.count - 1;
    while (chain->runs.count < MAX_CHAIN_RUNS) {
        LaneRun next = choose_next(network, last_of(chain), NULL);
        if (!next.lane) {
            break;
        }
        for (size_t i = first_free; i < chain->runs.count; i++) {
            const LaneRun *earlier = &chain->runs.items[i];
            if (earlier->lane == next.lane && earlier->is_forwards == next.is_forwards) {
                chain->is_loop = true;
                chain->loop_start = i;
                return true;
            }
        }
        if (!LIST_PUSH(chain->runs, next)) {
            return lid_fail_memory(error);
        }
    }
    return true;
}

bool route_follow(const RoadNetwork *network, LaneRun first, const char *route, LaneChain *chain,
                  lid_error *error)
{
    *chain = (LaneChain){0};
    if (!LIST_PUSH(chain->runs, first)) {
        return lid_fail_memory(error);
    }
    for (const char *name = route; name;) {
        size_t size = strcspn(name, ",");
        const Roadway *goal = route_find_road(network, name, size, error);
        bool is_where_we_start = name == route && goal == first.road;
        if (!goal || (!is_where_we_start && !drive_to(network, goal, chain, error))) {
            return false;
        }
        name = name[size] == ',' ? name + size + 1 : NULL;
    }
    return drive_straight_on(network, chain, error);
}
