#include "scene/builders/roadside/objects.h"

#include "base/maths.h"
#include "scene/builders/models/furniture.h"
#include "scene/builders/roadside/appearance.h"
#include "scene/builders/roadside/tubes.h"
#include "scene/builders/roadside/walls.h"

/* The distances in this file are chosen by eye. */
#define HIGHEST_SIGN_POST_M 4.5 /* a higher sign hangs from a gantry */
#define ON_THE_ROAD_M 0.1       /* an object or a signal as low as this is paint, or a patch */

static double lowest_footing_m(const RoadObject *object, const Land *land)
{
    double footing_m = 0;
    for (int corner = 0; corner < 4; corner++) {
        Vec3d local_m = {(corner & 1 ? 0.5 : -0.5) * object->length_m,
                         (corner & 2 ? 0.5 : -0.5) * object->width_m, 0};
        Vec3d foot_m = world_pose_point(&object->axes, local_m);
        footing_m = fmin(footing_m, object_footing_m(object->kind, land, foot_m));
    }
    return footing_m;
}

static void add_tree(Chunk *chunk, const RoadObject *object)
{
    Pose upright = chunk_builder(chunk, PART_PROPS, world_pose_at(object->axes.origin_m)).pose;
    Pose pose =
        pose_within(&upright, pose_looking(vector(0, 0, 0), 360 * object_variety(object, 2), 0));
    /* Some files give the width of the crown, and some that of the trunk. */
    double radius_m = fmax(fmax(object->length_m, object->width_m) / 2, 0.2 * object->height_m);
    if (object_variety(object, 3) < 0.6) {
        conifer_add(&chunk->model, pose, object->height_m, radius_m);
    } else {
        broadleaf_add(&chunk->model, pose, object->height_m, radius_m);
    }
}

/* A row of round clumps, which fills the object's box. */
static void add_bush(MeshBuilder builder, const RoadObject *object)
{
    int count = (int)CLAMP(object->length_m / fmax(object->width_m, 1), 1, 32);
    double step_m = object->length_m / count;
    for (int i = 0; i < count; i++) {
        mesh_add_ellipsoid(
            &builder, vector((i + 0.5) * step_m - object->length_m / 2, 0, 0.3 * object->height_m),
            vector((count > 1 ? 0.7 : 0.5) * step_m, object->width_m / 2, 0.7 * object->height_m),
            8);
    }
}

static void add_solid(MeshBuilder builder, const RoadObject *object, double footing_m)
{
    double end_m = object->length_m / 2;
    double side_m = object->width_m / 2;
    if (object->shape == SHAPE_BOX) {
        shape_add_block(&builder, vector(-end_m, -side_m, footing_m),
                        vector(end_m, side_m, object->height_m));
        return;
    }
    shape_add_pole(&builder, footing_m, object->height_m, side_m);
    if (side_m > 0.1) {
        mesh_add_tube(&builder, vector(0, 0, object->height_m), side_m,
                      vector(0, 0, object->height_m + 0.01), 0, 12);
    }
}

/* A post leans as the file says, but faces the traffic along the road however the file turns it. */
static WorldPose post_axes(const Roadway *road, const RoadObject *object)
{
    WorldPose axes = object->axes;
    Vec3d left = vec3d_cross(axes.up, road_cut(road, object->s_m).axes.forward);
    if (vec3d_length(left) > 1e-6) {
        axes.left = vec3d_unit(left);
        axes.forward = vec3d_cross(axes.left, axes.up);
    }
    return axes;
}

static void add_guide_post(Chunk *chunk, const Roadway *road, const RoadObject *object,
                           double footing_m)
{
    WorldPose pose = post_axes(road, object);
    pose.origin_m = vec3d_along(pose.origin_m, pose.up, footing_m);
    guide_post_add(&chunk->model, chunk_builder(chunk, PART_PROPS, pose).pose,
                   object->height_m - footing_m, (object->t_m > 0) == road->is_left_hand);
}

static void add_lamp_post(Chunk *chunk, const Roadway *road, const RoadObject *object)
{
    WorldPose pose = post_axes(road, object);
    lamp_post_add(&chunk->model, chunk_builder(chunk, PART_PROPS, pose).pose, object->height_m,
                  object->t_m > 0 ? -1.2 : 1.2);
}

/* We make up the land, so a road file cannot know its height. Plants and buildings beside the road
 * are therefore moved up or down to stand on it. */
static void settle(RoadObject *object, const Roadway *road, const Land *land)
{
    RoadCut cut = road_cut(road, object->s_m);
    RoadSpan span = cut_span(&cut);
    Vec3d *foot_m = &object->axes.origin_m;
    double land_m = land_height(land, foot_m->x, foot_m->y);
    bool is_plant = object->kind == OBJECT_TREE || object->kind == OBJECT_BUSH;
    if (object->t_m < span.right_m || object->t_m > span.left_m) {
        foot_m->z = is_plant ? land_m - BURIED_M : foot_m->z;
    }
    if (is_plant || object->kind == OBJECT_BUILDING) {
        object->axes = world_pose_upright(object->axes);
    }
}

static void add_standing(Chunks *chunks, const Roadway *road, RoadObject object, const Land *land)
{
    settle(&object, road, land);
    Chunk *chunk = chunks_at(chunks, object.axes.origin_m);
    double footing_m = lowest_footing_m(&object, land);
    MeshBuilder builder = chunk_builder(chunk, PART_PROPS, object.axes);
    builder.material = object_material(&object);
    if (object.kind == OBJECT_TREE) {
        add_tree(chunk, &object);
    } else if (object.kind == OBJECT_BUSH) {
        add_bush(builder, &object);
    } else if (object.kind == OBJECT_GUIDE_POST) {
        add_guide_post(chunk, road, &object, footing_m);
    } else if (object.kind == OBJECT_STREET_LAMP) {
        add_lamp_post(chunk, road, &object);
    } else if (object.kind == OBJECT_BUILDING && object.shape == SHAPE_BOX) {
        house_add(&chunk->model, builder.pose,
                  vector(object.length_m, object.width_m, object.height_m), footing_m,
                  builder.material);
    } else if (object.height_m > ON_THE_ROAD_M / 2) {
        add_solid(builder, &object, footing_m);
    }
}

static void add_signal(Chunks *chunks, const Roadway *road, const RoadSignal *signal,
                       const Land *land)
{
    RoadCut cut = road_cut(road, signal->s_m);
    bool is_in_the_way = cut_is_driven_at(&cut, signal->t_m);
    if (is_in_the_way && signal->above_road_m < ON_THE_ROAD_M) {
        return;
    }
    Chunk *chunk = chunks_at(chunks, signal->axes.origin_m);
    MeshBuilder builder = chunk_builder(chunk, PART_PROPS, world_pose_reversed(signal->axes));
    /* The plate hangs in front of its post, which the file may also have as an object. */
    sign_add(&chunk->model, pose_within(&builder.pose, pose_at(-0.1, 0, 0)), signal);
    if (!is_in_the_way && signal->above_road_m < HIGHEST_SIGN_POST_M) {
        Vec3d foot_m = vec3d_add(signal->axes.origin_m, (Vec3d){0, 0, -signal->above_road_m});
        builder = chunk_builder(chunk, PART_PROPS, world_pose_upright(signal->axes));
        builder.material = STEEL;
        shape_add_pole(&builder, object_footing_m(OBJECT_POLE, land, foot_m) - signal->above_road_m,
                       signal->height_m / 2, 0.035);
    }
}

bool objects_build(Chunks *chunks, const World *world, size_t road_index)
{
    const Roadway *road = &world_network(world)->roads.items[road_index];
    const Land *land = world_land(world);
    for (size_t i = 0; i < road->objects.count; i++) {
        const RoadObject *object = &road->objects.items[i];
        if (object->shape == SHAPE_OUTLINE) {
            outline_add(chunks, object, land);
        } else if (object->shape == SHAPE_STRIP) {
            strip_add(chunks, object, land);
        } else if (object->shape == SHAPE_TUBE) {
            tube_add(chunks, object, land);
        } else {
            add_standing(chunks, road, *object, land);
        }
    }
    for (size_t i = 0; i < road->signals.count; i++) {
        add_signal(chunks, road, &road->signals.items[i], land);
    }
    return !chunks->out_of_memory;
}

static void cover_objects(District *district, const Roadway *road)
{
    for (size_t i = 0; i < road->objects.count; i++) {
        const RoadObject *object = &road->objects.items[i];
        district_cover(district, object->axes.origin_m,
                       hypot(object->length_m, object->width_m) / 2);
        for (size_t k = 0; k < object->corners.count; k++) {
            district_cover(district, object->corners.items[k].foot_m, 0);
        }
    }
    for (size_t i = 0; i < road->signals.count; i++) {
        district_cover(district, road->signals.items[i].axes.origin_m, 0);
    }
}

bool objects_plan(Districts *districts, const RoadNetwork *network)
{
    for (size_t i = 0; i < network->roads.count; i++) {
        const Roadway *road = &network->roads.items[i];
        District *district = districts_add(districts, i, road_cut(road, 0).axes.origin_m);
        if (!district) {
            return false;
        }
        cover_objects(district, road);
    }
    return true;
}
