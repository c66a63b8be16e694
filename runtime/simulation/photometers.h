/* What a rig's last weights do along the road: glare at the other drivers, and the reach. */
#ifndef LID_PHOTOMETERS_H
#define LID_PHOTOMETERS_H

#include "simulation/rig.h"

/* The log has these numbers. Mirrors follow in the order of VehicleLayout. */
typedef enum PhotometerPlace {
    PLACE_EYES,
    PLACE_LEFT_MIRROR,
    PLACE_RIGHT_MIRROR,
    PLACE_INSIDE_MIRROR,
    PLACE_FIXTURE, /* any photometer of a test track's fixture, which has no driver */
    PLACE_COUNT
} PhotometerPlace;

const char *photometer_place_name(PhotometerPlace place);

typedef struct GlareReading {
    double distance_m; /* from midway between our lamps; NaN for no reading */
    double lx;
    double limit_lx; /* of FMVSS 108; NaN at a distance that has none */
    bool is_oncoming;
    PhotometerPlace place;
    long vehicle;
    Vec3d place_m;
} GlareReading;

#define NO_GLARE_READING ((GlareReading){NAN, NAN, NAN})

typedef struct Glare {
    GlareReading nearest; /* at the eyes of the nearest driver ahead, or a fixture's first */
    GlareReading worst;   /* of all places that have a limit, the highest against that limit */
} Glare;

/* Every driver ahead has a photometer at the eyes, and one who drives our way at each mirror too.
 */
Glare photometers_read(Rig *rig, const WorldState *state);

enum {
    MOST_GLARE_READINGS = MAX_VEHICLES * (1 + MAX_VEHICLE_MIRRORS)
};

typedef struct GlareReadings {
    GlareReading items[MOST_GLARE_READINGS];
    size_t count;
} GlareReadings;

/* Each of those photometers, with its lux. */
void photometers_read_each(Rig *rig, const WorldState *state, GlareReadings *readings);

/* False for a reading with no limit. Any reading that has one is worse than one that has none. */
bool glare_is_worse(GlareReading reading, GlareReading than);

#define REACH_LEVEL_LX 3.0

/* How far along our lane the farthest place with REACH_LEVEL_LX is, at REACH_HEIGHT_M above it. The
 * state must have a world. NaN if the lane ends before the light does. */
double photometers_reach_m(Rig *rig, const WorldState *state);

#endif
