/* Planar reflections in a wet road. The scene is drawn again at low resolution, from the
 * camera's mirror image under the road. That is exact in the plane of the scene's mirror, and
 * mirror.frag approximates the rest. */
#include "base/maths.h"
#include "render/gpu/filter.h"
#include "render/passes/pass_glows.h"
#include "render/passes/pass_lights.h"
#include "render/passes/pass_surfaces.h"

enum {
    /* The resolution of the effect. Chosen by eye, as a trade of sharpness against speed. */
    MIRROR_PIXELS = 130000
};

/* A slope turns a reflected ray by twice its own angle, which is soon outside a narrow picture. So
 * among hills the image reaches at least this far up and down, as the driver's view does. */
#define HILLY_HALF_HEIGHT_DEG 12.5

typedef struct WetRoad {
    View mirror;
    Target blurred[2]; /* the blur goes back and forth between these, and ends in the first */
} WetRoad;

static vec3s reflected(vec3s direction, const Pose *mirror)
{
    return vector_along(direction, mirror->up, -2 * glms_vec3_dot(direction, mirror->up));
}

/* The mirrored camera keeps right-handed axes, so it sees the reflection upside down.
 * mirror.frag flips it back. */
static Lens lens_under_road(Lens lens, const Pose *mirror, int cell)
{
    Lens under = lens;
    under.width = MAX(lens.width / cell, 1);
    under.height = MAX(lens.height / cell, 1);
    under.focal_px *= (float)under.width / (float)lens.width;
    under.middle_x = (float)under.width / 2;
    under.middle_y = (float)under.height / 2;
    under.pose.origin_m = glms_vec3_add(
        mirror->origin_m, reflected(glms_vec3_sub(lens.pose.origin_m, mirror->origin_m), mirror));
    under.pose.forward = reflected(lens.pose.forward, mirror);
    under.pose.left = reflected(lens.pose.left, mirror);
    under.pose.up = glms_vec3_cross(under.pose.forward, under.pose.left);
    return under;
}

static bool has_rising_ground(const Scene *scene)
{
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        if (instance->part >= PART_GROUND && mirror_shows(scene, instance)) {
            return true;
        }
    }
    return false;
}

static Lens mirror_lens(Lens camera, const Shot *shot)
{
    const Scene *scene = shot->scene;
    int cell = shot_downsample_factor(shot, camera, MIRROR_PIXELS);
    Lens lens = lens_under_road(camera, &scene->mirror, cell);
    if (has_rising_ground(scene)) {
        double wide_focal_px = lens.middle_y / tan(radians(HILLY_HALF_HEIGHT_DEG));
        lens.focal_px = fminf(lens.focal_px, (float)wide_focal_px);
    }
    return lens;
}

/* A rough wet road stretches reflections vertically. The length of 2.5° and the ratio between
 * the three strides are tuned by eye. */
static void blur_vertically(Gl *gl, WetRoad *wet)
{
    const Target *sharp = &wet->mirror.light;
    double length_px = radians(2.5) * wet->mirror.lens.focal_px;
    const Target *from = sharp;
    for (int step = 0; step < 3; step++) {
        Target *to = &wet->blurred[step % 2];
        target_resize(to, GL_RGBA32F, sharp->width, sharp->height, 0);
        Filter filter = filter_line(90, length_px * pow(3.5, step - 2) / 2, length_px / 2);
        filter_draw(gl, &filter, from, to);
        from = to;
    }
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    WetRoad *wet = state;
    Gl *gl = pipeline->gl;
    const Scene *scene = shot->scene;
    view_resize(&wet->mirror, mirror_lens(pipeline->view.lens, shot), scene);
    wet->mirror.is_mirrored = true;
    surfaces_draw_lit(pipeline, shot, &wet->mirror);
    gl_reset_state();
    lights_draw(pipeline, shot, &wet->mirror);
    /* Only Lambertian glows, such as tail lights, are mirrored here. For the other lamps the
     * lights pass has already drawn a specular highlight. */
    for (const Glow *glow = scene->glows; glow < scene->glows + scene->glow_count; glow++) {
        if (glow->beam == BEAM_SLOT_COUNT &&
            pose_local_point(&scene->mirror, glow->pose.origin_m).z > 0) {
            glow_draw(gl, shot, glow, &wet->mirror);
        }
    }
    blur_vertically(gl, wet);

    target_bind(&pipeline->view.light);
    gl_blend(GL_ONE, GL_ONE);
    gl_use(gl, "mirror.vert", "mirror.frag", "");
    mirror_set_uniform(gl, scene);
    view_set_uniforms(gl, &pipeline->view);
    gl_texture(gl, "surfaces", view_gbuffer(&pipeline->view)->texture);
    gl_texture(gl, "sharp", wet->mirror.light.texture);
    gl_texture(gl, "blurred", wet->blurred[0].texture);
    draw_masked(gl, ON_SURFACES);
}

static void free_state(void *state)
{
    WetRoad *wet = state;
    view_free(&wet->mirror);
    for (size_t i = 0; i < COUNT_OF(wet->blurred); i++) {
        target_free(&wet->blurred[i]);
    }
}

const Pass wet_pass = {
    .name = "wet",
    .inputs = INPUTS_OF_LIGHT,
    .is_on = shot_is_wet,
    .reads_gbuffer = shot_is_wet,
    .draw = draw,
    .state_size = sizeof(WetRoad),
    .free_state = free_state,
};
