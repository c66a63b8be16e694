#include "render/pipeline/gpu_scene.h"
#include "scene/horizon.h"
#include "tests/unit/support.h"
#include "tools/lidview/window/context.h"

/* A ridge across the x axis, 200 m long, with its top at x = 30 m and its feet 20 m to each side.
 */
static void build_ridge(Model *model, double height_m)
{
    Mesh *mesh = &model->parts[PART_GROUND];
    for (uint32_t row = 0; row < 3; row++) {
        for (int side = -1; side <= 1; side += 2) {
            Vertex vertex = {vector(10 + 20 * row, 100 * side, row == 1 ? height_m : 0)};
            mesh_add_ground_vertex(mesh, vertex, (RoadPlace){0});
        }
        if (row > 0) {
            mesh_add_face(mesh, 2 * row - 2, 2 * row, 2 * row + 1);
            mesh_add_face(mesh, 2 * row - 2, 2 * row + 1, 2 * row - 1);
        }
    }
}

static void show(Scene *scene, Model *model, double turn_left_deg)
{
    scene_begin(scene);
    if (model) {
        scene_add_model(scene, model, pose_looking(vector(0, 0, 0), -turn_left_deg, 0));
    }
    cr_assert(scene_end(scene));
}

Test(scene, a_ridge_raises_the_horizon_behind_it_on_every_side)
{
    static Horizon horizon;
    const int row_at_16_m = 48;
    const int row_at_64_m = 80;
    Scene scene = {0};
    Model ridge = {0};
    build_ridge(&ridge, 2);
    for (int quarter = 0; quarter < 4; quarter++) {
        show(&scene, &ridge, 90 * quarter);
        horizon_find(&horizon, &scene, (Viewpoint){vector(0, 0, 0.5), .reach_m = 500});
        int square_on = (quarter + 2) * HORIZON_BEARINGS / 4 % HORIZON_BEARINGS;
        int at_45_deg = (square_on + 7 * HORIZON_BEARINGS / 8) % HORIZON_BEARINGS;
        int opposite = (square_on + HORIZON_BEARINGS / 2) % HORIZON_BEARINGS;
        cr_assert_not(horizon.is_open);
        cr_assert_float_eq(horizon.rises[row_at_64_m][square_on], 1.5 / 30, 1e-6);
        cr_assert_float_eq(horizon.rises[row_at_64_m][at_45_deg], 1.5 / (30 + 30), 1e-6);
        cr_assert_lt(horizon.rises[row_at_16_m][square_on], -100);
        cr_assert_lt(horizon.rises[row_at_64_m][opposite], -100);
    }
    model_free(&ridge);
    scene_free(&scene);
}

Test(scene, a_ridge_hides_nothing_from_above_the_line_of_its_far_side)
{
    static Horizon horizon;
    Scene scene = {0};
    Model ridge = {0};
    build_ridge(&ridge, 2);
    show(&scene, &ridge, 0);
    /* The far side falls by 1 in 10, so its plane is 5 m high at x = 0. */
    horizon_find(&horizon, &scene, (Viewpoint){vector(0, 0, 5.01), .reach_m = 500});
    cr_assert(horizon.is_open);
    horizon_find(&horizon, &scene, (Viewpoint){vector(0, 0, 4.99), .reach_m = 500});
    cr_assert_not(horizon.is_open);
    model_free(&ridge);
    scene_free(&scene);
}

Test(scene, a_ridge_ahead_is_no_horizon_for_a_lamp_that_shines_backward)
{
    static Horizon horizon;
    Scene scene = {0};
    Model ridge = {0};
    build_ridge(&ridge, 2);
    show(&scene, &ridge, 0);
    vec3s lamp_m = vector(0, 0, 0.5);
    for (int side = -1; side <= 1; side += 2) {
        Wedge wedge = {{vector(side, 0, 0)}};
        horizon_find(&horizon, &scene, (Viewpoint){lamp_m, wedge, 500});
        cr_expect_eq(horizon.is_open, side < 0);
    }
    model_free(&ridge);
    scene_free(&scene);
}

Test(scene, a_thing_beside_the_picture_shades_it_only_from_a_light_still_farther_out)
{
    Model post = {0};
    MeshBuilder builder = model_builder(&post, PART_PROPS, pose_looking(vector(0, 0, 0), 0, 0));
    mesh_add_box(&builder, vector(10, 20, 0), vector(11, 21, 1));
    Instance instance = {&post.parts[PART_PROPS], PART_PROPS, builder.pose};
    Lens lens = camera_lens(&(Camera){.fov_deg = 90}, 100, 100);
    cr_expect_not(lens_may_see(&lens, &instance));
    cr_expect_not(lens_may_see_shadow(&lens, &instance, vector(30, 0, 1)));
    cr_expect(lens_may_see_shadow(&lens, &instance, vector(10, 40, 1)));
    model_free(&post);
}

static float first_x_on_gpu(const GpuScene *gpu)
{
    float x_m = 0;
    glBindBuffer(GL_ARRAY_BUFFER, gpu->meshes.items[gpu->meshes.count - 1].vertices);
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof x_m, &x_m);
    return x_m;
}

Test(scene, a_mesh_is_uploaded_once_and_dropped_when_long_out_of_sight)
{
    Context context;
    MUST(context_open_hidden(&context, &error));
    GpuScene gpu = {0};
    Scene scene = {0};
    Model ridge = {0};
    build_ridge(&ridge, 2);
    show(&scene, &ridge, 0);
    cr_assert(gpu_scene_upload(&gpu, &scene));

    /* A change behind the mesh's back would reach the GPU only by a second upload. */
    ridge.parts[PART_GROUND].vertices.items[0].position_m.x = 11;
    show(&scene, &ridge, 45);
    cr_assert(gpu_scene_upload(&gpu, &scene));
    cr_assert_eq(first_x_on_gpu(&gpu), 10);

    build_ridge(&ridge, 3);
    show(&scene, &ridge, 45);
    cr_assert(gpu_scene_upload(&gpu, &scene));
    cr_assert_eq(first_x_on_gpu(&gpu), 11);

    show(&scene, NULL, 0);
    for (int frame = 0; frame < 200; frame++) {
        cr_assert(gpu_scene_upload(&gpu, &scene));
    }
    cr_assert_eq(gpu.meshes.count, 0);
    gpu_scene_free(&gpu);
    model_free(&ridge);
    scene_free(&scene);
    context_close(&context);
}
