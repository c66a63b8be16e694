/* The roads, our car and the other road users, as poses over time. There are no meshes here, so a
 * drive can run with no picture.
 *
 *     World *world = world_create(&(WorldPlan){.network = network}, &drive, &error);
 *     WorldState state;
 *     world_at(world, time_s, &state);
 *
 * A state depends only on the plan, the drive and the time, so times may come in any order. */
#ifndef LID_WORLD_H
#define LID_WORLD_H

#include "world/approach.h"
#include "world/drive.h"
#include "world/roads/network.h"
#include "world/track.h"

struct Land;

/* What a world is made of. All of it must outlive the world, and any of it may be NULL. */
typedef struct WorldPlan {
    const RoadNetwork *network; /* NULL for the built-in road */
    const char *place;          /* "ROAD,LANE,S" */
    const char *route;          /* "ROAD,ROAD,..." */
    const DriveLog *log;        /* replayed in place of the drive's speed and traffic */
    const char *ego;            /* our name in the log; NULL for the first */
    const TestTrack *track;     /* on the built-in road, in place of its signs and the traffic */
} WorldPlan;

/* If there are more road users than this, a state holds only the nearest. Those from a log are
 * sorted with the nearest first. */
enum {
    MAX_VEHICLES = 32
};

typedef struct World World;

typedef struct WorldState {
    const World *world;
    double time_s;
    WorldPose car; /* ours: on the road midway between the lamps, and tilted with the surface */
    double travelled_m;
    double curvature_per_m; /* of our way, positive to the left */
    double nod_deg;         /* how far the suspension raises the lamps' aim */
    double tilt_deg; /* how far `car` itself points above the road, in a log that has a pitch */
    bool is_left_hand;
    Vehicle vehicles[MAX_VEHICLES];
    size_t vehicle_count;
} WorldState;

World *world_create(const WorldPlan *plan, const Drive *drive, lid_error *error);
void world_destroy(World *world);

/* Cheap if little has changed. On failure the world stays as it was. */
bool world_set_drive(World *world, const Drive *drive, lid_error *error);

void world_at(const World *world, double time_s, WorldState *state);

/* Puts our car and the one vehicle where they are at the state's time. */
void world_state_approach(WorldState *state, const Approach *approach);

const TestTrack *world_test_track(const World *world); /* or NULL; so may the world be */

bool world_is_moving(const World *world); /* whether the state can change with time */

/* When we reach the end of the log or of our route, and stop. INFINITY if we never do. */
double world_end_s(const World *world);

/* Whether any stretch of our route has a lane for oncoming traffic. */
bool world_has_opposite_lane(const World *world);

/* Whether the ground blocks the line between two points. */
bool world_hides(const World *world, Vec3d from_m, Vec3d to_m);

/* On the middle of our lane, `ahead_m` from our car, facing our way. False beyond its ends. */
bool world_way_ahead(const WorldState *state, double ahead_m, WorldPose *pose);

const RoadNetwork *world_network(const World *world);
const struct Land *world_land(const World *world); /* NULL for the built-in road */

/* Of a replayed log: the share of our track on a file's roads, and the log's time at our 0 s. */
double world_share_on_road(const World *world);

const char *world_log_path(const World *world); /* NULL with no log */
double world_log_start_s(const World *world);

/* Changes whenever the network and the land do, and what was built from them is out of date. */
unsigned world_revision(const World *world);

/* The built-in road is a network of one level road at z = 0, too long to build or index whole. Its
 * reference line is the middle of our lane. It starts at the origin, heading along x, and our car
 * is at s = travelled_m; it carries on backwards for s below 0. A curve is a circle that the road
 * runs round again and again. */
bool world_is_built_in(const World *world);

#endif
