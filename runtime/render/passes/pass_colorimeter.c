/* Measures the colour of the light that reaches each surface straight from the lamps. The light
 * buffer cannot tell that, since surfaces and fog have changed what it holds. */
#include "render/passes/light_volume.h"

static bool is_on(const Shot *shot)
{
    return shot->measures_colour;
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    (void)state;
    View *view = &pipeline->view;
    target_resize(&view->arriving, GL_RGBA32F, view->lens.width, view->lens.height, view->depth);
    target_bind(&view->arriving);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    for (LightGroup group = {0}; light_group_next(shot, &group);) {
        light_volume_draw(pipeline, shot, view, group, "arriving.frag");
    }
}

const Pass colorimeter_pass = {
    .name = "colorimeter",
    .inputs = INPUTS_OF_LIGHT | CHANGE_DISPLAY,
    .is_on = is_on,
    .reads_gbuffer = is_on,
    .draw = draw,
};
