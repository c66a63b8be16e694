/* Direct lighting. Our own lamps reach nearly every pixel, and pass_surfaces.c has already added
 * their layers. Each other light is drawn as a light volume, or only where it can be seen. */
#include "render/passes/pass_lights.h"

#include "render/passes/light_volume.h"
#include "render/passes/lit_spans.h"

static void draw_light_volume(Pipeline *pipeline, const Shot *shot, const View *view,
                              LightGroup group)
{
    target_bind(&view->light);
    light_volume_draw(pipeline, shot, view, group, "light.frag");
}

void lights_draw_after(Pipeline *pipeline, const Shot *shot, const View *view, LightGroup after)
{
    for (LightGroup group = after; light_group_next(shot, &group);) {
        draw_light_volume(pipeline, shot, view, group);
    }
}

void lights_draw(Pipeline *pipeline, const Shot *shot, const View *view)
{
    lights_draw_after(pipeline, shot, view, light_group_of_our_lamps(shot));
}

static bool has_more_lights(const Shot *shot)
{
    LightGroup group = light_group_of_our_lamps(shot);
    return light_group_next(shot, &group);
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    LitSpans *spans = state;
    bool has_tiles = false;
    for (LightGroup group = light_group_of_our_lamps(shot); light_group_next(shot, &group);) {
        if (!lit_spans_serve(pipeline, shot, group)) {
            draw_light_volume(pipeline, shot, &pipeline->view, group);
            continue;
        }
        if (!has_tiles) {
            lit_spans_sum_up_tiles(spans, pipeline, shot);
            has_tiles = true;
        }
        lit_spans_draw(spans, pipeline, shot, group);
    }
}

static void free_state(void *state)
{
    lit_spans_free(state);
}

const Pass lights_pass = {
    .name = "lights",
    .inputs = INPUTS_OF_LIGHT,
    .reads_gbuffer = has_more_lights,
    .draw = draw,
    .state_size = sizeof(LitSpans),
    .free_state = free_state,
};
