#include "scene/builders/roadside/course.h"

#include "base/maths.h"
#include "scene/builders/base/along.h"
#include "scene/builders/models/furniture.h"
#include "scene/builders/models/vehicles.h"
#include "scene/noise.h"
#include "world/signs.h"

/* The distances, sizes and colours in this file are chosen by eye, and follow no standard.
 * lidview(1) lists those that a user may rely on. */
#define STRETCH_M 50.0
#define SIGHT_M 400.0

/* A stretch while it is built. It is laid out for right-hand traffic, and mirrored by `hand`. */
typedef struct Layout {
    Model *model;
    const Roadway *road;
    double start_m;
    double hand;
    Walker walker;
} Layout;

static Pose place(const Layout *layout, double s_m, double left_m)
{
    WorldPose start = road_cut(layout->road, layout->start_m).axes;
    WorldPose pose = road_cut(layout->road, s_m).axes;
    pose.origin_m = vec3d_along(pose.origin_m, pose.left, layout->hand * left_m);
    return pose_of(world_pose_local(&start, &pose));
}

/* Those of a row that stand in this stretch. */
static Repeat row_of(const Layout *layout, double first_m, double period_m)
{
    return repeat_between(first_m, period_m, layout->start_m, layout->start_m + STRETCH_M - 1e-3);
}

static void add_warning_sign(Model *model, Pose pose)
{
    const double middle_m = COURSE_SIGN_MIDDLE_M;
    const double radius_m = COURSE_SIGN_RADIUS_M;
    MeshBuilder builder = model_builder(model, PART_PROPS, pose_within(&pose, pose_at(0.1, 0, 0)));
    builder.material = STEEL;
    shape_add_pole(&builder, 0, middle_m, 0.035);
    sign_add(model, pose_within(&pose, pose_at(0, 0, middle_m - radius_m / 2)),
             &(RoadSignal){SIGNAL_WARNING, .width_m = sqrt(3) * radius_m});
}

/* A square of 0.5 m with 18 % reflectance. Its centre is 0.5 m above the road. */
static void add_target_board(Model *model, Pose pose)
{
    MeshBuilder builder = model_builder(model, PART_PROPS, pose);
    builder.material = matte(0.18, 0.18, 0.18);
    mesh_add_box(&builder, vector(0, -0.25, 0.25), vector(0.03, 0.25, 0.75));
    builder.material = matte(0.05, 0.05, 0.05);
    mesh_add_tube(&builder, vector(0.05, 0, 0), 0.02, vector(0.05, 0, 0.3), 0.02, 4);
}

static void add_trees(const Layout *layout, double curvature_per_m)
{
    for (Repeat tree = row_of(layout, 0, 7); repeat_next(&tree);) {
        double off_road_m = 11 + 26 * hash_to_unit(tree.number, 1);
        double left_m = tree.number % 2 ? LEFT_EDGE_M + off_road_m : RIGHT_EDGE_M - off_road_m;
        /* No trees stand on the inside of a curve, where they would hide the traffic. */
        if (layout->hand * left_m * curvature_per_m <= 0) {
            double height_m = 6 + 8 * hash_to_unit(tree.number, 3);
            conifer_add(layout->model,
                        place(layout, tree.at_m + 6 * hash_to_unit(tree.number, 2), left_m),
                        height_m, 0.23 * height_m);
        }
    }
}

static void lay_out(const Layout *layout, double curvature_per_m)
{
    static const double board_distances_m[] = {25, 50, 75, 100, 150, 200, 250, 300};
    Model *model = layout->model;
    for (Repeat post = row_of(layout, 15, 25); repeat_next(&post);) {
        guide_post_add(model, place(layout, post.at_m, RIGHT_EDGE_M - 1.0), 1, true);
        guide_post_add(model, place(layout, post.at_m, LEFT_EDGE_M + 1.0), 1, false);
    }
    for (size_t i = 0; i < COUNT_OF(board_distances_m); i++) {
        for (Repeat board = row_of(layout, board_distances_m[i], COURSE_M); repeat_next(&board);) {
            add_target_board(model, place(layout, board.at_m, RIGHT_EDGE_M - 2.2));
            add_target_board(model, place(layout, board.at_m, LEFT_EDGE_M + 2.2));
        }
    }
    for (Repeat sign = row_of(layout, COURSE_SIGN_AHEAD_M, COURSE_M); repeat_next(&sign);) {
        add_warning_sign(model, place(layout, sign.at_m, COURSE_SIGN_LEFT_M));
    }
    Walker walker = layout->walker;
    for (Repeat lap = row_of(layout, walker.along_m, COURSE_M); repeat_next(&lap);) {
        pedestrian_add_body(
            model_builder(model, PART_PROPS, place(layout, lap.at_m, walker.left_m)),
            pedestrian_clothes(walker.reflectance));
    }
    add_trees(layout, curvature_per_m);
}

static void note_pedestrians(const Layout *layout, const Pose *stretch, Scene *scene)
{
    for (Repeat lap = row_of(layout, layout->walker.along_m, COURSE_M); repeat_next(&lap);) {
        Pose feet = pose_within(stretch, place(layout, lap.at_m, layout->walker.left_m));
        scene_note_pedestrian(scene, (Pedestrian){feet, vehicle_usual_size(VEHICLE_PEDESTRIAN)});
    }
}

void course_show(Course *course, const Site *site)
{
    const Roadway *road = world_network(site->state->world)->roads.items;
    double curvature_per_m = road->curves.items[0].curvature_per_m;
    double from_m = floor((site->state->travelled_m - KEPT_BEHIND_M) / STRETCH_M) * STRETCH_M;
    /* A curved road is a circle. Stop before the stretches run into their own start behind us. */
    double to_m = fmin(site->state->travelled_m + SIGHT_M,
                       from_m + fmax(site_lap_m(site) - STRETCH_M, STRETCH_M));
    for (Repeat start = repeat_between(0, STRETCH_M, from_m, to_m); repeat_next(&start);) {
        long slot = (start.number % COURSE_STRETCHES + COURSE_STRETCHES) % COURSE_STRETCHES;
        Stretch *stretch = &course->stretches[slot];
        Layout layout = {&stretch->model, road, start.at_m, site_hand(site),
                         site->scene->settings.walker};
        if (!stretch->is_built || stretch->number != start.number) {
            model_free(&stretch->model);
            *stretch = (Stretch){.is_built = true, .number = start.number};
            lay_out(&layout, curvature_per_m);
        }
        Pose pose = site_pose(site, road_cut(road, start.at_m).axes);
        scene_add_model(site->scene, &stretch->model, pose);
        note_pedestrians(&layout, &pose, site->scene);
    }
}

void course_free(Course *course)
{
    for (size_t i = 0; i < COURSE_STRETCHES; i++) {
        model_free(&course->stretches[i].model);
    }
    *course = (Course){0};
}
