/* The ground's shadows: a horizon map for each light, in one texture array. A light from which the
 * ground hides nothing has none, so a flat road costs nothing. */
#include "base/maths.h"
#include "render/pipeline/pass.h"
#include "scene/horizon.h"

typedef struct HorizonMaps {
    Horizon horizon;
    GLuint array;
    size_t slice_count;
} HorizonMaps;

static Viewpoint viewpoint_of(const Shot *shot, const Light *light, const Lens *watcher)
{
    return (Viewpoint){light->pose.origin_m, shot_wedge(shot, light),
                       MIN(shot_reach_m(shot, light), HORIZON_REACH_M), watcher};
}

static void upload(HorizonMaps *maps, size_t slice, size_t slice_count)
{
    if (slice_count > maps->slice_count) {
        glDeleteTextures(1, &maps->array);
        maps->array = texture_array_create(GL_R32F, HORIZON_BEARINGS, HORIZON_ROWS, slice_count);
        glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_S, GL_REPEAT);
        maps->slice_count = slice_count;
    }
    glBindTexture(GL_TEXTURE_2D_ARRAY, maps->array);
    glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, (GLint)slice, HORIZON_BEARINGS, HORIZON_ROWS, 1,
                    GL_RED, GL_FLOAT, maps->horizon.rises);
}

/* The two lights of a pair share a shader, so it reads a map for both or for neither. */
static void even_out_pairs(HorizonMaps *maps, Pipeline *pipeline, const Scene *scene)
{
    bool *has_horizon = pipeline->has_horizon;
    for (size_t i = 0; i < scene->light_count; i++) {
        if (scene->lights[i].starts_pair && has_horizon[i] != has_horizon[i + 1]) {
            horizon_fill_open(&maps->horizon);
            upload(maps, has_horizon[i] ? i + 1 : i, scene->light_count);
            has_horizon[i] = has_horizon[i + 1] = true;
        }
    }
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    HorizonMaps *maps = state;
    const Scene *scene = shot->scene;
    Lens lens = view_drawn_lens(&pipeline->view);
    const Lens *watcher = pipeline->lacks_unseen_light ? &lens : NULL;
    for (size_t i = 0; i < scene->light_count; i++) {
        if (i > 0 && shot_shares_horizon(shot, &scene->lights[i - 1])) {
            pipeline->has_horizon[i] = pipeline->has_horizon[i - 1];
            continue;
        }
        horizon_find(&maps->horizon, scene, viewpoint_of(shot, &scene->lights[i], watcher));
        pipeline->has_horizon[i] = !maps->horizon.is_open;
        if (pipeline->has_horizon[i]) {
            upload(maps, i, scene->light_count);
        }
    }
    even_out_pairs(maps, pipeline, scene);
    pipeline->horizon_maps = maps->array;
}

static void free_state(void *state)
{
    HorizonMaps *maps = state;
    glDeleteTextures(1, &maps->array);
}

const Pass horizons_pass = {
    .name = "horizons",
    .inputs = CHANGE_SCENE | CHANGE_LIGHT, /* another lamp may reach farther */
    .draw = draw,
    .state_size = sizeof(HorizonMaps),
    .free_state = free_state,
};
