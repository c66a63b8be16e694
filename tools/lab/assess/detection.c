#include "tools/lab/assess/detection.h"

#include "base/maths.h"
#include "world/mounting.h"

/* The search comes nearer by a share of the distance, so its steps are even in angle. */
#define NEAREST_M 10.0
#define STEP_FACTOR 0.995

DetectionSettings detection_defaults(void)
{
    /* Drivers found grey cards reliably at this level (Erkan and others, Applied Sciences 13(5),
     * 2023). The oncoming car is our choice of a typical low beam. */
    return (DetectionSettings){.viewing = viewing_defaults(),
                               .needed_level = 13.35,
                               .reflectances = {DARK_CLOTHES, LIGHT_CLOTHES},
                               .oncoming = {50, 500}};
}

double detection_distance_m(DetectionRange range)
{
    return range.least_m == range.most_m ? range.least_m : NAN;
}

bool detection_has_no_upper_bound(DetectionRange range)
{
    return range.most_m == REACH_FARTHEST_M;
}

/* One pedestrian, whom our car approaches. */
typedef struct Encounter {
    const LampPair *pair;
    const DetectionSettings *settings;
    double left_m, reflectance;
    bool has_oncoming_car;
} Encounter;

typedef enum Sighting {
    SIGHTING_UNSEEN,
    SIGHTING_SEEN,
    SIGHTING_UNMEASURED
} Sighting;

/* A lamp's table, which notes whether it is read where it was not measured. */
typedef struct WatchedTable {
    const Distribution *table;
    bool was_overrun;
} WatchedTable;

static double watched_candela(void *context, Angles at)
{
    WatchedTable *watched = context;
    watched->was_overrun |= !distribution_covers(watched->table, at);
    return distribution_cd(watched->table, at);
}

static WorldPose level_pose(double ahead_m, double left_m, double up_m)
{
    return (WorldPose){{ahead_m, left_m, up_m}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
}

/* The driver looks at the pedestrian. */
static double oncoming_veil_cd_m2(const DetectionSettings *settings, const Legs *legs)
{
    WorldPose eyes = level_pose(legs->eyes_m.x, legs->eyes_m.y, legs->eyes_m.z);
    Angles gaze = angles_seen_from(&eyes, legs->target_m);
    VehicleLayout car = vehicle_layout(VEHICLE_CAR, vehicle_usual_size(VEHICLE_CAR), false);
    Dazzle dazzle = {0};
    for (size_t i = 0; i < car.lamp_count; i++) {
        Vec3d lamp_m = {settings->oncoming.first, LANE_WIDTH_M - car.headlamps_m[i].y,
                        car.headlamps_m[i].z};
        dazzle_add(&dazzle, driver_eye(settings->viewing.observer.age_years),
                   settings->oncoming.second / square(vec3d_distance(lamp_m, legs->eyes_m)),
                   angle_between_deg(angles_seen_from(&eyes, lamp_m), gaze));
    }
    return dazzle.veil_cd_m2;
}

static Sighting sighting_at(const Encounter *encounter, double ahead_m)
{
    const LampPair *pair = encounter->pair;
    const DetectionSettings *settings = encounter->settings;
    WorldPose feet = level_pose(ahead_m, encounter->left_m, 0);
    Legs legs = legs_at(&feet, encounter->reflectance, our_eyes_m(false), settings->viewing);
    for (Side side = 0; side < SIDE_COUNT; side++) {
        bool is_left = side == SIDE_LEFT;
        WorldPose lamp = level_pose(0, (is_left ? 0.5 : -0.5) * pair->spacing_m, pair->height_m);
        WatchedTable watched = {is_left ? pair->left : pair->right};
        DazzlingBeam beam = {watched_candela, &watched};
        legs_add_lamp(&legs, &lamp, beam);
        /* Light that is missing from the road would pass for contrast, so this is no safe side. */
        if (watched.was_overrun) {
            return SIGHTING_UNMEASURED;
        }
    }
    if (encounter->has_oncoming_car) {
        legs.stimulus.veil_cd_m2 = oncoming_veil_cd_m2(settings, &legs);
    }
    double level = visibility_level(legs.stimulus, settings->viewing.observer);
    return level >= settings->needed_level ? SIGHTING_SEEN : SIGHTING_UNSEEN;
}

/* The farthest place with the sighting of `near_m`, short of `far_m`. */
static double border_m(const Encounter *encounter, double near_m, double far_m)
{
    Sighting sighting = sighting_at(encounter, near_m);
    for (int round = 0; round < 16; round++) {
        double middle_m = (near_m + far_m) / 2;
        if (sighting_at(encounter, middle_m) == sighting) {
            near_m = middle_m;
        } else {
            far_m = middle_m;
        }
    }
    return near_m;
}

static DetectionRange approach(const Encounter *encounter)
{
    DetectionRange range = {0};
    double before_m = REACH_FARTHEST_M;
    double ahead_m = REACH_FARTHEST_M;
    while (ahead_m >= NEAREST_M && range.least_m == 0) {
        Sighting sighting = sighting_at(encounter, ahead_m);
        if (sighting != SIGHTING_UNSEEN && range.most_m == 0) {
            range.most_m = border_m(encounter, ahead_m, before_m);
        }
        if (sighting == SIGHTING_SEEN) {
            range.least_m = border_m(encounter, ahead_m, before_m);
        }
        before_m = ahead_m;
        ahead_m *= STEP_FACTOR;
    }
    return range;
}

Detection detection_measure(const LampPair *pair, const DetectionSettings *settings)
{
    static const double edges_m[SIDE_COUNT] = {LEFT_EDGE_M, RIGHT_EDGE_M};
    const double reflectances[CLOTHES_COUNT] = {settings->reflectances.first,
                                                settings->reflectances.second};
    Detection detection = {*settings};
    for (Side side = 0; side < SIDE_COUNT; side++) {
        for (Clothes clothes = 0; clothes < CLOTHES_COUNT; clothes++) {
            Encounter encounter = {pair, settings, edges_m[side], reflectances[clothes]};
            PedestrianDetection *pedestrian = &detection.pedestrians[side][clothes];
            pedestrian->reflectance = encounter.reflectance;
            pedestrian->alone = approach(&encounter);
            encounter.has_oncoming_car = true;
            pedestrian->in_glare = approach(&encounter);
        }
    }
    return detection;
}
