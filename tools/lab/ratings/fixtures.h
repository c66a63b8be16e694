/* The standing vehicles that a rating drives toward, and their photometers. */
#ifndef LID_FIXTURES_H
#define LID_FIXTURES_H

#include "formats/base/options.h"
#include "simulation/rig.h"

enum {
    FIXTURE_KINDS = 3, /* VEHICLE_CAR, VEHICLE_TRUCK and VEHICLE_MOTORCYCLE */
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

typedef struct Fixtures {
    Photometers fronts[FIXTURE_KINDS], rears[FIXTURE_KINDS];
} Fixtures;

/* Each text is KIND:FACE:LEFT,UP, such as "car:rear:0.9,0.9". Those of one kind and face replace
 * its default photometers. */
bool fixtures_create(Fixtures *fixtures, TextList texts, lid_error *error);

/* Our car drives along a flat line or circle toward one standing vehicle. */
typedef struct Approach {
    VehicleKind kind;
    bool is_oncoming;
    double curvature_per_m;
    double left_m;  /* of the vehicle's middle, from our lane's */
    double start_m; /* from our lamps to its near face, along our lane, at time 0 */
    double speed_m_s;
} Approach;

StateSource approach_states(const Approach *approach);

/* In the world. Photometers stand in the plane of the vehicle's near face. */
Vec3d approach_photometer(const Approach *approach, Photometer photometer);

#endif
