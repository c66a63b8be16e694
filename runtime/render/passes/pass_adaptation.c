/* The eye's adaptation to the picture's brightness. Its state is one texel, which holds the stops
 * that the display pass adds to the exposure. It stays on the GPU, so no picture waits for it. */
#include "render/pipeline/pass.h"

#include <math.h>

/* Time constants, tuned by eye. An eye adapts to light faster than to darkness. */
#define TO_LIGHT_S 0.3
#define TO_DARK_S 1.0

typedef struct Adaptation {
    Target before, now; /* at the start and at the end of the step to `time_s` */
    double time_s;
} Adaptation;

/* The pass is skipped for the second lamp of a comparison, which uses the first one's adaptation,
 * and for every antialiasing sample after the first. */
static bool is_on(const Shot *shot)
{
    return shot->eye.adapts && !shot->eye.borrowed && shot->sample == 0;
}

static double share_of_step(const EyeState *eye, double time_constant_s)
{
    return eye->is_settled ? 1 : 1 - exp(-eye->elapsed_s / time_constant_s);
}

static void create_texel(Target *texel)
{
    target_resize(texel, GL_RGBA32F, 1, 1, 0);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    Adaptation *adaptation = state;
    Gl *gl = pipeline->gl;
    if (!adaptation->now.texture) {
        create_texel(&adaptation->before);
        create_texel(&adaptation->now);
    }
    /* A picture that is drawn again repeats its step, and does not take another. */
    if (shot->eye.time_s != adaptation->time_s || shot->eye.elapsed_s == 0) {
        *adaptation = (Adaptation){adaptation->now, adaptation->before, shot->eye.time_s};
    }
    target_bind(&adaptation->now);
    gl_use(gl, "screen.vert", "adaptation.frag", "");
    gl_texture(gl, "light", pipeline->view.light.texture);
    gl_texture(gl, "shown", pipeline->shown->texture);
    gl_texture(gl, "depths", pipeline->view.depth);
    PixelBox sky = pipeline->view.known_sky;
    gl_vec4(gl, "known_sky", sky.left, sky.bottom, sky.right, sky.top);
    gl_texture(gl, "before", adaptation->before.texture);
    gl_float(gl, "white_cd_m2", shot->display.view_white_cd_m2);
    gl_vec2(gl, "step_shares", share_of_step(&shot->eye, TO_LIGHT_S),
            share_of_step(&shot->eye, TO_DARK_S));
    gl_draw_screen(gl);
    pipeline->adapted = &adaptation->now;
}

static void free_state(void *state)
{
    Adaptation *adaptation = state;
    target_free(&adaptation->before);
    target_free(&adaptation->now);
}

const Pass adaptation_pass = {
    .name = "adaptation",
    .inputs = CHANGE_ALL,
    .is_on = is_on,
    .draw = draw,
    .state_size = sizeof(Adaptation),
    .free_state = free_state,
};
