#include "scene/builders/build.h"

#include "core/maths.h"
#include "scene/builders/car.h"
#include "scene/builders/roadside.h"
#include "scene/builders/street_lamps.h"
#include "scene/builders/tunnel.h"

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

static uint32_t add_ground_vertex(Scene *scene, double ahead_m, double across_m, int side)
{
    const double shoulder_m = 0.55;
    const float line_m = 0.12f;
    double off_centre_m = side * across_m;
    RoadPlace place = {(float)(ahead_m + fmod(scene->road.travelled_m, ROAD_PATTERN_M)),
                       (float)across_m,
                       (float)(off_centre_m - LANE_WIDTH_M / 2),
                       (float)(off_centre_m - LANE_WIDTH_M - shoulder_m),
                       {{(float)off_centre_m, line_m, 3, 9, 0, WHITE_PAINT},
                        {(float)(off_centre_m - LANE_WIDTH_M), line_m, 0, 0, 0, WHITE_PAINT}}};
    Vertex vertex = {road_pose(&scene->road, ahead_m, across_m + LANE_WIDTH_M / 2).origin_m,
                     vector(0, 0, 1),
                     {ASPHALT_COLOUR, FINISH_ROAD}};
    return mesh_add_ground_vertex(&scene->loose.parts[PART_GROUND], vertex, place);
}

static void add_ground_strip(Scene *scene, double right_m, double left_m)
{
    double curvature_per_m = fabs(scene->road.curvature_per_m);
    double reach_m = curvature_per_m > 0 ? PI / curvature_per_m : GROUND_REACH_M;
    int steps = curvature_per_m > 0 ? 720 : 1;
    int side = right_m + left_m > 0 ? 1 : -1;
    for (int i = 0; i <= steps; i++) {
        double ahead_m = reach_m * (2.0 * i / steps - 1);
        uint32_t right = add_ground_vertex(scene, ahead_m, right_m, side);
        uint32_t left = add_ground_vertex(scene, ahead_m, left_m, side);
        if (i > 0) {
            mesh_add_face(&scene->loose.parts[PART_GROUND], right - 2, right, left);
            mesh_add_face(&scene->loose.parts[PART_GROUND], right - 2, left, left - 2);
        }
    }
}

static void add_ground(Scene *scene)
{
    const double verge_m = 6;
    double curvature_per_m = scene->road.curvature_per_m;
    double centre_m = curvature_per_m != 0 ? 1 / curvature_per_m - LANE_WIDTH_M / 2 : 0;
    add_ground_strip(scene, centre_m < 0 ? centre_m : -GROUND_REACH_M, -verge_m);
    add_ground_strip(scene, -verge_m, 0);
    add_ground_strip(scene, 0, verge_m);
    add_ground_strip(scene, verge_m, centre_m > 0 ? centre_m : GROUND_REACH_M);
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

static vec3s narrowed(Vec3d value)
{
    return vector(value.x, value.y, value.z);
}

static size_t place_cars(const WorldState *state, Car *cars)
{
    size_t count = MIN(state->vehicle_count, (size_t)MAX_CARS);
    for (size_t i = 0; i < count; i++) {
        WorldPose pose = world_pose_local(&state->car, &state->vehicles[i].pose);
        cars[i] = (Car){state->vehicles[i].number,
                        .pose = {narrowed(pose.origin_m), narrowed(pose.forward),
                                 narrowed(pose.left), narrowed(pose.up)}};
    }
    return count;
}

bool scene_build(Scene *scene, const SceneSettings *settings, const WorldState *state,
                 lid_error *error)
{
    double time_s = state->time_s;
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
    scene_begin(scene);
    scene->car_count = place_cars(state, scene->cars);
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
    return scene_end(scene) || lid_fail_memory(error);
}
