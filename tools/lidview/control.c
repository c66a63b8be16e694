#include "tools/lidview/control.h"

#include "core/maths.h"
#include "tools/lidview/car_axes.h"

bool control_create(Control *control, Headlamp *left, Headlamp *right, lid_error *error)
{
    *control = (Control){.lamps = {left, right}, .kept_share = 1, .glare.distance_m = NAN};
    size_t most = MAX(headlamp_source_count(left), headlamp_source_count(right));
    control->memory = calloc(3 * most * SIDE_COUNT, sizeof(float));
    for (size_t side = 0; control->memory && side < SIDE_COUNT; side++) {
        control->commands[side] = control->memory + 3 * side * most;
        control->weights[side] = control->commands[side] + most;
        control->asked[side] = control->weights[side] + most;
    }
    return control->memory || lid_fail_memory(error);
}

void control_free(Control *control)
{
    free(control->memory);
    adb_destroy(control->adb[SIDE_LEFT]);
    adb_destroy(control->adb[SIDE_RIGHT]);
    *control = (Control){0};
}

bool control_is_up_to_date(const Control *control)
{
    bool same = control->used_adb;
    for (Side side = 0; same && side < SIDE_COUNT; side++) {
        const Headlamp *lamp = control->lamps[side];
        same = memcmp(control->asked[side], lamp->chosen->weights,
                      headlamp_source_count(lamp) * sizeof(float)) == 0;
    }
    return same;
}

Angles angles_from(const Pose *lamp, vec3s point_m)
{
    vec3s offset_m = pose_local_point(lamp, point_m);
    return angles_of(GEOMETRY_A, (Direction){-offset_m.y, offset_m.z, offset_m.x});
}

static Sighting sight(const Pose *lamp, vec3s eyes_m)
{
    return (Sighting){angles_from(lamp, eyes_m), glms_vec3_distance(lamp->origin_m, eyes_m)};
}

static bool has_driver_ahead(const Vehicle *vehicle)
{
    return vehicle->kind != VEHICLE_PEDESTRIAN && vehicle->ahead_m > 0;
}

/* Where the driver's eyes are in another state, in our axes of that time. */
static bool find_eyes(const WorldState *state, long number, vec3s *eyes_m)
{
    for (size_t i = 0; i < state->vehicle_count; i++) {
        if (state->vehicles[i].number == number) {
            *eyes_m = in_car_axes(state, vehicle_eyes(&state->vehicles[i]));
            return true;
        }
    }
    return false;
}

/* Those that the lamp can reach now, or will before a source has faded out. */
static size_t find_drivers(const WorldState *now, const Pose *lamp, Driver *drivers)
{
    WorldState soon;
    world_at(now->world, now->time_s + ADB_LOOK_AHEAD_S, &soon);
    size_t count = 0;
    for (const Vehicle *other = now->vehicles; other < now->vehicles + now->vehicle_count;
         other++) {
        vec3s eyes_m = in_car_axes(now, vehicle_eyes(other));
        vec3s soon_m = eyes_m;
        bool stays = find_eyes(&soon, other->number, &soon_m);
        if (has_driver_ahead(other) && (!ground_hides(now, lamp->origin_m, eyes_m) ||
                                        (stays && !ground_hides(&soon, lamp->origin_m, soon_m)))) {
            drivers[count++] =
                (Driver){sight(lamp, eyes_m), sight(lamp, soon_m), other->is_oncoming};
        }
    }
    return count;
}

static bool spare_drivers(Control *control, Surroundings around, Side side, double elapsed_s)
{
    Headlamp *lamp = control->lamps[side];
    if (!control->adb[side]) {
        control->adb[side] = headlamp_spots(lamp) ? adb_create(lamp->pool.lamp, lamp->spots) : NULL;
        elapsed_s = 0;
    }
    Pose pose = scene_lamp_pose(around.scene, side);
    Driver drivers[MAX_VEHICLES];
    Situation situation = {drivers, find_drivers(around.state, &pose, drivers),
                           around.state->curvature_per_m, elapsed_s};
    if (control->adb[side]) {
        control->kept_share = fmin(
            control->kept_share, adb_step(control->adb[side], &situation, control->weights[side]));
    }
    return control->adb[side] != NULL;
}

static bool lamp_is_hidden(Surroundings around, Side side, vec3s eyes_m)
{
    return ground_hides(around.state, scene_lamp_pose(around.scene, side).origin_m, eyes_m);
}

/* The illuminance on a plane that faces each lamp. Only the ground casts a shadow. */
static double lux_at_eyes(const Control *control, Surroundings around, vec3s eyes_m)
{
    double lx = 0;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        if (!around.scene->settings.lamp_off[side] && !lamp_is_hidden(around, side, eyes_m)) {
            Pose pose = scene_lamp_pose(around.scene, side);
            Sighting seen = sight(&pose, eyes_m);
            lx += headlamp_candela(control->lamps[side], control->weights[side], seen.eyes) /
                  square(seen.distance_m);
        }
    }
    return lx;
}

/* Of the nearest driver ahead. One that the ground hides counts only if all are hidden, since its
 * zero would cover up the glare of a farther one. */
static GlareReading read_glare(const Control *control, Surroundings around)
{
    const WorldState *state = around.state;
    vec3s between_m = vector(0, 0, around.scene->settings.mount_height_m);
    GlareReading nearest = {NAN, NAN};
    GlareReading nearest_hidden = nearest;
    for (const Vehicle *other = state->vehicles; other < state->vehicles + state->vehicle_count;
         other++) {
        if (!has_driver_ahead(other)) {
            continue;
        }
        vec3s eyes_m = in_car_axes(state, vehicle_eyes(other));
        float distance_m = glms_vec3_distance(between_m, eyes_m);
        bool is_hidden =
            lamp_is_hidden(around, SIDE_LEFT, eyes_m) && lamp_is_hidden(around, SIDE_RIGHT, eyes_m);
        GlareReading *reading = is_hidden ? &nearest_hidden : &nearest;
        if (!(distance_m >= reading->distance_m)) {
            *reading = (GlareReading){distance_m, (float)lux_at_eyes(control, around, eyes_m),
                                      other->is_oncoming};
        }
    }
    return isnan(nearest.distance_m) ? nearest_hidden : nearest;
}

static void obey_commands(const Control *control, Side side, Dimming dimming)
{
    size_t count = headlamp_source_count(control->lamps[side]);
    memcpy(control->weights[side], control->commands[side], count * sizeof(float));
    lid_dimming_to_flux(dimming, control->weights[side], count);
}

bool control_step(Control *control, const ControlSettings *settings, Surroundings around,
                  Feed *feed, double elapsed_s, lid_error *error)
{
    const Scene *scene = around.scene;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        const Headlamp *lamp = control->lamps[side];
        memcpy(control->asked[side], lamp->chosen->weights,
               headlamp_source_count(lamp) * sizeof(float));
        memcpy(control->commands[side], lamp->chosen->weights,
               headlamp_source_count(lamp) * sizeof(float));
    }
    if (feed && !feed_take(feed, scene->time_s, control->commands, error)) {
        return false;
    }
    control->kept_share = 1;
    control->used_adb = settings->adb;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        obey_commands(control, side, settings->dimming);
        if (!settings->adb) {
            continue;
        }
        if (!spare_drivers(control, around, side, elapsed_s)) {
            return lid_fail_memory(error);
        }
        size_t count = headlamp_source_count(control->lamps[side]);
        memcpy(control->commands[side], control->weights[side], count * sizeof(float));
        lid_dimming_to_commands(settings->dimming, control->commands[side], count);
        obey_commands(control, side, settings->dimming);
    }
    control->glare = read_glare(control, around);
    if (control->history_count > 0 && scene->time_s == control->history_time_s) {
        /* replace the last reading: the time is the same, and only the weights differ */
        control->history_count--;
    } else if (elapsed_s == 0) {
        control->history_count = 0;
    }
    control->history_time_s = scene->time_s;
    control->history[control->history_count++ % GLARE_HISTORY] = control->glare;
    return true;
}
