/* Fog between the scene and the eye: the light that it scatters toward the eye (in-scattering),
 * and the light that it takes away (extinction). light.glsl has the extinction between a lamp
 * and a surface. */
#include "core/maths.h"
#include "render/gpu/filter.h"
#include "render/passes/pass_lights.h"

enum {
    /* The resolution of the effect. Chosen by eye, as a trade of sharpness against speed. */
    INSCATTER_PIXELS = 45000
};

/* The in-scattered light, at low resolution. */
typedef struct Fog {
    Target noisy, blurred;
} Fog;

static bool shines_backward(const Frame *frame, LightGroup group)
{
    bool backward = false;
    for (size_t i = group.first; i < group.first + group.count; i++) {
        backward |= frame_shines_backward(frame, &frame->scene->lights[i]);
    }
    return backward;
}

static void draw_inscatter(Pipeline *pipeline, const Frame *frame, const Target *inscatter)
{
    Gl *gl = pipeline->gl;
    const View *view = &pipeline->view;
    target_bind(inscatter);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    gl_blend(GL_ONE, GL_ONE);
    for (LightGroup group = {0}; light_group_next(frame, &group);) {
        gl_use(gl, "lit.vert", "inscatter.frag", light_group_defines(pipeline, frame, group).text);
        view_set_uniforms(gl, view);
        light_group_set_uniforms(pipeline, frame, group);
        gl_texture(gl, "surfaces", view->surfaces.texture);
        gl_texture(gl, "depths", view->depth);
        gl_vec2(gl, "pixel_scale", (double)view->lens.width / inscatter->width,
                (double)view->lens.height / inscatter->height);
        gl_float(gl, "step_shift", frame_jitter(frame));
        gl_int(gl, "shines_backward", shines_backward(frame, group));
        gl_draw_screen(gl);
    }
    glDisable(GL_BLEND);
}

static void draw(void *state, Pipeline *pipeline, const Frame *frame)
{
    Fog *fog = state;
    Gl *gl = pipeline->gl;
    const View *view = &pipeline->view;
    int cell = downsample_factor(view->lens, INSCATTER_PIXELS);
    int width = MAX(view->lens.width / cell, 1);
    int height = MAX(view->lens.height / cell, 1);
    target_resize(&fog->noisy, GL_RGBA32F, width, height, 0);
    target_resize(&fog->blurred, GL_RGBA32F, width, height, 0);
    draw_inscatter(pipeline, frame, &fog->noisy);
    Filter tent = filter_tent(0.5);
    filter_draw(gl, &tent, &fog->noisy, &fog->blurred);

    target_bind(&view->light);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_ONE, GL_SRC_ALPHA, GL_ZERO, GL_ONE);
    for (PixelMask where = ON_SURFACES; where <= ON_SKY; where++) {
        gl_use(gl, "view.vert", "fog.frag", where == ON_SKY ? "SKY" : "");
        view_set_uniforms(gl, view);
        gl_texture(gl, "surfaces", view->surfaces.texture);
        gl_texture(gl, "inscatter", fog->blurred.texture);
        gl_float(gl, "extinction_per_m", frame->scene->fog_per_m);
        draw_masked(gl, where);
    }
}

static void free_state(void *state)
{
    Fog *fog = state;
    target_free(&fog->noisy);
    target_free(&fog->blurred);
}

const Pass fog_pass = {
    .name = "fog",
    .inputs = INPUTS_OF_LIGHT,
    .is_on = frame_has_fog,
    .draw = draw,
    .state_size = sizeof(Fog),
    .free_state = free_state,
};
