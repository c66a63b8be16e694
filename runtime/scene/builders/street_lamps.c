#include "scene/builders/street_lamps.h"

#include "scene/builders/repeat.h"
#include "scene/builders/tunnel.h"

#define POLE_LEFT_M (RIGHT_EDGE_M - 1.6)
#define SIGHT_M 300.0        /* how far ahead lamps are drawn; chosen by eye */
#define TUNNEL_SIGHT_M 120.0 /* the far end of the tunnel */

enum {
    POLE_PIECES = 4
};

/* The pole is built from short pieces. The shadow map's projection is not linear, so the shadow
 * of one long triangle would be in the wrong place. */
static void add_pole(Scene *scene, Pose foot, double height_m)
{
    MeshBuilder builder = scene_mesh_builder(scene, PART_PROPS, foot);
    double top_m = height_m + 0.15;
    double reach_m = RIGHT_EDGE_M - POLE_LEFT_M;
    builder.material = matte(0.3, 0.31, 0.32);
    for (int i = 0; i < POLE_PIECES; i++) {
        mesh_add_tube(&builder, vector(0, 0, top_m * i / POLE_PIECES), 0.09 - 0.01 * i,
                      vector(0, 0, top_m * (i + 1) / POLE_PIECES), 0.08 - 0.01 * i, 6);
    }
    mesh_add_tube(&builder, vector(0, 0, top_m), 0.04, vector(0, reach_m, top_m), 0.04, 5);
    mesh_add_box(&builder, vector(-0.14, reach_m - 0.3, top_m - 0.04),
                 vector(0.14, reach_m + 0.3, top_m + 0.06));
}

static double sight_m(const SceneSettings *settings)
{
    return settings->kind == SCENE_TUNNEL ? TUNNEL_SIGHT_M : SIGHT_M;
}

double street_lamps_reach_m(const SceneSettings *settings)
{
    return fmin(sight_m(settings), MAX_STREET_LAMPS * settings->street.spacing_m - REPEAT_BEHIND_M);
}

bool street_lamps_end_early(const SceneSettings *settings)
{
    return settings->street.are_on && scene_has_road_ahead(settings) &&
           street_lamps_reach_m(settings) < sight_m(settings);
}

void street_lamps_add(Scene *scene)
{
    const StreetLamps *street = &scene->settings.street;
    bool in_tunnel = scene->settings.kind == SCENE_TUNNEL;
    double height_m = in_tunnel ? fmin(street->height_m, TUNNEL_HEIGHT_M - 0.2) : street->height_m;
    double reach_m = street_lamps_reach_m(&scene->settings);
    for (Repeat lamp = {street->spacing_m / 2, street->spacing_m, reach_m};
         repeat_next(&lamp, &scene->road);) {
        Pose below = road_pose(&scene->road, lamp.ahead_m, RIGHT_EDGE_M);
        Pose pose = pose_within(
            &below, pose_looking(vector(0, 0, height_m), street->aim_h_deg, street->aim_v_deg));
        /* The warm white is chosen by eye, and so is min_lx, which trades lit area against
         * speed. */
        Light light = {pose, BEAM_STREET, vector(1.22, 0.97, 0.65), .min_lx = 0.05f,
                       .shines_down = true};
        scene_add_light(scene, light);
        scene_add_glow(scene, (Glow){pose, light.colour, 0.14f, light.beam});
        if (!in_tunnel && !scene->settings.is_bare) {
            add_pole(scene, road_pose(&scene->road, lamp.ahead_m, POLE_LEFT_M), height_m);
        }
    }
}
