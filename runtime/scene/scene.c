#include "scene/scene.h"

#include "base/maths.h"

#include <assert.h>

SceneSettings scene_defaults(void)
{
    return (SceneSettings){
        .mounting = MOUNTING_DEFAULTS,
        .wall_distance_m = 10,
        .albedo = 0.5,
        .drive = DRIVE_DEFAULTS,
        .street = {.height_m = 8, .spacing_m = 32},
        .walker = {45, RIGHT_EDGE_M - 0.35, DARK_CLOTHES},
    };
}

bool scene_has_road_ahead(const SceneSettings *settings)
{
    return settings->kind == SCENE_ROAD || settings->kind == SCENE_TUNNEL;
}

bool scene_is_moving(const SceneSettings *settings)
{
    const Drive *drive = &settings->drive;
    const Weather *weather = &settings->weather;
    return drive->pitch_deg > 0 ||
           (weather->wet > 0 && weather->rain_time_s + weather->dry_time_s > 0) ||
           (scene_has_road_ahead(settings) &&
            (drive->speed_m_s > 0 || drive->traffic != TRAFFIC_NONE));
}

bool scene_has_part(const Scene *scene, Part part)
{
    for (size_t i = 0; i < scene->instances.count; i++) {
        if (scene->instances.items[i].part == part) {
            return true;
        }
    }
    return false;
}

float instance_extent_m(const Instance *instance, vec3s from_m, vec3s direction)
{
    const Bounds *bounds = &instance->mesh->bounds;
    const Pose *pose = &instance->pose;
    const vec3s axes[3] = {pose->forward, pose->left, pose->up};
    float extent_m = glms_vec3_dot(glms_vec3_sub(pose->origin_m, from_m), direction);
    for (int axis = 0; axis < 3; axis++) {
        float share = glms_vec3_dot(axes[axis], direction);
        extent_m += share * (share > 0 ? bounds->high_m : bounds->low_m).raw[axis];
    }
    return extent_m;
}

float instance_distance_m(const Instance *instance, vec3s point_m)
{
    const Bounds *bounds = &instance->mesh->bounds;
    vec3s local_m = pose_local_point(&instance->pose, point_m);
    vec3s nearest_m = glms_vec3_minv(glms_vec3_maxv(local_m, bounds->low_m), bounds->high_m);
    return glms_vec3_distance(local_m, nearest_m);
}

bool instance_may_be_in_wedge(const Instance *instance, vec3s light_m, Wedge wedge)
{
    return instance_extent_m(instance, light_m, wedge.inward[0]) >= 0 &&
           instance_extent_m(instance, light_m, wedge.inward[1]) >= 0;
}

MeshBuilder model_builder(Model *model, Part part, Pose pose)
{
    return (MeshBuilder){&model->parts[part], pose, matte(0.5, 0.5, 0.5)};
}

void model_free(Model *model)
{
    for (Part part = 0; part < PART_COUNT; part++) {
        mesh_free(&model->parts[part]);
    }
}

void scene_begin(Scene *scene)
{
    scene->up = vector(0, 0, 1);
    scene->mirror = pose_looking(vector(0, 0, 0), 0, 0);
    scene->instances.count = scene->pedestrians.count = scene->light_count = scene->glow_count = 0;
    scene->out_of_memory = false;
    for (Part part = 0; part < PART_COUNT; part++) {
        mesh_clear(&scene->loose.parts[part]);
    }
}

/* Equally near ones keep the order in which their meshes were first shown. */
static int compare_distances(const void *first, const void *second)
{
    const Instance *a = first;
    const Instance *b = second;
    if (a->distance_m != b->distance_m) {
        return a->distance_m < b->distance_m ? -1 : 1;
    }
    return (a->mesh->id > b->mesh->id) - (a->mesh->id < b->mesh->id);
}

bool scene_end(Scene *scene)
{
    scene_add_model(scene, &scene->loose, pose_looking(vector(0, 0, 0), 0, 0));
    if (scene->instances.count > 1) {
        qsort(scene->instances.items, scene->instances.count, sizeof(Instance), compare_distances);
    }
    return !scene->out_of_memory;
}

void scene_add_model(Scene *scene, Model *model, Pose pose)
{
    for (Part part = 0; part < PART_COUNT; part++) {
        Mesh *mesh = &model->parts[part];
        scene->out_of_memory |= mesh->out_of_memory;
        if (mesh->indices.count == 0 || mesh->out_of_memory) {
            continue;
        }
        assert(mesh->places.count == (part >= PART_GROUND ? mesh->vertices.count : 0));
        if (mesh->id == 0) {
            mesh->id = ++scene->last_mesh_id;
        }
        Instance instance = {mesh, part, pose};
        instance.distance_m = instance_distance_m(&instance, vector(0, 0, 0));
        scene->out_of_memory |= !LIST_PUSH(scene->instances, instance);
    }
}

MeshBuilder scene_mesh_builder(Scene *scene, Part part, Pose pose)
{
    return model_builder(&scene->loose, part, pose);
}

void scene_add_light(Scene *scene, Light light)
{
    assert(scene->light_count < MAX_LIGHTS);
    scene->lights[scene->light_count++] = light;
}

void scene_add_glow(Scene *scene, Glow glow)
{
    assert(scene->glow_count < MAX_GLOWS);
    scene->glows[scene->glow_count++] = glow;
}

void scene_note_pedestrian(Scene *scene, Pedestrian pedestrian)
{
    scene->out_of_memory |= !LIST_PUSH(scene->pedestrians, pedestrian);
}

const Pedestrian *scene_pedestrian_at(const Scene *scene, vec3s point_m)
{
    /* The striding feet and the swinging arms reach beyond the nominal size. */
    const double reach = 1.4;
    for (size_t i = 0; i < scene->pedestrians.count; i++) {
        const Pedestrian *pedestrian = &scene->pedestrians.items[i];
        vec3s local_m = pose_local_point(&pedestrian->feet, point_m);
        VehicleSize size = pedestrian->size;
        if (fabsf(local_m.x) <= reach * size.length_m / 2 &&
            fabsf(local_m.y) <= reach * size.width_m / 2 &&
            fabs(local_m.z - size.height_m / 2) <= 1.1 * size.height_m / 2) {
            return pedestrian;
        }
    }
    return NULL;
}

Pose scene_lamp_pose(const Scene *scene, Side side)
{
    const SceneSettings *settings = &scene->settings;
    double left_m = mounting_left_m(&settings->mounting, side);
    double pitch_deg = drive_nod_deg(&settings->drive, scene->time_s);
    vec3s place_m = vector(0, left_m, settings->mounting.height_m);
    Mounting turned = mounting_turned(settings->mounting, scene->turn_deg);
    return pose_looking(settings->kind == SCENE_SPHERE ? vector(0, 0, 0) : place_m,
                        turned.aim_h_deg, turned.aim_v_deg + pitch_deg);
}

void scene_free(Scene *scene)
{
    if (scene->free_scenery) {
        scene->free_scenery(scene->scenery);
    }
    model_free(&scene->loose);
    free(scene->instances.items);
    free(scene->pedestrians.items);
    *scene = (Scene){0};
}
