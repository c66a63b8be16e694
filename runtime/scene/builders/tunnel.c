#include "scene/builders/tunnel.h"

#include "scene/builders/repeat.h"

/* The dimensions, colours and luminances in this file are chosen by eye. */
#define START_M (-20.0)
#define END_M 120.0
#define WALKWAY_M 1.2
#define KERB_HEIGHT_M 0.12

/* A strip as long as the tunnel, between two points of its cross-section. It faces inward. */
static void add_strip(const MeshBuilder *builder, vec3s from_m, vec3s to_m, int side)
{
    vec3s near_m = side > 0 ? to_m : from_m;
    vec3s far_m = side > 0 ? from_m : to_m;
    mesh_add_quad(builder, vector(START_M, near_m.y, near_m.z), vector(START_M, far_m.y, far_m.z),
                  vector(END_M, far_m.y, far_m.z), vector(END_M, near_m.y, near_m.z));
}

static void add_side(Scene *scene, int side)
{
    double albedo = scene->settings.albedo;
    Material wall = matte(albedo, albedo, albedo);
    Material concrete = matte(0.25, 0.25, 0.24);
    double kerb_m = (side > 0 ? LEFT_EDGE_M : RIGHT_EDGE_M) + side * 0.4;
    double wall_m = kerb_m + side * WALKWAY_M;
    const struct {
        double left_m, up_m;
        Material material; /* of the strip that ends at this point */
    } outline[] = {
        {kerb_m, 0, concrete},
        {kerb_m, KERB_HEIGHT_M, concrete},
        {wall_m, KERB_HEIGHT_M, concrete},
        {wall_m, 0.5, wall},
        {wall_m, 1.0, matte(0.75, 0.22, 0.03)},
        {wall_m, TUNNEL_HEIGHT_M, wall},
        {LANE_WIDTH_M / 2, TUNNEL_HEIGHT_M, wall},
    };
    MeshBuilder builder = scene_mesh_builder(scene, PART_BACKDROP, road_pose(&scene->road, 0, 0));
    for (size_t i = 1; i < COUNT_OF(outline); i++) {
        builder.material = outline[i].material;
        add_strip(&builder, vector(0, outline[i - 1].left_m, outline[i - 1].up_m),
                  vector(0, outline[i].left_m, outline[i].up_m), side);
    }
}

/* Green, with a white arrow. */
static void add_exit_sign(Scene *scene, Pose pose)
{
    MeshBuilder builder = scene_mesh_builder(scene, PART_PROPS, pose);
    builder.material = matte(0.1, 0.1, 0.1);
    mesh_add_box(&builder, vector(0.05, -0.55, 2.25), vector(0.2, 0.5, 2.75));
    builder = scene_mesh_builder(scene, PART_LUMINOUS, pose);
    builder.material.colour = vector(0.5, 22, 3);
    mesh_add_plate(&builder, vector(0, 0, 2.5), 0.9, 0.42);
    builder.material.colour = vector(60, 60, 60);
    mesh_add_plate(&builder, vector(-0.02, 0.08, 2.5), 0.4, 0.09);
    mesh_add_triangle(&builder, vector(-0.02, -0.12, 2.36), vector(-0.02, -0.32, 2.5),
                      vector(-0.02, -0.12, 2.64));
}

void tunnel_add(Scene *scene)
{
    add_side(scene, -1);
    add_side(scene, 1);
    for (Repeat sign = {22, END_M - START_M, END_M};
         !scene->settings.is_bare && repeat_next(&sign, &scene->road);) {
        add_exit_sign(scene,
                      road_pose(&scene->road, sign.ahead_m, RIGHT_EDGE_M - 0.4 - WALKWAY_M + 0.55));
    }
}
