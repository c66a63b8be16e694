#include "simulation/photometers.h"

#include "base/maths.h"
#include "simulation/glare.h"

/* The reach is looked for between these. 3 lx at the farther would take a million candela. */
#define NEAREST_REACH_M 8.0
#define FARTHEST_REACH_M 600.0

enum {

    REACH_PLACES = 64 /* so each is 7 % farther than the last */
};

const char *photometer_place_name(PhotometerPlace place)
{
    static const char *const names[PLACE_COUNT] = {"eyes", "left mirror", "right mirror",
                                                   "inside mirror", "photometer"};
    return names[place];
}

bool glare_is_worse(GlareReading reading, GlareReading than)
{
    return !isnan(reading.limit_lx) && !(reading.lx / reading.limit_lx <= than.lx / than.limit_lx);
}

static double allowed_lx(GlareReading reading)
{
    return fmax(reading.limit_lx, EXCESS_FACTOR * reading.low_beam_lx);
}

double glare_excess_lx(GlareReading reading)
{
    return isnan(reading.limit_lx) ? NAN : fmax(reading.lx - allowed_lx(reading), 0);
}

bool excess_is_worse(GlareReading reading, GlareReading than)
{
    return glare_excess_lx(reading) > 0 &&
           !(reading.lx / allowed_lx(reading) <= than.lx / allowed_lx(than));
}

static GlareReading *add_photometer(GlareReadings *all, const Vehicle *vehicle,
                                    PhotometerPlace place, Vec3d place_m, Vec3d lamps_m)
{
    GlareReading *reading = &all->items[all->count++];
    *reading = NO_GLARE_READING;
    reading->distance_m = vec3d_distance(lamps_m, place_m);
    reading->limit_lx = glare_limit_lx(reading->distance_m, vehicle->is_oncoming);
    reading->is_oncoming = vehicle->is_oncoming;
    reading->place = place;
    reading->vehicle = vehicle->number;
    reading->place_m = place_m;
    return reading;
}

static void add_driver(GlareReadings *all, const Vehicle *vehicle, Vec3d lamps_m)
{
    const VehicleLayout *layout = &vehicle->layout;
    size_t count = vehicle->is_oncoming ? 1 : 1 + layout->mirror_count;
    for (PhotometerPlace place = 0; place < count; place++) {
        Vec3d own_m =
            place == PLACE_EYES ? layout->eyes_m : layout->mirrors_m[place - PLACE_LEFT_MIRROR];
        add_photometer(all, vehicle, place, world_pose_point(&vehicle->pose, own_m), lamps_m);
    }
}

static void add_fixture(GlareReadings *all, const Vehicle *vehicle, const TestTrack *track,
                        Vec3d lamps_m)
{
    for (size_t i = 0; i < track->photometers.count; i++) {
        Vec3d place_m = approach_photometer(&track->approach, track->photometers.items[i]);
        GlareReading *reading = add_photometer(all, vehicle, PLACE_FIXTURE, place_m, lamps_m);
        reading->limit_lx = reading->distance_m > track->farthest_m ? NAN : reading->limit_lx;
    }
}

void photometers_read_each(Rig *rig, const WorldState *state, GlareReadings *readings)
{
    readings->count = 0;
    const TestTrack *track = world_test_track(state->world);
    Vec3d lamps_m = mounted_pose(&rig->settings->mounting, state, SIDE_COUNT).origin_m;
    for (size_t i = 0; i < state->vehicle_count; i++) {
        const Vehicle *vehicle = &state->vehicles[i];
        if (track) {
            add_fixture(readings, vehicle, track, lamps_m);
        } else if (vehicle->kind != VEHICLE_PEDESTRIAN && vehicle->ahead_m > 0) {
            add_driver(readings, vehicle, lamps_m);
        }
    }
    Vec3d places_m[MOST_GLARE_READINGS];
    double lx[MOST_GLARE_READINGS];
    for (size_t i = 0; i < readings->count; i++) {
        places_m[i] = readings->items[i].place_m;
    }
    rig_lux(rig, state, places_m, readings->count, lx);
    for (size_t i = 0; i < readings->count; i++) {
        readings->items[i].lx = lx[i];
    }
}

static bool is_hidden_from_lamps(const Rig *rig, const WorldState *state, Vec3d place_m)
{
    const Mounting *mounting = &rig->settings->mounting;
    return state_hides(state, mounted_pose(mounting, state, SIDE_LEFT).origin_m, place_m) &&
           state_hides(state, mounted_pose(mounting, state, SIDE_RIGHT).origin_m, place_m);
}

Glare photometers_read(Rig *rig, const WorldState *state)
{
    GlareReadings all;
    photometers_read_each(rig, state, &all);
    /* A driver whom the ground hides is the nearest only if all are hidden, since that zero would
     * cover up the glare of a farther one. */
    GlareReading hidden = NO_GLARE_READING;
    Glare glare = NO_GLARE;
    for (size_t i = 0; i < all.count; i++) {
        GlareReading reading = all.items[i];
        if (reading.lx > reading.limit_lx) {
            reading.low_beam_lx = rig_low_beam_lux(rig, state, reading.place_m);
        }
        if (excess_is_worse(reading, glare.excess)) {
            glare.excess = reading;
        }
        if (glare_is_worse(reading, glare.worst)) {
            glare.worst = reading;
        }
        if (reading.place == PLACE_EYES || (reading.place == PLACE_FIXTURE && i == 0)) {
            bool is_hidden = reading.lx == 0 && is_hidden_from_lamps(rig, state, reading.place_m);
            GlareReading *nearest = is_hidden ? &hidden : &glare.nearest;
            *nearest = reading.distance_m >= nearest->distance_m ? *nearest : reading;
        }
    }
    if (glare.worst.lx <= glare.worst.limit_lx) {
        glare.worst.low_beam_lx = rig_low_beam_lux(rig, state, glare.worst.place_m);
    }
    glare.nearest = isnan(glare.nearest.distance_m) ? hidden : glare.nearest;
    return glare;
}

static double reach_place_m(double number)
{
    return NEAREST_REACH_M * pow(FARTHEST_REACH_M / NEAREST_REACH_M, number / (REACH_PLACES - 1));
}

double photometers_reach_m(Rig *rig, const WorldState *state)
{
    Vec3d places_m[REACH_PLACES];
    size_t count = 0;
    /* A lane that has turned back may come past us again, which would be no true reach. */
    for (WorldPose pose; count < REACH_PLACES &&
                         world_way_ahead(state, reach_place_m((double)count), &pose) &&
                         vec3d_dot(pose.forward, state->car.forward) > 0;) {
        places_m[count++] = vec3d_along(pose.origin_m, pose.up, REACH_HEIGHT_M);
    }
    double lx[REACH_PLACES];
    rig_lux(rig, state, places_m, count, lx);
    size_t dark = count;
    while (dark > 0 && lx[dark - 1] < REACH_LEVEL_LX) {
        dark--;
    }
    if (dark == count) {
        return NAN; /* the road ends before the light does */
    }
    if (dark == 0) {
        return 0;
    }
    /* Exact where the lux fall as any power of the distance. */
    double share = log(lx[dark - 1] / REACH_LEVEL_LX) / log(lx[dark - 1] / fmax(lx[dark], 1e-9));
    return reach_place_m((double)dark - 1 + share);
}
