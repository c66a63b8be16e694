#include "render/passes/lit_spans.h"

enum {
    /* As in tile.glsl. Tiles are flat, since depth changes fastest up the picture. */
    TILE_WIDTH_PX = 32,
    TILE_HEIGHT_PX = 8
};

/* The eye has not seen this picture yet, so it is taken as it was for the one before. */
static const Target *earlier_adaptation(const Pipeline *pipeline, const Shot *shot)
{
    if (shot->eye.borrowed) {
        return shot->eye.borrowed;
    }
    return shot->eye.is_settled ? NULL : pipeline->adapted;
}

/* Street lamps have small volumes already, and an imager's detail is finer than a tile. */
bool lit_spans_serve(const Pipeline *pipeline, const Shot *shot, LightGroup group)
{
    const Light *light = &shot->scene->lights[group.first];
    bool knows_exposure = !shot->eye.adapts || earlier_adaptation(pipeline, shot);
    return shot_skips_unseen_light(shot) && knows_exposure && light->beam == BEAM_TRAFFIC &&
           !group.imager && !shot_shines_backward(shot, light);
}

void lit_spans_sum_up_tiles(LitSpans *spans, Pipeline *pipeline, const Shot *shot)
{
    Gl *gl = pipeline->gl;
    const View *view = &pipeline->view;
    int columns = (view->lens.width + TILE_WIDTH_PX - 1) / TILE_WIDTH_PX;
    int rows = (view->lens.height + TILE_HEIGHT_PX - 1) / TILE_HEIGHT_PX;
    target_resize(&spans->lit_tiles, GL_R32F, columns, rows, 0);
    target_resize(&spans->tiles, GL_RGBA32UI, columns, rows, 0);
    target_bind(&spans->tiles);
    glClearBufferuiv(GL_COLOR, 0, (const GLuint[4]){0});
    gl_use(gl, "screen.vert", "tile.frag", shot->eye.adapts ? "ADAPTS" : "");
    view_set_uniforms(gl, view);
    gl_texture(gl, "depths", view->depth);
    gl_texture(gl, "surfaces", view_gbuffer(view)->texture);
    gl_texture(gl, "light", view->light.texture);
    gl_float(gl, "white_cd_m2", shot->display.white_cd_m2);
    if (shot->eye.adapts) {
        gl_texture(gl, "adapted_stops", earlier_adaptation(pipeline, shot)->texture);
    }
    gl_draw_screen(gl);
}

static void mark_lit_tiles(LitSpans *spans, Pipeline *pipeline, const Shot *shot, LightGroup group)
{
    Gl *gl = pipeline->gl;
    target_bind(&spans->lit_tiles);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    /* A prop's shadow could lie on just a tile's corners. The ground's is too wide for that. */
    Defines defines = light_group_defines(pipeline, shot, group, GROUND_ALONE);
    gl_use(gl, "lit.vert", "tile_lit.frag", defines_of(defines.text, "GLOSS", "").text);
    view_set_uniforms(gl, &pipeline->view);
    light_group_set_uniforms(pipeline, shot, group);
    gl_texture(gl, "tiles", spans->tiles.texture);
    gl_draw_screen(gl);
}

void lit_spans_draw(LitSpans *spans, Pipeline *pipeline, const Shot *shot, LightGroup group)
{
    Gl *gl = pipeline->gl;
    const View *view = &pipeline->view;
    mark_lit_tiles(spans, pipeline, shot, group);
    target_bind(&view->light);
    light_group_use(pipeline, shot, view, group, (LightShaders){"spans.vert", "light.frag"});
    gl_texture(gl, "lit_tiles", spans->lit_tiles.texture);
    gl_blend(GL_ONE, GL_ONE);
    view_mask_pixels(ON_SURFACES);
    gl_draw(gl, GL_TRIANGLES, 6 * spans->lit_tiles.width);
    gl_reset_state();
}

void lit_spans_free(LitSpans *spans)
{
    target_free(&spans->tiles);
    target_free(&spans->lit_tiles);
}
