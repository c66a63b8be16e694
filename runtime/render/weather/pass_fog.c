/* Fog between the scene and the eye: the light that it scatters toward the eye (in-scattering),
 * and the light that it takes away (extinction). light.glsl has the extinction between a lamp
 * and a surface. */
#include "base/maths.h"
#include "base/nodes.h"
#include "render/gpu/filter.h"
#include "render/passes/light_group.h"

enum {
    /* The resolution of the effect. Chosen by eye, as a trade of sharpness against speed. */
    INSCATTER_PIXELS = 45000
};

/* A beam's core is all that has this share of its peak. Chosen by eye. */
#define CORE_SHARE 0.02f
#define STEEPEST_SLOPE_DEG 89.9

/* Rays take at least half of their steps within the core, so they cannot step over a narrow beam.
 */
typedef struct Core {
    const Beam *beam;
    uint64_t weights_version;
    Window window;
} Core;

typedef struct Fog {
    Target noisy, blurred; /* the in-scattered light, at low resolution */
    Core cores[BEAM_SLOT_COUNT];
} Fog;

static Window core_of(Fog *fog, const Shot *shot, BeamSlot slot)
{
    Beam *beam = shot->beams[slot];
    Core *core = &fog->cores[slot];
    if (core->beam != beam || core->weights_version != beam->version.weights) {
        *core = (Core){beam, beam->version.weights, beam_bright_window(beam, CORE_SHARE)};
    }
    return core->window;
}

static double slope_of(double angle_deg)
{
    return tan(radians(CLAMP(angle_deg, -STEEPEST_SLOPE_DEG, STEEPEST_SLOPE_DEG)));
}

/* Up over forward is tan V / cos H, so it is steepest at the window's sides. */
static void set_pyramid(const Gl *gl, const char *name, Window window)
{
    double widest_deg = fmin(fmax(-window.left_deg, window.right_deg), STEEPEST_SLOPE_DEG);
    double stretch = 1 / cos(radians(widest_deg));
    double bottom = slope_of(window.bottom_deg);
    double top = slope_of(window.top_deg);
    gl_vec4(gl, name, slope_of(window.left_deg), fmin(bottom, stretch * bottom),
            slope_of(window.right_deg), fmax(top, stretch * top));
}

static void set_cores(Fog *fog, const Gl *gl, const Shot *shot, LightGroup group)
{
    for (size_t i = 0; i < group.count; i++) {
        Window core = group.imager ? grid_window(&group.imager->gl_imager->imager->grid)
                                   : core_of(fog, shot, shot->scene->lights[group.first + i].beam);
        set_pyramid(gl, i == 0 ? "first_core" : "second_core", core);
    }
}

static bool shines_backward(const Shot *shot, LightGroup group)
{
    bool backward = false;
    for (size_t i = group.first; i < group.first + group.count; i++) {
        backward |= shot_shines_backward(shot, &shot->scene->lights[i]);
    }
    return backward;
}

/* Each antialiasing sample shifts the coarse grid, so that a still picture shows no trace of it. */
static void set_grid(const Gl *gl, const Shot *shot, const View *view, const Target *coarse)
{
    vec2s shift = coarse->width < view->lens.width ? shot_sample_shift(shot) : (vec2s){{0}};
    gl_vec2(gl, "grid_shift", shift.x, shift.y);
    gl_vec2(gl, "pixel_scale", (double)view->lens.width / coarse->width,
            (double)view->lens.height / coarse->height);
}

static void draw_inscatter(Fog *fog, Pipeline *pipeline, const Shot *shot)
{
    const Target *inscatter = &fog->noisy;
    Gl *gl = pipeline->gl;
    const View *view = &pipeline->view;
    target_bind(inscatter);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    gl_blend(GL_ONE, GL_ONE);
    for (LightGroup group = {0}; light_group_next(shot, &group);) {
        gl_use(gl, "lit.vert", "inscatter.frag",
               light_group_defines(pipeline, shot, group, ALL_OBSTACLES).text);
        view_set_uniforms(gl, view);
        light_group_set_uniforms(pipeline, shot, group);
        set_cores(fog, gl, shot, group);
        gl_texture(gl, "surfaces", view_gbuffer(view)->texture);
        gl_texture(gl, "depths", view->depth);
        set_grid(gl, shot, view, inscatter);
        gl_float(gl, "step_shift", shot_jitter(shot));
        gl_int(gl, "shines_backward", shines_backward(shot, group));
        gl_draw_screen(gl);
    }
    glDisable(GL_BLEND);
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    Fog *fog = state;
    Gl *gl = pipeline->gl;
    const View *view = &pipeline->view;
    int cell = shot_downsample_factor(shot, view->lens, INSCATTER_PIXELS);
    int width = MAX(view->lens.width / cell, 1);
    int height = MAX(view->lens.height / cell, 1);
    target_resize(&fog->noisy, GL_RGBA32F, width, height, 0);
    target_resize(&fog->blurred, GL_RGBA32F, width, height, 0);
    fog->noisy.scissor = fog->blurred.scissor = view_scissor_in(view, &fog->noisy);
    draw_inscatter(fog, pipeline, shot);
    Filter tent = filter_tent(0.5);
    filter_draw(gl, &tent, &fog->noisy, &fog->blurred);

    target_bind(&view->light);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_ONE, GL_SRC_ALPHA, GL_ZERO, GL_ONE);
    for (PixelMask where = ON_SURFACES; where <= ON_SKY; where++) {
        gl_use(gl, "view.vert", "fog.frag", where == ON_SKY ? "SKY" : "");
        view_set_uniforms(gl, view);
        gl_texture(gl, "surfaces", view_gbuffer(view)->texture);
        gl_texture(gl, "inscatter", fog->blurred.texture);
        set_grid(gl, shot, view, &fog->blurred);
        gl_float(gl, "extinction_per_m", shot->scene->fog_per_m);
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
    .is_on = shot_has_fog,
    .reads_gbuffer = shot_has_fog,
    .draw = draw,
    .state_size = sizeof(Fog),
    .free_state = free_state,
};
