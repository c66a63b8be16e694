#include "world/world.h"

#include "world/built_in_road.h"
#include "world/land.h"
#include "world/replay.h"
#include "world/sight.h"
#include "world/traffic.h"

struct World {
    WorldPlan plan;
    Drive drive;
    RoadNetwork built_in;
    unsigned revision;
    Land *land;
    Path path;
    Way way;       /* without a log */
    Replay replay; /* with one */
};

static bool lay_built_in_road(World *world, const Drive *drive, lid_error *error)
{
    RoadNetwork network = {0};
    if (!built_in_road_create(&network, drive, error)) {
        network_free(&network);
        return false;
    }
    network_free(&world->built_in);
    world->built_in = network;
    world->way = (Way){&world->built_in, NULL};
    world->revision++;
    return true;
}

static bool find_way(World *world, lid_error *error)
{
    const WorldPlan *plan = &world->plan;
    LanePlace place;
    world->way = (Way){plan->network, &world->path};
    return path_find_place(plan->network, plan->place, plan->route, &place, error) &&
           path_build(&world->path, plan->network, place, plan->route, error);
}

static bool build(World *world, lid_error *error)
{
    const WorldPlan *plan = &world->plan;
    bool ok = false;
    if (!plan->network) {
        ok = lay_built_in_road(world, &world->drive, error);
    } else if (plan->log || find_way(world, error)) {
        world->land = land_create(plan->network, error);
        ok = world->land != NULL;
    }
    return ok && (!plan->log || replay_create(&world->replay, plan, world->land, error));
}

World *world_create(const WorldPlan *plan, const Drive *drive, lid_error *error)
{
    World *world = calloc(1, sizeof *world);
    if (!world) {
        (void)lid_fail_memory(error);
        return NULL;
    }
    world->plan = *plan;
    world->drive = *drive;
    if (!build(world, error)) {
        world_destroy(world);
        return NULL;
    }
    return world;
}

void world_destroy(World *world)
{
    if (world) {
        replay_free(&world->replay);
        path_free(&world->path);
        land_destroy(world->land);
        network_free(&world->built_in);
        free(world);
    }
}

bool world_set_drive(World *world, const Drive *drive, lid_error *error)
{
    bool is_same_road = drive_curvature_per_m(drive) == drive_curvature_per_m(&world->drive) &&
                        drive->is_left_hand == world->drive.is_left_hand;
    if (world_is_built_in(world) && !is_same_road && !lay_built_in_road(world, drive, error)) {
        return false;
    }
    world->drive = *drive;
    return true;
}

static void follow_way(const World *world, WorldState *state)
{
    const Way *way = &world->way;
    state->travelled_m = fmin(world->drive.speed_m_s * state->time_s, way_end_m(way));
    state->curvature_per_m = way_curvature_per_m(way, state->travelled_m);
    state->is_left_hand = way_is_left_hand(way, 0);
    way_at(way, state->travelled_m, &state->car);
    traffic_add(state, way, &world->drive);
}

void world_state_approach(WorldState *state, const Approach *approach)
{
    state->travelled_m = approach_travelled_m(approach, state->time_s);
    state->curvature_per_m = approach->curvature_per_m;
    state->is_left_hand = false;
    state->car = approach_lane_pose(approach, state->travelled_m);
    state->vehicles[0] = approach_vehicle(approach, state->travelled_m);
    state->vehicle_count = 1;
}

const TestTrack *world_test_track(const World *world)
{
    return world ? world->plan.track : NULL;
}

void world_at(const World *world, double time_s, WorldState *state)
{
    state->world = world;
    state->time_s = time_s;
    state->nod_deg = drive_nod_deg(&world->drive, time_s);
    state->tilt_deg = 0;
    state->vehicle_count = 0;
    if (world->plan.log) {
        state->is_left_hand = world->drive.is_left_hand || world->replay.is_left_hand;
        replay_fill(&world->replay, state);
    } else if (world->plan.track) {
        world_state_approach(state, &world->plan.track->approach);
    } else {
        follow_way(world, state);
    }
}

bool world_is_moving(const World *world)
{
    const Drive *drive = &world->drive;
    return world->plan.log || drive->speed_m_s > 0 || drive->traffic != TRAFFIC_NONE ||
           drive->pitch_deg > 0;
}

double world_end_s(const World *world)
{
    if (world->plan.log) {
        return replay_end_s(&world->replay);
    }
    if (world->plan.track) {
        return approach_end_s(&world->plan.track->approach);
    }
    return world->drive.speed_m_s > 0 ? way_end_m(&world->way) / world->drive.speed_m_s : INFINITY;
}

bool world_has_opposite_lane(const World *world)
{
    return world->way.network && way_has_opposite(&world->way);
}

bool world_hides(const World *world, Vec3d from_m, Vec3d to_m)
{
    return sight_is_blocked(world->land, from_m, to_m);
}

bool world_way_ahead(const WorldState *state, double ahead_m, WorldPose *pose)
{
    const World *world = state->world;
    double distance_m = state->travelled_m + ahead_m;
    return world->plan.log ? replay_way_at(&world->replay, distance_m, pose)
                           : way_at(&world->way, distance_m, pose);
}

const RoadNetwork *world_network(const World *world)
{
    return world_is_built_in(world) ? &world->built_in : world->plan.network;
}

const Land *world_land(const World *world)
{
    return world->land;
}

const char *world_log_path(const World *world)
{
    return world->plan.log ? world->plan.log->path : NULL;
}

double world_share_on_road(const World *world)
{
    return world->replay.share_on_road;
}

double world_log_start_s(const World *world)
{
    return world->replay.start_s;
}

unsigned world_revision(const World *world)
{
    return world->revision;
}

bool world_is_built_in(const World *world)
{
    return !world->plan.network;
}
