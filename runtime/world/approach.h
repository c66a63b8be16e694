/* Our car drives along a flat line or circle toward one standing vehicle, as in a rating. The way
 * is that of the built-in road: it starts at the origin, heading along x. */
#ifndef LID_APPROACH_H
#define LID_APPROACH_H

#include "world/vehicle.h"

enum {
    MOST_PHOTOMETERS = 8
};

/* From the middle of the fixture's lane, as its own driver sees it. */
typedef struct Photometer {
    double left_m, up_m;
} Photometer;

typedef struct Photometers {
    Photometer items[MOST_PHOTOMETERS];
    size_t count;
} Photometers;

typedef struct Approach {
    VehicleKind kind;
    bool is_oncoming;
    double curvature_per_m;
    double left_m;  /* of the vehicle's middle, from our lane's */
    double start_m; /* from our lamps to its near face, along our lane, at time 0 */
    double speed_m_s;
} Approach;

/* An approach in which the vehicle is a test fixture, with photometers in place of a driver. */
typedef struct TestTrack {
    Approach approach;
    Photometers photometers;
    double farthest_m; /* beyond this, a photometer has no limit */
} TestTrack;

/* We stop short of the vehicle, once nothing more is measured. INFINITY if we stand. */
double approach_end_s(const Approach *approach);

double approach_travelled_m(const Approach *approach, double time_s);
WorldPose approach_lane_pose(const Approach *approach, double travelled_m);
Vehicle approach_vehicle(const Approach *approach, double travelled_m);

/* In the world. Photometers stand in the plane of the vehicle's near face. */
Vec3d approach_photometer(const Approach *approach, Photometer photometer);

#endif
