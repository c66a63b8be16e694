/* Imitates being dazzled, which a screen is too dim to cause. A lamp near the centre of the view
 * is drawn larger, and all else darker. The lamps keep their light, so that glare still follows its
 * formula. This is an artistic effect: every constant in this file is tuned by eye. */
#include "base/maths.h"
#include "render/passes/pass_glows.h"

/* a lamp that gives the eye this much causes half the full darkening */
#define HALF_DAZZLING_LX 0.5
/* The effect falls to 1/e at this angle from the centre of the view. */
#define CENTRE_DEG 12.0

static bool is_on(const Shot *shot)
{
    return shot->display.dazzle && shot->display.kind == DISPLAY_REAL;
}

typedef struct Dazzled {
    Target darkening; /* one texel: only the GPU knows which lamps are in sight */
    Target picture;
} Dazzled;

/* What one lamp does, if it is in sight. */
typedef struct DazzleEffect {
    GlowSprite lamp;
    double growth;    /* the factor on the lamp's radius */
    double darkening; /* of the rest of the picture */
} DazzleEffect;

static bool find_effect(const Shot *shot, const Glow *glow, const Lens *lens, DazzleEffect *effect)
{
    if (!glow_sprite(shot, glow, lens, &effect->lamp) || !glow_is_in_picture(&effect->lamp, lens)) {
        return false;
    }
    const Pose *camera = &lens->pose;
    vec3s eye_m = pose_local_point(&glow->pose, camera->origin_m);
    vec3s lamp_m = pose_local_point(camera, glow->pose.origin_m);
    double in_beam = CLAMP((10 - hypotf(eye_m.y, eye_m.z)) / 9, 0, 1);
    double facing = fmaxf(-glms_vec3_dot(glow->pose.forward, camera->forward), 0);
    double central =
        exp(-square(degrees(atan2f(hypotf(lamp_m.y, lamp_m.z), lamp_m.x)) / CENTRE_DEG));
    double strength = effect->lamp.lx / (effect->lamp.lx + HALF_DAZZLING_LX);
    effect->growth = pow(mix(1, 5 + 5 * in_beam + 6 * facing, central), 0.35);
    effect->darkening = 5 * facing * central * strength;
    return true;
}

static void add_up_darkening(Pipeline *pipeline, Target *sum, const DazzleEffect *effects,
                             size_t count)
{
    Gl *gl = pipeline->gl;
    target_resize(sum, GL_RGBA32F, 1, 1, 0);
    target_bind(sum);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    gl_blend(GL_ONE, GL_ONE);
    for (size_t i = 0; i < count; i++) {
        gl_use(gl, "glow.vert", "darkening.frag", "SIGHT WHOLE_TARGET");
        gl_float(gl, "darkening", effects[i].darkening);
        glow_draw_square(gl, &pipeline->view, &effects[i].lamp, 0);
    }
    glDisable(GL_BLEND);
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    Dazzled *dazzled = state;
    Gl *gl = pipeline->gl;
    const View *view = &pipeline->view;
    DazzleEffect effects[MAX_GLOWS];
    size_t count = 0;
    for (size_t i = 0; i < shot->scene->glow_count; i++) {
        count += find_effect(shot, &shot->scene->glows[i], &view->lens, &effects[count]);
    }
    add_up_darkening(pipeline, &dazzled->darkening, effects, count);
    target_resize(&dazzled->picture, GL_RGBA32F, view->lens.width, view->lens.height, 0);
    target_bind(&dazzled->picture);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    gl_blend(GL_ONE, GL_ONE);
    for (size_t i = 0; i < count; i++) {
        glow_draw_disc(gl, view, &effects[i].lamp, effects[i].growth, "SIGHT");
    }
    /* Both pictures hold the lamps' whole light, so any mixture of the two does as well. */
    gl_blend(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    gl_use(gl, "dazzle.vert", "dazzle.frag", "");
    gl_texture(gl, "light", pipeline->shown->texture);
    gl_texture(gl, "darkening", dazzled->darkening.texture);
    gl_draw_screen(gl);
    pipeline->shown = &dazzled->picture;
}

static void free_state(void *state)
{
    Dazzled *dazzled = state;
    target_free(&dazzled->darkening);
    target_free(&dazzled->picture);
}

const Pass dazzle_pass = {
    .name = "dazzle",
    .inputs = CHANGE_ALL,
    .is_on = is_on,
    .draw = draw,
    .state_size = sizeof(Dazzled),
    .free_state = free_state,
};
