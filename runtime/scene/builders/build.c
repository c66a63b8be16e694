#include "scene/builders/build.h"

#include "base/maths.h"
#include "scene/builders/fleet.h"
#include "scene/builders/ground/ground.h"
#include "scene/builders/roadside/course.h"
#include "scene/builders/roadside/objects.h"
#include "scene/builders/street_lamps.h"
#include "scene/builders/tunnel.h"

/* How far a road file's objects are drawn; a trade against speed. */
#define OBJECT_SIGHT_M 400.0

/* What has been built from one revision of one world. Each part is built when it is first needed.
 */
typedef struct Scenery {
    const World *world;
    unsigned revision;
    Walker walker; /* as the course and the fleet show it */
    Ground ground;
    Course course;
    Districts objects;
    RoadIndex index;
    bool has_objects, has_index;
    Fleet fleet;
    LampPole pole;
} Scenery;

static void free_scenery(Scenery *scenery)
{
    if (scenery) {
        ground_free(&scenery->ground);
        course_free(&scenery->course);
        districts_free(&scenery->objects);
        road_index_free(&scenery->index);
        fleet_free(&scenery->fleet);
        model_free(&scenery->pole.model);
        free(scenery);
    }
}

static bool is_same_walker(Walker a, Walker b)
{
    return a.along_m == b.along_m && a.left_m == b.left_m && a.reflectance == b.reflectance;
}

static bool renew_scenery(Scene *scene, const World *world)
{
    const Scenery *old = scene->scenery;
    Walker walker = scene->settings.walker;
    if (old && old->world == world && old->revision == world_revision(world) &&
        is_same_walker(old->walker, walker)) {
        return true;
    }
    free_scenery(scene->scenery);
    scene->free_scenery = free_scenery;
    scene->scenery = calloc(1, sizeof(Scenery));
    if (scene->scenery) {
        scene->scenery->world = world;
        scene->scenery->walker = walker;
        scene->scenery->revision = world_revision(world);
    }
    return scene->scenery;
}

/* The tunnel and the street lamps must find the edges of the road that we drive on. */
static bool prepare_index(Scenery *scenery, const SceneSettings *settings, lid_error *error)
{
    bool is_needed = (settings->kind == SCENE_TUNNEL || settings->street.are_on) &&
                     !world_is_built_in(scenery->world);
    if (is_needed && !scenery->has_index) {
        road_index_free(&scenery->index);
        scenery->has_index =
            road_index_build(&scenery->index, world_network(scenery->world), error);
    }
    return !is_needed || scenery->has_index;
}

static MeshBuilder builder_at_origin(Scene *scene, Part part)
{
    return scene_mesh_builder(scene, part, pose_looking(vector(0, 0, 0), 0, 0));
}

static bool shows_lamp(const SceneSettings *settings, Side side)
{
    const bool *is_off = settings->mounting.lamp_off;
    bool has_room = settings->kind != SCENE_SPHERE || side == settings->side_in_sphere ||
                    is_off[settings->side_in_sphere];
    return has_room && !is_off[side];
}

static void add_own_lamps(Scene *scene)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        if (shows_lamp(&scene->settings, side)) {
            /* min_lx is a tenth of the lowest lux that the false colours show by default. */
            scene_add_light(scene, (Light){scene_lamp_pose(scene, side), (BeamSlot)side,
                                           vector(1, 1, 1), .min_lx = 1e-4f});
            scene_add_glow(scene, (Glow){scene_lamp_pose(scene, side), vector(1, 1, 1),
                                         HEADLAMP_RADIUS_M, (BeamSlot)side});
        }
    }
    scene->lights[0].starts_pair = scene->light_count == 2;
}

static void add_objects(Scenery *scenery, const Site *site)
{
    if (!scenery->has_objects) {
        districts_free(&scenery->objects);
        scenery->has_objects = objects_plan(&scenery->objects, world_network(scenery->world));
        site->scene->out_of_memory |= !scenery->has_objects;
    }
    districts_show(&scenery->objects, site, OBJECT_SIGHT_M, objects_build);
}

static void build_road(const Site *site)
{
    Scenery *scenery = site->scene->scenery;
    ground_show(&scenery->ground, site);
    if (site->scene->settings.is_bare) {
        return;
    }
    if (world_is_built_in(scenery->world)) {
        course_show(&scenery->course, site);
    } else {
        add_objects(scenery, site);
    }
}

static void build_tunnel(const Site *site)
{
    ground_show(&site->scene->scenery->ground, site);
    tunnel_add(site, &site->scene->scenery->index);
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

static void build_wall(const Site *site)
{
    Scene *scene = site->scene;
    double distance_m = scene->settings.wall_distance_m;
    double width_m = 4 * distance_m + 4;
    double lamps_m = scene->settings.mounting.height_m;
    MeshBuilder builder = builder_at_origin(scene, PART_WALL);
    builder.material = matte(0.8, 0.8, 0.8);
    if (scene->settings.has_no_floor) {
        mesh_add_plate(&builder, vector(distance_m, 0, lamps_m), width_m, width_m);
        return;
    }
    double height_m = lamps_m + 0.6 * distance_m;
    mesh_add_plate(&builder, vector(distance_m, 0, height_m / 2), width_m, height_m);
    ground_show(&scene->scenery->ground, site);
}

static void build_sphere(const Site *site)
{
    Scene *scene = site->scene;
    const double radius_m = -SPHERE_RADIUS_M;
    double albedo = scene->settings.albedo;
    MeshBuilder builder = builder_at_origin(scene, PART_SPHERE);
    builder.material = matte(albedo, albedo, albedo);
    mesh_add_ellipsoid(&builder, vector(0, 0, 0), vector(radius_m, radius_m, radius_m), 24);
}

bool scene_build(Scene *scene, const SceneSettings *settings, const WorldState *state,
                 lid_error *error)
{
    double time_s = state->time_s;
    static void (*const builders[SCENE_KIND_COUNT])(const Site *) = {
        [SCENE_ROAD] = build_road,
        [SCENE_WALL] = build_wall,
        [SCENE_SPHERE] = build_sphere,
        [SCENE_TUNNEL] = build_tunnel,
    };
    scene->settings = *settings;
    scene->time_s = time_s;
    scene->rain = settings->kind == SCENE_SPHERE ? 0 : rain_at(&settings->weather, time_s);
    /* The meteorological visibility is the distance at which 5 % of the light is left. So the
     * extinction coefficient is ln(20) / visibility, and ln(20) is 3.0. */
    scene->fog_per_m =
        settings->weather.visibility_m > 0 ? 3.0 / settings->weather.visibility_m : 0;
    scene_begin(scene);
    if (!renew_scenery(scene, state->world)) {
        return lid_fail_memory(error);
    }
    if (!prepare_index(scene->scenery, settings, error)) {
        return false;
    }
    Site site = {scene, state};
    scene->up = vector_of(world_pose_local_direction(&state->car, (Vec3d){0, 0, 1}));
    add_own_lamps(scene);
    builders[settings->kind](&site);
    fleet_show(&scene->scenery->fleet, &site);
    if (settings->street.are_on && scene_has_road_ahead(settings)) {
        street_lamps_add(&scene->scenery->pole, &site, &scene->scenery->index);
    }
    if (settings->panel.side_m > 0) {
        add_panel(scene);
    }
    return scene_end(scene) || lid_fail_memory(error);
}
