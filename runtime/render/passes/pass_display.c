/* The only pass that leaves physical units: exposure and tone mapping, or false colour. */
#include "render/pipeline/pass.h"

#include <math.h>

static void draw_where(Pipeline *pipeline, const Shot *shot, PixelMask where, const char *defines)
{
    static const char *const variants[DISPLAY_KIND_COUNT] = {[DISPLAY_REAL] = "REAL",
                                                             [DISPLAY_LUX] = "LUX",
                                                             [DISPLAY_LUMINANCE] = "",
                                                             [DISPLAY_CCT] = "CCT"};
    Gl *gl = pipeline->gl;
    const Display *display = &shot->display;
    gl_use(gl, "display.vert", "display.frag",
           defines_of(variants[display->kind], defines, shot->eye.adapts ? "ADAPTS" : "").text);
    if (shot->eye.adapts) {
        const Target *adapted = shot->eye.borrowed ? shot->eye.borrowed : pipeline->adapted;
        gl_texture(gl, "adapted_stops", adapted->texture);
    }
    view_set_uniforms(gl, &pipeline->view);
    const Target *light = display->kind == DISPLAY_CCT ? &pipeline->view.arriving : pipeline->shown;
    gl_texture(gl, "light", light->texture);
    if (pipeline->halos) {
        gl_texture(gl, "halos", pipeline->halos->texture);
    }
    gl_texture(gl, "palette", pipeline->palette);
    gl_vec3(gl, "scene_up", shot->scene->up);
    gl_float(gl, "white_cd_m2", display->white_cd_m2);
    gl_vec2(gl, "log_range", log2f(display->lowest), log2f(display->highest));
    gl_float(gl, "extinction_per_m", shot->scene->fog_per_m);
    draw_masked(gl, where);
}

/* Where no pass can have drawn light on the sky, a much shorter shader draws it. */
static void draw_without_lamps(Pipeline *pipeline, const Shot *shot)
{
    draw_where(pipeline, shot, ON_SURFACES, "LIT");
    draw_where(pipeline, shot, ON_SKY, shot_lights_the_sky(shot) ? "SKY LIT" : "SKY");
}

static void draw_with_lamps(Pipeline *pipeline, const Shot *shot)
{
    PixelBox box = pipeline->lamps_box;
    const Target *picture = &pipeline->picture;
    const PixelBox around[] = {{0, 0, picture->width, box.bottom},
                               {0, box.top, picture->width, picture->height},
                               {0, box.bottom, box.left, box.top},
                               {box.right, box.bottom, picture->width, box.top}};
    for (size_t i = 0; i < COUNT_OF(around); i++) {
        gl_scissor(around[i]);
        draw_without_lamps(pipeline, shot);
    }
    gl_scissor(box);
    draw_where(pipeline, shot, ON_SURFACES, pipeline->halos ? "LIT HALOS" : "LIT");
    draw_where(pipeline, shot, ON_SKY, pipeline->halos ? "SKY LIT HALOS" : "SKY LIT");
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    (void)state;
    target_bind(&pipeline->picture);
    if (shot->sample > 0) {
        glBlendColor(0, 0, 0, 1 / (float)(shot->sample + 1));
        gl_blend(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    }
    if (pipeline->lamps_box.right > 0) {
        draw_with_lamps(pipeline, shot);
    } else {
        draw_without_lamps(pipeline, shot);
    }
}

const Pass display_pass = {
    .name = "display",
    .inputs = CHANGE_ALL,
    .draw = draw,
};
