#include "tools/lidview/control.h"

#include "core/maths.h"
#include "scene/traffic.h"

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

static Sighting sight(const Pose *lamp, const Car *car)
{
    return (Sighting){angles_from(lamp, car->eyes_m),
                      glms_vec3_distance(lamp->origin_m, car->eyes_m)};
}

static bool spare_drivers(Control *control, const Scene *scene, Side side, double elapsed_s)
{
    Headlamp *lamp = control->lamps[side];
    if (!control->adb[side]) {
        control->adb[side] = headlamp_spots(lamp) ? adb_create(lamp->pool.lamp, lamp->spots) : NULL;
        elapsed_s = 0;
    }
    Pose pose = scene_lamp_pose(scene, side);
    Driver drivers[MAX_CARS];
    Situation situation = {drivers, 0, scene->road.curvature_per_m, elapsed_s};
    for (const Car *car = scene->cars; car < scene->cars + scene->car_count; car++) {
        Car soon = car_after(&scene->settings, car, scene->time_s, ADB_LOOK_AHEAD_S);
        if (car->ahead_m > 0) {
            drivers[situation.driver_count++] =
                (Driver){sight(&pose, car), sight(&pose, &soon), car->is_oncoming};
        }
    }
    if (control->adb[side]) {
        control->kept_share = fmin(
            control->kept_share, adb_step(control->adb[side], &situation, control->weights[side]));
    }
    return control->adb[side] != NULL;
}

/* The illuminance on a plane that faces each lamp. Shadows are ignored. */
static double lux_at_eyes(const Control *control, const Scene *scene, const Car *car)
{
    double lx = 0;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        Pose pose = scene_lamp_pose(scene, side);
        Sighting seen = sight(&pose, car);
        double cd = headlamp_candela(control->lamps[side], control->weights[side], seen.eyes);
        lx += scene->settings.lamp_off[side] ? 0 : cd / square(seen.distance_m);
    }
    return lx;
}

static GlareReading read_glare(const Control *control, const Scene *scene)
{
    vec3s between_m = vector(0, 0, scene->settings.mount_height_m);
    GlareReading reading = {NAN, NAN};
    const Car *nearest = NULL;
    for (const Car *car = scene->cars; car < scene->cars + scene->car_count; car++) {
        float distance_m = glms_vec3_distance(between_m, car->eyes_m);
        if (car->ahead_m > 0 && !(distance_m >= reading.distance_m)) {
            reading.distance_m = distance_m;
            nearest = car;
        }
    }
    return nearest ? (GlareReading){reading.distance_m, (float)lux_at_eyes(control, scene, nearest),
                                    nearest->is_oncoming}
                   : reading;
}

static void obey_commands(const Control *control, Side side, Dimming dimming)
{
    size_t count = headlamp_source_count(control->lamps[side]);
    memcpy(control->weights[side], control->commands[side], count * sizeof(float));
    dimming_to_flux(dimming, control->weights[side], count);
}

bool control_step(Control *control, const ControlSettings *settings, const Scene *scene, Feed *feed,
                  double elapsed_s, lid_error *error)
{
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
        if (!spare_drivers(control, scene, side, elapsed_s)) {
            return lid_fail_memory(error);
        }
        size_t count = headlamp_source_count(control->lamps[side]);
        memcpy(control->commands[side], control->weights[side], count * sizeof(float));
        dimming_to_commands(settings->dimming, control->commands[side], count);
        obey_commands(control, side, settings->dimming);
    }
    control->glare = read_glare(control, scene);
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
