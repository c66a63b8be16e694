/* The camera between the world and a controller. It keeps no state: what it reports depends only on
 * its settings, the world and the time. */
#ifndef LID_SIMULATION_CAMERA_H
#define LID_SIMULATION_CAMERA_H

#include "control/lid_adb.h"
#include "simulation/rig_settings.h"
#include "world/world.h"

/* Where states come from. The camera asks for other times than the step's, but never for one below
 * 0. A state's `world` may be NULL: the ground is then flat, and there are no signs. */
typedef struct StateSource {
    void (*at)(const void *context, double time_s, WorldState *state);
    const void *context;
} StateSource;

StateSource states_of_world(const World *world);

/* What the camera sees at one moment. Vehicles come first, and then signs. */
typedef struct Sightings {
    double time_s; /* when they were seen */
    lid_object objects[LID_ADB_MOST_OBJECTS];
    long ids[LID_ADB_MOST_OBJECTS]; /* a vehicle's number, or -2 and below for a sign */
    size_t count;
} Sightings;

/* The newest sightings that have arrived at the time of `now`. With a NULL `states.at` they are of
 * `now` itself, with no delay and no rates. */
void camera_report(const RigSettings *settings, StateSource states, const WorldState *now,
                   Sightings *sightings);

/* What our car's own sensors tell, with no delay and no noise. */
typedef struct CarMotion {
    double speed_m_s;
    /* Of the body against the road under it, as level sensors at the axles give it, so 0 on an even
     * slope. Positive is nose down, as in ISO 8855 and in a log: a leveller turns up by this. */
    double pitch_deg;
    double yaw_rate_deg_s; /* positive to the left */
} CarMotion;

/* With a NULL `states.at`, the car stands. */
CarMotion car_motion(StateSource states, const WorldState *now);

/* A lamp's place and aim in the world. SIDE_COUNT gives the point midway between the two. */
WorldPose mounted_pose(const Mounting *mounting, const WorldState *state, Side side);

Angles angles_seen_from(const WorldPose *pose, Vec3d point_m);

/* Whether the ground lies between the two points. */
bool state_hides(const WorldState *state, Vec3d from_m, Vec3d to_m);

#endif
