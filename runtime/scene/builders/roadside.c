#include "scene/builders/roadside.h"

#include "core/maths.h"
#include "scene/builders/repeat.h"
#include "scene/noise.h"

/* The distances, sizes and colours in this file are chosen by eye, and follow no standard.
 * lidview(1) lists those that a user may rely on. */
#define COURSE_M 400.0 /* the sign, the pedestrian and the boards repeat at this spacing */
#define SIGHT_M 320.0

static Material sheeting(double red, double green, double blue)
{
    return (Material){vector(red, green, blue), FINISH_SHEETING};
}

static void add_marker_post(Scene *scene, Pose pose, bool on_right)
{
    MeshBuilder builder = scene_mesh_builder(scene, PART_PROPS, pose);
    builder.material = matte(0.7, 0.7, 0.7);
    mesh_add_box(&builder, vector(0, -0.06, 0), vector(0.05, 0.06, 1.0));
    builder = scene_mesh_builder(scene, PART_BACKDROP, pose);
    builder.material = matte(0.03, 0.03, 0.03);
    mesh_add_plate(&builder, vector(-0.02, 0, 0.74), 0.12, 0.25);
    builder.material = on_right ? sheeting(0.25, 0.25, 0.25) : sheeting(0.4, 0.18, 0.01);
    mesh_add_plate(&builder, vector(-0.04, 0, 0.74), 0.04, 0.18);
}

/* A warning triangle with an exclamation mark. */
static void add_sign(Scene *scene, Pose pose)
{
    const double middle_m = 2.2;
    MeshBuilder builder = scene_mesh_builder(scene, PART_PROPS, pose);
    builder.material = matte(0.3, 0.3, 0.3);
    mesh_add_tube(&builder, vector(0.1, 0, 0), 0.035, vector(0.1, 0, middle_m), 0.035, 6);
    builder.material = sheeting(0.55, 0.004, 0.003);
    mesh_add_polygon(&builder, vector(0, 0, middle_m), 0.62, 3);
    builder.material = sheeting(1, 1, 1);
    mesh_add_polygon(&builder, vector(-0.03, 0, middle_m), 0.4, 3);
    builder.material = matte(0.02, 0.02, 0.02);
    mesh_add_plate(&builder, vector(-0.06, 0, middle_m + 0.08), 0.06, 0.26);
    mesh_add_plate(&builder, vector(-0.06, 0, middle_m - 0.13), 0.06, 0.06);
}

static void add_pedestrian(Scene *scene, Pose pose)
{
    MeshBuilder builder = scene_mesh_builder(scene, PART_PROPS, pose);
    builder.material = matte(0.045, 0.05, 0.065); /* dark clothing: 5 % */
    for (int side = -1; side <= 1; side += 2) {
        vec3s knee_m = vector(0.1 * side - 0.04, 0.11 * side, 0.5);
        vec3s elbow_m = vector(-0.06 * side, 0.27 * side, 1.12);
        mesh_add_tube(&builder, vector(0.2 * side, 0.12 * side, 0), 0.055, knee_m, 0.068, 8);
        mesh_add_tube(&builder, knee_m, 0.068, vector(0, 0.09 * side, 0.98), 0.098, 8);
        mesh_add_tube(&builder, vector(0, 0.2 * side, 1.43), 0.058, elbow_m, 0.048, 6);
        mesh_add_tube(&builder, elbow_m, 0.048, vector(-0.16 * side, 0.28 * side, 0.84), 0.035, 6);
    }
    mesh_add_ellipsoid(&builder, vector(0, 0, 1.18), vector(0.13, 0.2, 0.36), 8);
    mesh_add_ellipsoid(&builder, vector(0, 0, 1.4), vector(0.11, 0.24, 0.11), 8);
    builder.material = matte(0.32, 0.22, 0.17);
    mesh_add_ellipsoid(&builder, vector(0, 0, 1.65), vector(0.1, 0.085, 0.12), 8);
}

/* A square of 0.5 m with 18 % reflectance. Its centre is 0.5 m above the road. */
static void add_target_board(Scene *scene, Pose pose)
{
    MeshBuilder builder = scene_mesh_builder(scene, PART_PROPS, pose);
    builder.material = matte(0.18, 0.18, 0.18);
    mesh_add_box(&builder, vector(0, -0.25, 0.25), vector(0.03, 0.25, 0.75));
    builder.material = matte(0.05, 0.05, 0.05);
    mesh_add_tube(&builder, vector(0.05, 0, 0), 0.02, vector(0.05, 0, 0.3), 0.02, 4);
}

static void add_tree(Scene *scene, Pose pose, double height_m)
{
    enum {
        TIERS = 4
    };
    MeshBuilder builder = scene_mesh_builder(scene, PART_BACKDROP, pose);
    builder.material = matte(0.1, 0.075, 0.05);
    mesh_add_tube(&builder, vector(0, 0, 0), 0.022 * height_m, vector(0, 0, 0.4 * height_m), 0, 5);
    builder.material = matte(0.025, 0.05, 0.025);
    for (int tier = 0; tier < TIERS; tier++) {
        double base_m = (0.14 + 0.19 * tier) * height_m;
        double tip_m = (0.55 + 0.15 * tier) * height_m;
        mesh_add_tube(&builder, vector(0, 0, base_m), (0.23 - 0.045 * tier) * height_m,
                      vector(0, 0, tip_m), 0, 7);
    }
}

static void add_trees(Scene *scene)
{
    const Road *road = &scene->road;
    for (Repeat tree = {0, 7, 420}; repeat_next(&tree, road);) {
        double off_road_m = 11 + 26 * hash_to_unit(tree.number, 1);
        double left_m = tree.number % 2 ? LEFT_EDGE_M + off_road_m : RIGHT_EDGE_M - off_road_m;
        /* No trees stand on the inside of a curve, where they would hide the traffic. */
        if (left_m * road->curvature_per_m <= 0) {
            Pose pose = road_pose(road, tree.ahead_m + 6 * hash_to_unit(tree.number, 2), left_m);
            add_tree(scene, pose, 6 + 8 * hash_to_unit(tree.number, 3));
        }
    }
}

void roadside_add(Scene *scene)
{
    static const double board_distances_m[] = {25, 50, 75, 100, 150, 200, 250, 300};
    const Road *road = &scene->road;
    for (Repeat post = {15, 25, SIGHT_M}; repeat_next(&post, road);) {
        add_marker_post(scene, road_pose(road, post.ahead_m, RIGHT_EDGE_M - 1.0), true);
        add_marker_post(scene, road_pose(road, post.ahead_m, LEFT_EDGE_M + 1.0), false);
    }
    for (size_t i = 0; i < COUNT_OF(board_distances_m); i++) {
        for (Repeat board = {board_distances_m[i], COURSE_M, SIGHT_M}; repeat_next(&board, road);) {
            add_target_board(scene, road_pose(road, board.ahead_m, RIGHT_EDGE_M - 2.2));
            add_target_board(scene, road_pose(road, board.ahead_m, LEFT_EDGE_M + 2.2));
        }
    }
    for (Repeat sign = {55, COURSE_M, SIGHT_M}; repeat_next(&sign, road);) {
        add_sign(scene, road_pose(road, sign.ahead_m, RIGHT_EDGE_M - 3.2));
    }
    for (Repeat walker = {45, COURSE_M, SIGHT_M}; repeat_next(&walker, road);) {
        add_pedestrian(scene, road_pose(road, walker.ahead_m, RIGHT_EDGE_M - 0.35));
    }
    add_trees(scene);
}
