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
    double low_beam_lx; /* what the low beam alone gives there, for `worst` and `excess` */
} GlareReading;

#define NO_GLARE_READING ((GlareReading){NAN, NAN, NAN, .low_beam_lx = NAN})

/* On a crest the low beam itself passes the limits, which no controller can help. So a reading is
 * in excess only if it is also over this many times the low beam's, as SAE J3069 is said to allow.
 */
#define EXCESS_FACTOR 1.25

/* How far a reading is over both its limit and that; 0 if it is not, and NaN if it has no limit. */
double glare_excess_lx(GlareReading reading);

/* By the ratio to what each is allowed. False for a reading that is not in excess. */
bool excess_is_worse(GlareReading reading, GlareReading than);

typedef struct Glare {
    GlareReading nearest; /* at the eyes of the nearest driver ahead, or a fixture's first */
    GlareReading worst;   /* of all places that have a limit, the highest against that limit */
    GlareReading excess;  /* the one that is furthest in excess, if any is */
} Glare;

#define NO_GLARE ((Glare){NO_GLARE_READING, NO_GLARE_READING, NO_GLARE_READING})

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
