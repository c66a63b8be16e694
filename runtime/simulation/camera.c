#include "simulation/camera.h"

#include "base/list.h"
#include "base/maths.h"
#include "base/random.h"
#include "world/signs.h"

/* Lines of sight start this far above the lamps, as from behind a car's windscreen. So a vehicle
 * comes into view over a crest before the lamps can reach its driver. */
#define ABOVE_LAMPS_M 0.65

/* At this distance, even a lamp pair of 270,000 cd gives a sign only 3 lx. */
#define SIGN_REACH_M 300.0

#define RATE_STEP_S 0.01 /* rates are differences over this time */
#define NEAREST_M 0.1    /* a corner that is beside or behind us counts as this far ahead */
#define SAME_TIME_S 1e-9

enum {
    MOST_SIGNS = 16,   /* the nearest; with MAX_VEHICLES they always fit in Sightings */
    FIRST_SIGN_ID = -2 /* the made-up traffic has a vehicle -1 */
};

static void state_of_world(const void *world, double time_s, WorldState *state)
{
    world_at(world, time_s, state);
}

StateSource states_of_world(const World *world)
{
    return (StateSource){state_of_world, world};
}

WorldPose mounted_pose(const Mounting *mounting, const WorldState *state, Side side)
{
    Vec3d place_m = {0, mounting_left_m(mounting, side), mounting->height_m};
    Attitude aim = {-radians(mounting->aim_h_deg), -radians(mounting->aim_v_deg + state->nod_deg)};
    return world_pose_within(&state->car, world_pose_from(place_m, aim));
}

/* The step from `time_s` over which to take a rate. A log may still be coming in, so there we look
 * back and not past the present, unless there is nothing to look back on. */
static double rate_step_s(const WorldState *now, double time_s)
{
    bool is_logged = now->world && world_log_path(now->world);
    bool passes_present = time_s + RATE_STEP_S > now->time_s + SAME_TIME_S;
    return is_logged && passes_present && time_s >= RATE_STEP_S ? -RATE_STEP_S : RATE_STEP_S;
}

CarMotion car_motion(StateSource states, const WorldState *now)
{
    CarMotion motion = {.pitch_deg = 0 - (now->nod_deg + now->tilt_deg)};
    if (states.at) {
        WorldState next;
        double step_s = rate_step_s(now, now->time_s);
        states.at(states.context, now->time_s + step_s, &next);
        Vec3d heading = world_pose_local_direction(&now->car, next.car.forward);
        motion.speed_m_s = (next.travelled_m - now->travelled_m) / step_s;
        motion.yaw_rate_deg_s = degrees(atan2(heading.y, heading.x)) / step_s;
    }
    return motion;
}

Angles angles_seen_from(const WorldPose *pose, Vec3d point_m)
{
    Vec3d local_m = world_pose_local_point(pose, point_m);
    return angles_of(GEOMETRY_A, (Direction){-local_m.y, local_m.z, local_m.x});
}

bool state_hides(const WorldState *state, Vec3d from_m, Vec3d to_m)
{
    return state->world && world_hides(state->world, from_m, to_m);
}

/* A box round a thing, in the thing's own axes. */
typedef struct Body {
    const WorldPose *pose;
    Vec3d least_m, most_m;
} Body;

static Body body_of_vehicle(const Vehicle *vehicle)
{
    double half_width_m = vehicle->size.width_m / 2;
    for (size_t i = 0; i < vehicle->layout.mirror_count; i++) {
        half_width_m = fmax(half_width_m, fabs(vehicle->layout.mirrors_m[i].y));
    }
    return (Body){&vehicle->pose,
                  {-vehicle->size.length_m, -half_width_m, 0},
                  {0, half_width_m, vehicle->size.height_m}};
}

static Body body_of_sign(const Sign *sign)
{
    return (Body){&sign->axes, {0, -sign->width_m / 2, 0}, {0, sign->width_m / 2, sign->height_m}};
}

/* Corners 4 to 7 are the upper ones. */
static Vec3d corner_of(Body body, unsigned corner)
{
    return world_pose_point(body.pose, (Vec3d){corner & 1 ? body.most_m.x : body.least_m.x,
                                               corner & 2 ? body.most_m.y : body.least_m.y,
                                               corner & 4 ? body.most_m.z : body.least_m.z});
}

typedef struct Outline {
    Window window;
    double range_m;
    bool is_ahead; /* any of it */
} Outline;

typedef struct Tangents {
    double least, most;
} Tangents;

static void widen_to(Tangents *tangents, double tangent)
{
    *tangents = (Tangents){MIN(tangents->least, tangent), MAX(tangents->most, tangent)};
}

static Outline outline_of(Body body, const WorldPose *camera)
{
    Outline outline = {};
    /* Tangents rise with their angles, so only the outermost need turning into degrees. */
    Tangents h_tangents = {INFINITY, -INFINITY};
    Tangents v_tangents = {INFINITY, -INFINITY};
    for (unsigned corner = 0; corner < 8; corner++) {
        Vec3d local_m = world_pose_local_point(camera, corner_of(body, corner));
        outline.is_ahead |= local_m.x > 0;
        double ahead_m = MAX(local_m.x, NEAREST_M);
        widen_to(&h_tangents, -local_m.y / ahead_m);
        widen_to(&v_tangents, local_m.z / sqrt(square(local_m.y) + square(ahead_m)));
    }
    outline.window = (Window){degrees(atan(h_tangents.least)), degrees(atan(h_tangents.most)),
                              degrees(atan(v_tangents.least)), degrees(atan(v_tangents.most))};
    Vec3d from_m = world_pose_local_point(body.pose, camera->origin_m);
    Vec3d nearest_m = {CLAMP(from_m.x, body.least_m.x, body.most_m.x),
                       CLAMP(from_m.y, body.least_m.y, body.most_m.y),
                       CLAMP(from_m.z, body.least_m.z, body.most_m.z)};
    outline.range_m = fmax(vec3d_distance(from_m, nearest_m), NEAREST_M);
    return outline;
}

/* What one look of the camera needs, and what it has found so far. */
typedef struct Exposure {
    const CameraSettings *settings;
    const WorldState *state, *next; /* `next` is `step_s` later, or the same */
    double step_s;
    WorldPose camera, next_camera;
    Sightings *sightings;
} Exposure;

static bool is_in_view(const Exposure *exposure, Body body, Outline outline)
{
    Angles fov_deg = exposure->settings->fov_deg;
    Window view = {-fov_deg.h_deg / 2, fov_deg.h_deg / 2, -fov_deg.v_deg / 2, fov_deg.v_deg / 2};
    if (!outline.is_ahead || outline.range_m > exposure->settings->range_m ||
        !windows_overlap(view, outline.window)) {
        return false;
    }
    Vec3d lens_m = vec3d_along(exposure->camera.origin_m, exposure->state->car.up, ABOVE_LAMPS_M);
    for (unsigned corner = 4; corner < 8; corner++) {
        if (!state_hides(exposure->state, lens_m, corner_of(body, corner))) {
            return true;
        }
    }
    return false;
}

static double next_normal(uint64_t *state)
{
    double above_zero = random_next_uniform(state);
    return normal_from_uniforms(above_zero, random_next_uniform(state));
}

/* The noise depends on the seed, the time and the object alone, so that any stretch of a drive can
 * be run again by itself. */
static Outline with_errors(const Exposure *exposure, long id, Outline outline)
{
    const CameraSettings *settings = exposure->settings;
    Angles off = settings->error_deg;
    if (settings->noise_deg > 0 || settings->range_noise > 0) {
        uint64_t state = (uint64_t)settings->seed;
        const int64_t keys[] = {llround(exposure->sightings->time_s * 1e6), id};
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            state = (uint64_t)(random_next_uniform(&state) * 0x1p63) + (uint64_t)keys[i];
        }
        off.h_deg += settings->noise_deg * next_normal(&state);
        off.v_deg += settings->noise_deg * next_normal(&state);
        outline.range_m *= exp(settings->range_noise * next_normal(&state));
    }
    Window window = outline.window;
    outline.window = (Window){window.left_deg + off.h_deg, window.right_deg + off.h_deg,
                              CLAMP(window.bottom_deg + off.v_deg, -90, 90),
                              CLAMP(window.top_deg + off.v_deg, -90, 90)};
    return outline;
}

static double move_of_middle(double first, double second, double next_first, double next_second)
{
    return (next_first + next_second - first - second) / 2;
}

/* `object` comes with its kind and direction. `next` is NULL for a thing that is not in both
 * states. */
static void add_object(Exposure *exposure, long id, lid_object object, Body body, const Body *next)
{
    Outline now = outline_of(body, &exposure->camera);
    if (!is_in_view(exposure, body, now)) {
        return;
    }
    Outline later = next ? outline_of(*next, &exposure->next_camera) : now;
    double across_deg = move_of_middle(now.window.left_deg, now.window.right_deg,
                                       later.window.left_deg, later.window.right_deg);
    double up_deg = move_of_middle(now.window.bottom_deg, now.window.top_deg,
                                   later.window.bottom_deg, later.window.top_deg);
    object.h_rate_deg_s = (float)(across_deg / exposure->step_s);
    object.v_rate_deg_s = (float)(up_deg / exposure->step_s);
    object.range_rate_m_s = (float)((later.range_m - now.range_m) / exposure->step_s);
    Outline seen = with_errors(exposure, id, now);
    object.left_deg = (float)seen.window.left_deg;
    object.right_deg = (float)seen.window.right_deg;
    object.bottom_deg = (float)seen.window.bottom_deg;
    object.top_deg = (float)seen.window.top_deg;
    object.range_m = (float)seen.range_m;
    Sightings *sightings = exposure->sightings;
    sightings->ids[sightings->count] = id;
    sightings->objects[sightings->count++] = object;
}

static const Vehicle *find_vehicle(const WorldState *state, long number)
{
    for (size_t i = 0; i < state->vehicle_count; i++) {
        if (state->vehicles[i].number == number) {
            return &state->vehicles[i];
        }
    }
    return NULL;
}

static void add_vehicles(Exposure *exposure)
{
    static const lid_object_kind kinds[VEHICLE_KIND_COUNT] = {
        [VEHICLE_CAR] = LID_OBJECT_CAR,
        [VEHICLE_TRUCK] = LID_OBJECT_TRUCK,
        [VEHICLE_MOTORCYCLE] = LID_OBJECT_MOTORCYCLE,
        [VEHICLE_PEDESTRIAN] = LID_OBJECT_PEDESTRIAN};
    for (size_t i = 0; i < exposure->state->vehicle_count; i++) {
        const Vehicle *vehicle = &exposure->state->vehicles[i];
        const Vehicle *later = find_vehicle(exposure->next, vehicle->number);
        Body next = body_of_vehicle(later ? later : vehicle);
        add_object(exposure, vehicle->number,
                   (lid_object){kinds[vehicle->kind], vehicle->is_oncoming},
                   body_of_vehicle(vehicle), later ? &next : NULL);
    }
}

static void add_signs(Exposure *exposure)
{
    Sign signs[MOST_SIGNS];
    size_t count = signs_ahead(exposure->state, SIGN_REACH_M, signs, MOST_SIGNS);
    for (size_t i = 0; i < count; i++) {
        Body body = body_of_sign(&signs[i]);
        add_object(exposure, FIRST_SIGN_ID - signs[i].number, (lid_object){LID_OBJECT_SIGN}, body,
                   &body);
    }
}

/* Until the first sightings would arrive, the camera reports the world at 0 s. */
static double newest_sighting_s(const CameraSettings *settings, double time_s)
{
    double taken_s = fmax(time_s - settings->delay_s, 0);
    return settings->rate_hz > 0
               ? floor((taken_s + SAME_TIME_S) * settings->rate_hz) / settings->rate_hz
               : taken_s;
}

void camera_report(const RigSettings *settings, StateSource states, const WorldState *now,
                   Sightings *sightings)
{
    WorldState earlier;
    WorldState next;
    Exposure exposure = {&settings->camera, now, now, .sightings = sightings};
    sightings->count = 0;
    sightings->time_s = states.at ? newest_sighting_s(&settings->camera, now->time_s) : now->time_s;
    exposure.step_s = rate_step_s(now, sightings->time_s);
    if (states.at) {
        if (fabs(sightings->time_s - now->time_s) > SAME_TIME_S) {
            states.at(states.context, sightings->time_s, &earlier);
            exposure.state = &earlier;
        }
        states.at(states.context, sightings->time_s + exposure.step_s, &next);
        exposure.next = &next;
    }
    exposure.camera = mounted_pose(&settings->mounting, exposure.state, SIDE_COUNT);
    exposure.next_camera = mounted_pose(&settings->mounting, exposure.next, SIDE_COUNT);
    add_vehicles(&exposure);
    if (now->world && !settings->ignores_signs) {
        add_signs(&exposure);
    }
}
