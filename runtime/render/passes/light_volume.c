#include "render/passes/light_volume.h"

#include "base/maths.h"
#include "base/nodes.h"

/* Chosen by hand. A pyramid grows with the tangent of its angle, so wider lamps get a box. */
#define WIDEST_PYRAMID_DEG 60.0

/* The bounds of the space that a group of lights can reach, in the first light's axes. */
typedef struct Reach {
    vec3s low_m, high_m;
    double h_deg, v_deg; /* half-angles */
    double apart_m;
} Reach;

/* How far the lowest ground within its reach lies below a light. Infinite if there is none. */
static float height_above_ground_m(const Shot *shot, const Light *light)
{
    const Scene *scene = shot->scene;
    vec3s lamp_m = light->pose.origin_m;
    float reach_m = shot_reach_m(shot, light);
    float height_m = 0;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        if (instance->part >= PART_GROUND && instance_distance_m(instance, lamp_m) < reach_m) {
            height_m = fmaxf(height_m, instance_extent_m(instance, lamp_m, vector(0, 0, -1)));
        }
    }
    return height_m > 0 ? height_m : INFINITY;
}

/* A street lamp's rays are cut off 1 m below the ground, which keeps its light volume small. */
static void extend_reach(Reach *reach, const Shot *shot, const Light *light)
{
    const BeamPool *pool = shot->beams[light->beam]->pool;
    const Pose *pose = &light->pose;
    vec3s down = vector(-pose->forward.z, -pose->left.z, -pose->up.z);
    float max_drop_m = light->shines_down ? height_above_ground_m(shot, light) + 1 : INFINITY;
    float scale = 1 / sqrtf(light->min_lx);
    for (size_t i = 0; i < pool->rays_m.count; i++) {
        vec3s ray_m = glms_vec3_scale(pool->rays_m.items[i], scale);
        float drop_m = glms_vec3_dot(ray_m, down);
        if (drop_m > max_drop_m) {
            ray_m = glms_vec3_scale(ray_m, max_drop_m / drop_m);
        }
        reach->low_m = glms_vec3_minv(reach->low_m, ray_m);
        reach->high_m = glms_vec3_maxv(reach->high_m, ray_m);
    }
}

static Reach imager_reach(const GlImager *imager, const Light *light)
{
    Window scan = grid_window(&imager->imager->grid);
    float far_m = sqrtf(imager->peak_cd / light->min_lx);
    return (Reach){vector(-far_m, -far_m, -far_m), vector(far_m, far_m, far_m),
                   fmax(-scan.left_deg, scan.right_deg) + 0.5,
                   fmax(-scan.bottom_deg, scan.top_deg) + 0.5, 0.01};
}

static Reach reach_of(const Shot *shot, LightGroup group)
{
    const Light *lights = &shot->scene->lights[group.first];
    if (group.imager) {
        return imager_reach(group.imager->gl_imager, lights);
    }
    Reach reach = {0};
    for (size_t i = 0; i < group.count; i++) {
        const BeamPool *pool = shot->beams[lights[i].beam]->pool;
        const lid_grid *grid = lid_lamp_grid(pool->lamp);
        double h_last_deg = grid->h_first_deg + grid->h_step_deg * (grid->width - 1);
        double v_last_deg = grid->v_first_deg + grid->v_step_deg * (grid->height - 1);
        extend_reach(&reach, shot, &lights[i]);
        reach.h_deg = fmax(reach.h_deg, fmax(-grid->h_first_deg, h_last_deg) + 0.5);
        reach.v_deg = fmax(reach.v_deg, fmax(-grid->v_first_deg, v_last_deg) + 0.5);
        reach.apart_m = 0.01 + glms_vec3_distance(lights[i].pose.origin_m, lights->pose.origin_m);
    }
    return reach;
}

/* Sets the light volume: a pyramid for a narrow lamp, and otherwise a box. In a corner's index,
 * bit 0 selects forward, bit 1 left, and bit 2 up. */
static void set_volume(const Gl *gl, const Pose *pose, Reach reach)
{
    bool is_narrow = reach.h_deg < WIDEST_PYRAMID_DEG && reach.v_deg < WIDEST_PYRAMID_DEG;
    vec3s corners_m[8];
    for (int i = 0; i < 8; i++) {
        vec3s outward = vector(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1);
        vec3s corner_m =
            vector(i & 1 ? reach.high_m.x : reach.low_m.x, i & 2 ? reach.high_m.y : reach.low_m.y,
                   i & 4 ? reach.high_m.z : reach.low_m.z);
        if (is_narrow) {
            double ahead_m = i & 1 ? reach.high_m.x + 2 * reach.apart_m : 0;
            double h = radians(reach.h_deg);
            double spread_m = ahead_m + 2 * reach.apart_m;
            corner_m = vector(ahead_m, outward.y * spread_m * tan(h),
                              outward.z * spread_m * tan(radians(reach.v_deg)) / cos(h));
        }
        corners_m[i] = pose_point(pose, vector_along(corner_m, outward, reach.apart_m));
    }
    glUniform3fv(gl_uniform(gl, "corners_m"), 8, (const float *)corners_m);
}

void light_volume_draw(Pipeline *pipeline, const Shot *shot, const View *view, LightGroup group,
                       const char *fragment_file)
{
    Gl *gl = pipeline->gl;
    /* Draw only the back faces of a volume, and only where they are behind the surface. This
     * shades each lit pixel once, whether or not the camera is inside the volume. */
    view_mask_pixels(ON_SURFACES);
    glEnable(GL_DEPTH_CLAMP);
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT);
    gl_blend(GL_ONE, GL_ONE);
    light_group_use(pipeline, shot, view, group, (LightShaders){"volume.vert", fragment_file});
    set_volume(gl, &shot->scene->lights[group.first].pose, reach_of(shot, group));
    gl_draw(gl, GL_TRIANGLES, 36);
    gl_reset_state();
}
