#include "simulation/photometers.h"

#include "base/maths.h"
#include "simulation/glare.h"

/* The reach is looked for between these. 3 lx at the farther would take a million candela. */
#define NEAREST_REACH_M 8.0
#define FARTHEST_REACH_M 600.0

enum {
    MOST_PLACES = MAX_VEHICLES * PLACE_COUNT,
    REACH_PLACES = 64 /* so each is 7 % farther than the last */
};

const char *photometer_place_name(PhotometerPlace place)
{
    static const char *const names[PLACE_COUNT] = {"eyes", "left mirror", "right mirror",
                                                   "inside mirror"};
    return names[place];
}

bool glare_is_worse(GlareReading reading, GlareReading than)
{
    return !isnan(reading.limit_lx) && !(reading.lx / reading.limit_lx <= than.lx / than.limit_lx);
}

typedef struct Places {
    Vec3d places_m[MOST_PLACES];
    GlareReading readings[MOST_PLACES];
    size_t count;
} Places;

static void add_photometers(Places *all, const Vehicle *vehicle, Vec3d lamps_m)
{
    const VehicleLayout *layout = &vehicle->layout;
    size_t count = vehicle->is_oncoming ? 1 : 1 + layout->mirror_count;
    for (PhotometerPlace place = 0; place < count; place++) {
        Vec3d place_m = world_pose_point(
            &vehicle->pose,
            place == PLACE_EYES ? layout->eyes_m : layout->mirrors_m[place - PLACE_LEFT_MIRROR]);
        double distance_m = vec3d_distance(lamps_m, place_m);
        all->places_m[all->count] = place_m;
        all->readings[all->count++] =
            (GlareReading){distance_m,
                           0,
                           glare_limit_lx(distance_m, vehicle->is_oncoming),
                           vehicle->is_oncoming,
                           place,
                           vehicle->number,
                           place_m};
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
    Places all;
    all.count = 0;
    Vec3d lamps_m = mounted_pose(&rig->settings->mounting, state, SIDE_COUNT).origin_m;
    for (size_t i = 0; i < state->vehicle_count; i++) {
        if (state->vehicles[i].kind != VEHICLE_PEDESTRIAN && state->vehicles[i].ahead_m > 0) {
            add_photometers(&all, &state->vehicles[i], lamps_m);
        }
    }
    double lx[MOST_PLACES];
    rig_lux(rig, state, all.places_m, all.count, lx);
    /* A driver whom the ground hides is the nearest only if all are hidden, since that zero would
     * cover up the glare of a farther one. */
    GlareReading hidden = NO_GLARE_READING;
    Glare glare = {NO_GLARE_READING, NO_GLARE_READING};
    for (size_t i = 0; i < all.count; i++) {
        GlareReading reading = all.readings[i];
        reading.lx = lx[i];
        if (glare_is_worse(reading, glare.worst)) {
            glare.worst = reading;
        }
        if (reading.place == PLACE_EYES) {
            bool is_hidden = lx[i] == 0 && is_hidden_from_lamps(rig, state, all.places_m[i]);
            GlareReading *nearest = is_hidden ? &hidden : &glare.nearest;
            *nearest = reading.distance_m >= nearest->distance_m ? *nearest : reading;
        }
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
