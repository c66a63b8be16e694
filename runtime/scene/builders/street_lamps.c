#include "scene/builders/street_lamps.h"

#include "scene/builders/models/furniture.h"
#include "scene/builders/tunnel.h"

#define ARM_M 1.6
#define SIGHT_M 300.0 /* how far ahead lamps are drawn; chosen by eye */

static double sight_m(const SceneSettings *settings)
{
    return settings->kind == SCENE_TUNNEL ? TUNNEL_AHEAD_M : SIGHT_M;
}

double street_lamps_reach_m(const SceneSettings *settings)
{
    return fmin(sight_m(settings), MAX_STREET_LAMPS * settings->street.spacing_m - KEPT_BEHIND_M);
}

bool street_lamps_end_early(const SceneSettings *settings)
{
    return settings->street.are_on && scene_has_road_ahead(settings) &&
           street_lamps_reach_m(settings) < sight_m(settings);
}

static void add_luminaire(const Site *site, const Pose *below)
{
    const SceneSettings *settings = &site->scene->settings;
    const StreetLamps *street = &settings->street;
    double height_m = settings->kind == SCENE_TUNNEL ? fmin(street->height_m, TUNNEL_HEIGHT_M - 0.2)
                                                     : street->height_m;
    Pose pose = pose_within(
        below, pose_looking(vector(0, 0, height_m), street->aim_h_deg, street->aim_v_deg));
    /* The warm white is chosen by eye, and so is min_lx, which trades lit area against speed. */
    Light light = {pose, BEAM_STREET, vector(1.22, 0.97, 0.65), .min_lx = 0.05f,
                   .shines_down = true};
    scene_add_light(site->scene, light);
    scene_add_glow(site->scene, (Glow){pose, light.colour, 0.14f, light.beam});
}

void street_lamps_add(LampPole *pole, const Site *site, const RoadIndex *index)
{
    const SceneSettings *settings = &site->scene->settings;
    const StreetLamps *street = &settings->street;
    if (pole->height_m != street->height_m) {
        model_free(&pole->model);
        lamp_post_add(&pole->model, pose_at(0, -ARM_M, 0), street->height_m, ARM_M);
        pole->height_m = street->height_m;
    }
    double from_m = site->state->travelled_m - KEPT_BEHIND_M;
    double to_m =
        fmin(site->state->travelled_m + street_lamps_reach_m(settings), from_m + site_lap_m(site));
    for (Repeat lamp = repeat_between(street->spacing_m / 2, street->spacing_m, from_m, to_m);
         repeat_next(&lamp);) {
        PlaceAlong place;
        if (!site_place_along(site, index, lamp.at_m, &place)) {
            continue;
        }
        /* A pole is upright on any slope. On the left it is turned round, with its luminaire, so
         * that the light's street side still faces the road. */
        bool is_left = site->state->is_left_hand;
        WorldPose below =
            world_pose_upright(is_left ? world_pose_reversed(place.pose) : place.pose);
        below.origin_m =
            vec3d_along(below.origin_m, place.pose.left, is_left ? place.left_m : place.right_m);
        Pose pose = site_pose(site, below);
        add_luminaire(site, &pose);
        /* In a junction a pole would stand in the way of crossing traffic. */
        if (settings->kind != SCENE_TUNNEL && !settings->is_bare && !place.is_in_junction) {
            scene_add_model(site->scene, &pole->model, pose);
        }
    }
}
