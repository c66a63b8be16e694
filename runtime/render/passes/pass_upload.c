/* Uploads the scene to the GPU. */
#include "render/pipeline/pass.h"

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    GpuScene *scene = state;
    if (!gpu_scene_upload(scene, shot->scene)) {
        (void)lid_fail_memory(&pipeline->gl->failure);
    }
    pipeline->scene = scene;
}

static void free_state(void *state)
{
    GpuScene *scene = state;
    gpu_scene_free(scene);
}

const Pass upload_pass = {
    .name = "upload",
    .inputs = CHANGE_SCENE,
    .draw = draw,
    .state_size = sizeof(GpuScene),
    .free_state = free_state,
};
