#include "tools/lidview/viewer/pedestrian_reading.h"

#include "tools/lidview/viewer/car_axes.h"

/* Why the model does not hold for this picture, or NULL. */
static const char *obstacle_in(const Viewer *half)
{
    const Shot *shot = &half->shot;
    const SceneSettings *settings = &half->scene.settings;
    double age_years = half->settings->traffic.age_years;
    if (shot_is_wet(shot) || shot_has_fog(shot)) {
        return "only for dry, clear nights";
    }
    if (settings->street.are_on || settings->panel.side_m > 0 || shot_has_bounce(shot)) {
        return "only for headlamps alone";
    }
    if (age_years < YOUNGEST_OBSERVER_YEARS || age_years > OLDEST_OBSERVER_YEARS) {
        return "not for a driver of this age";
    }
    return NULL;
}

/* Whether the ground or a vehicle lies between two points of the world. */
static bool is_blocked(const WorldState *state, Vec3d from_m, Vec3d to_m)
{
    for (size_t i = 0; i < state->vehicle_count; i++) {
        const Vehicle *vehicle = &state->vehicles[i];
        if (vehicle->kind != VEHICLE_PEDESTRIAN && vehicle_blocks(vehicle, from_m, to_m)) {
            return true;
        }
    }
    return state_hides(state, from_m, to_m);
}

static double picture_candela(void *beam, Angles at)
{
    return beam_candela(beam, at);
}

static bool was_measured_toward(Headlamp *headlamp, const WorldPose *lamp, const Legs *legs)
{
    const ScanList *scans = headlamp_scans(headlamp);
    return scans_cover(scans, angles_seen_from(lamp, legs->target_m)) &&
           (!legs->has_road_behind || scans_cover(scans, angles_seen_from(lamp, legs->road_m)));
}

/* False if a lamp's light there is unknown. */
static bool light_by_our_lamps(const Viewer *half, Legs *legs)
{
    const Scene *scene = &half->scene;
    for (size_t i = 0; i < scene->light_count && (Side)scene->lights[i].beam < SIDE_COUNT; i++) {
        Side side = (Side)scene->lights[i].beam;
        WorldPose lamp = pose_in_world(&half->state, &scene->lights[i].pose);
        DazzlingBeam beam = {picture_candela, half->shot.beams[side]};
        /* A lamp that has just been loaded again has no beam yet. */
        if (!beam.context || !was_measured_toward(half->lamps[side], &lamp, legs)) {
            return false;
        }
        if (!is_blocked(&half->state, lamp.origin_m, legs->target_m)) {
            legs_add_lamp(legs, &lamp, beam);
        }
    }
    return true;
}

/* The driver looks at the legs. */
static double veil_of_traffic_cd_m2(const Viewer *half, const Legs *legs)
{
    DazzlingBeam beam = {picture_candela, half->shot.beams[BEAM_TRAFFIC]};
    WorldPose eyes = half->state.car;
    eyes.origin_m = legs->eyes_m;
    DriverView view = {&half->state, legs->viewing.observer.age_years,
                       .gaze = angles_seen_from(&eyes, legs->target_m)};
    return beam.context ? dazzle_of_traffic(view, beam).veil_cd_m2 : 0;
}

PedestrianReading pedestrian_reading_at(const Viewer *half, SurfacePoint surface)
{
    bool may_be_body = !surface.is_sky && surface.finish == FINISH_MATTE;
    const Pedestrian *pedestrian =
        may_be_body ? scene_pedestrian_at(&half->scene, surface.position_m) : NULL;
    if (!pedestrian) {
        return (PedestrianReading){0};
    }
    PedestrianReading reading = {true, half->scene.settings.walker.reflectance, obstacle_in(half),
                                 .level = NAN};
    if (reading.obstacle) {
        return reading;
    }
    const WorldState *state = &half->state;
    Viewing viewing = viewing_defaults();
    viewing.observer.age_years = half->settings->traffic.age_years;
    WorldPose feet = pose_in_world(state, &pedestrian->feet);
    Vec3d eyes_m = world_pose_point(&state->car, our_eyes_m(state->is_left_hand));
    Legs legs = legs_at(&feet, reading.reflectance, eyes_m, viewing);
    if (is_blocked(state, eyes_m, legs.target_m)) {
        reading.obstacle = "hidden from our driver";
    } else if (!light_by_our_lamps(half, &legs)) {
        reading.obstacle = "not measured in that direction";
    } else {
        reading.stimulus = legs.stimulus;
        reading.stimulus.veil_cd_m2 = veil_of_traffic_cd_m2(half, &legs);
        reading.level = visibility_level(reading.stimulus, viewing.observer);
    }
    return reading;
}
