/* Imitates being dazzled, which a screen is too dim to cause. A lamp near the centre of the view
 * is drawn brighter and larger, and all else darker. This is an artistic effect: every constant
 * in this file is tuned by eye. */
#include "core/maths.h"
#include "render/passes/pass_glows.h"
#include "render/pipeline/gbuffer_copy.h"

/* a lamp that gives the eye this much causes half the full darkening */
#define HALF_DAZZLING_LX 0.5
/* The effect falls to 1/e at this angle from the centre of the view. */
#define CENTRE_DEG 12.0

static bool is_on(const Frame *frame)
{
    return frame->display.dazzle && frame->display.kind == DISPLAY_REAL;
}

typedef struct DazzleEffect {
    double gain;      /* of the lamp */
    double darkening; /* of the rest of the picture */
} DazzleEffect;

static bool is_in_sight(const Pipeline *pipeline, vec3s point_m)
{
    const Lens *lens = &pipeline->view.lens;
    double x = 0;
    double y = 0;
    if (!lens_project(lens, point_m, &x, &y) || x < 0 || y < 0 || x >= lens->width ||
        y >= lens->height) {
        return false;
    }
    SurfacePoint pick = gbuffer_read_pixel(&pipeline->view, (int)x, (int)y);
    return pick.is_sky || glms_vec3_distance(pick.position_m, lens->pose.origin_m) >
                              0.98f * glms_vec3_distance(point_m, lens->pose.origin_m) - 0.5f;
}

static DazzleEffect dazzle_effect_of(const Pipeline *pipeline, const Frame *frame, const Glow *glow)
{
    const Pose *camera = &pipeline->view.lens.pose;
    double lx = glow_lux_at(frame, glow, camera->origin_m);
    if (lx <= 0 || !is_in_sight(pipeline, glow->pose.origin_m)) {
        return (DazzleEffect){1, 0};
    }
    vec3s eye_m = pose_local_point(&glow->pose, camera->origin_m);
    vec3s lamp_m = pose_local_point(camera, glow->pose.origin_m);
    double in_beam = CLAMP((10 - hypotf(eye_m.y, eye_m.z)) / 9, 0, 1);
    double facing = fmaxf(-glms_vec3_dot(glow->pose.forward, camera->forward), 0);
    double central =
        exp(-square(degrees(atan2f(hypotf(lamp_m.y, lamp_m.z), lamp_m.x)) / CENTRE_DEG));
    double strength = lx / (lx + HALF_DAZZLING_LX);
    return (DazzleEffect){mix(1, 5 + 5 * in_beam + 6 * facing, central),
                          5 * facing * central * strength};
}

static void draw(void *state, Pipeline *pipeline, const Frame *frame)
{
    Target *dazzled = state;
    Gl *gl = pipeline->gl;
    const View *view = &pipeline->view;
    const Scene *scene = frame->scene;
    DazzleEffect effects[MAX_GLOWS];
    double darkening = 0;
    for (size_t i = 0; i < scene->glow_count; i++) {
        effects[i] = dazzle_effect_of(pipeline, frame, &scene->glows[i]);
        darkening += effects[i].darkening;
    }
    double dimming = 1 / (1 + darkening);
    target_resize(dazzled, GL_RGBA32F, view->lens.width, view->lens.height, 0);
    target_bind(dazzled);
    /* The view may have replaced its depth buffer since this pass last ran. */
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, view->depth, 0);
    gl_use(gl, "screen.vert", "dazzle.frag", "");
    gl_texture(gl, "light", pipeline->shown->texture);
    gl_float(gl, "dimming", dimming);
    gl_draw_screen(gl);
    /* A screen cannot show more than white, so a brighter lamp is also drawn larger. */
    for (size_t i = 0; i < scene->glow_count; i++) {
        GlowBoost boost = {effects[i].gain - dimming, pow(effects[i].gain, 0.35)};
        glow_draw(gl, frame, &scene->glows[i], view, dazzled, boost);
    }
    pipeline->shown = dazzled;
}

static void free_state(void *state)
{
    Target *dazzled = state;
    target_free(dazzled);
}

const Pass dazzle_pass = {
    .name = "dazzle",
    .inputs = CHANGE_ALL,
    .is_on = is_on,
    .draw = draw,
    .state_size = sizeof(Target),
    .free_state = free_state,
};
