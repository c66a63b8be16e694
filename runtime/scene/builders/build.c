#include "scene/builders/build.h"

#include "core/maths.h"
#include "scene/builders/car.h"
#include "scene/builders/roadside.h"
#include "scene/builders/street_lamps.h"
#include "scene/builders/tunnel.h"
#include "scene/traffic.h"

/* Chosen by eye: far enough for the edge of the ground to look like the horizon. */
#define GROUND_REACH_M 3000.0

static MeshBuilder builder_at_origin(Scene *scene, Part part)
{
    return scene_mesh_builder(scene, part, pose_looking(vector(0, 0, 0), 0, 0));
}

static void add_own_lamps(Scene *scene)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        bool sphere_is_taken = scene->settings.kind == SCENE_SPHERE && scene->light_count > 0;
        if (!scene->settings.lamp_off[side] && !sphere_is_taken) {
            /* min_lx is a tenth of the lowest lux that the false colours show by default. */
            scene_add_light(scene, (Light){scene_lamp_pose(scene, side), (BeamSlot)side,
                                           vector(1, 1, 1), .min_lx = 1e-4f});
            scene_add_glow(scene, (Glow){scene_lamp_pose(scene, side), vector(1, 1, 1),
                                         HEADLAMP_RADIUS_M, (BeamSlot)side});
        }
    }
    scene->lights[0].starts_pair = scene->light_count == 2;
}

/* The ground is one quad. ground.frag computes the road on it for each pixel, so curves and
 * markings are exact. */
static void add_ground(Scene *scene)
{
    const double reach_m = GROUND_REACH_M;
    MeshBuilder builder = builder_at_origin(scene, PART_GROUND);
    mesh_add_quad(&builder, vector(-reach_m, -reach_m, 0), vector(reach_m, -reach_m, 0),
                  vector(reach_m, reach_m, 0), vector(-reach_m, reach_m, 0));
}

static void build_road(Scene *scene)
{
    add_ground(scene);
    if (!scene->settings.is_bare) {
        roadside_add(scene);
    }
}

static void build_tunnel(Scene *scene)
{
    add_ground(scene);
    tunnel_add(scene);
}

static void add_panel(Scene *scene)
{
    const Panel *panel = &scene->settings.panel;
    MeshBuilder builder =
        scene_mesh_builder(scene, PART_LUMINOUS, pose_looking(PANEL_PLACE_M, 0, 90));
    builder.material.colour = vector(panel->cd_m2, panel->cd_m2, panel->cd_m2);
    mesh_add_plate(&builder, vector(0, 0, 0), panel->side_m, panel->side_m);
}

static double rain_at(const Weather *weather, double time_s)
{
    double rising = weather->rain_time_s > 0 ? time_s / weather->rain_time_s : 1;
    double falling =
        weather->dry_time_s > 0 ? 1 - (time_s - weather->rain_time_s) / weather->dry_time_s : 1;
    return weather->wet * CLAMP(fmin(rising, falling), 0, 1);
}

static void build_wall(Scene *scene)
{
    double distance_m = scene->settings.wall_distance_m;
    double height_m = scene->settings.mount_height_m + 0.6 * distance_m;
    MeshBuilder builder = builder_at_origin(scene, PART_WALL);
    builder.material = matte(0.8, 0.8, 0.8);
    mesh_add_plate(&builder, vector(distance_m, 0, height_m / 2), 4 * distance_m + 4, height_m);
    add_ground(scene);
}

static void build_sphere(Scene *scene)
{
    const double radius_m = -SPHERE_RADIUS_M;
    double albedo = scene->settings.albedo;
    MeshBuilder builder = builder_at_origin(scene, PART_SPHERE);
    builder.material = matte(albedo, albedo, albedo);
    mesh_add_ellipsoid(&builder, vector(0, 0, 0), vector(radius_m, radius_m, radius_m), 24);
}

bool scene_build(Scene *scene, const SceneSettings *settings, double time_s, lid_error *error)
{
    static void (*const builders[SCENE_KIND_COUNT])(Scene *) = {
        [SCENE_ROAD] = build_road,
        [SCENE_WALL] = build_wall,
        [SCENE_SPHERE] = build_sphere,
        [SCENE_TUNNEL] = build_tunnel,
    };
    scene->settings = *settings;
    scene->time_s = time_s;
    scene->road = scene_road(settings, time_s);
    scene->rain = settings->kind == SCENE_SPHERE ? 0 : rain_at(&settings->weather, time_s);
    /* The meteorological visibility is the distance at which 5 % of the light is left. So the
     * extinction coefficient is ln(20) / visibility, and ln(20) is 3.0. */
    scene->fog_per_m =
        settings->weather.visibility_m > 0 ? 3.0 / settings->weather.visibility_m : 0;
    scene->light_count = scene->glow_count = 0;
    scene->car_count = traffic_at(settings, time_s, scene->cars);
    for (Part part = 0; part < PART_COUNT; part++) {
        scene->parts[part].vertices.count = 0;
    }
    add_own_lamps(scene);
    builders[settings->kind](scene);
    for (size_t i = 0; i < scene->car_count; i++) {
        car_add(scene, &scene->cars[i]);
    }
    if (settings->street.are_on && scene_has_road_ahead(settings)) {
        street_lamps_add(scene);
    }
    if (settings->panel.side_m > 0) {
        add_panel(scene);
    }
    for (Part part = 0; part < PART_COUNT; part++) {
        if (scene->parts[part].out_of_memory) {
            return lid_fail_memory(error);
        }
    }
    return true;
}
