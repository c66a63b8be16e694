/* A depth map for each light, in one texture array. shadow.glsl has its projection. */
#include "render/passes/pass_shadows.h"

#define SHADOW_REACH_M 640.0f /* as in shadow.glsl */

enum {
    /* Chosen by eye, as a trade of sharp shadows against speed. */
    MAP_WIDTH = 1024,
    MAP_HEIGHT = 512
};

typedef struct ShadowMaps {
    GLuint array, framebuffer;
    size_t slice_count;
} ShadowMaps;

void light_set_axes(const Gl *gl, const Light *light)
{
    const Pose *pose = &light->pose;
    const vec3s right_up_forward[3] = {glms_vec3_negate(pose->left), pose->up, pose->forward};
    glUniformMatrix3fv(gl_uniform(gl, "lamp_axes"), 1, GL_TRUE, (const float *)right_up_forward);
}

static void allocate_targets(ShadowMaps *maps, size_t slice_count)
{
    if (!maps->framebuffer) {
        glGenFramebuffers(1, &maps->framebuffer);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, maps->framebuffer);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    if (slice_count > maps->slice_count) {
        glDeleteTextures(1, &maps->array);
        maps->array =
            texture_array_create(GL_DEPTH_COMPONENT16, MAP_WIDTH, MAP_HEIGHT, slice_count);
        maps->slice_count = slice_count;
    }
}

static void draw_props(Pipeline *pipeline, const Shot *shot, const Light *light)
{
    const Scene *scene = shot->scene;
    vec3s lamp_m = light->pose.origin_m;
    vec3s facing = light->shines_down ? vector(0, 0, -1) : light->pose.forward;
    float reach_m = light->shines_down ? shot_reach_m(shot, light) : SHADOW_REACH_M;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        if (instance->part == PART_PROPS && instance_extent_m(instance, lamp_m, facing) > 0 &&
            instance_distance_m(instance, lamp_m) < reach_m) {
            gpu_scene_draw(pipeline->scene, pipeline->gl, scene, i);
        }
    }
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    ShadowMaps *maps = state;
    const Scene *scene = shot->scene;
    if (!scene_has_part(scene, PART_PROPS)) {
        return;
    }
    allocate_targets(maps, scene->light_count);
    pipeline->shadow_maps = maps->array;
    glViewport(0, 0, MAP_WIDTH, MAP_HEIGHT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CLIP_DISTANCE0);
    for (size_t i = 0; i < scene->light_count; i++) {
        glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, maps->array, 0, (GLint)i);
        gl_use(pipeline->gl, "shadow.vert", "shadow.frag",
               scene->lights[i].shines_down ? "DOWNWARD" : "");
        glClear(GL_DEPTH_BUFFER_BIT);
        light_set_axes(pipeline->gl, &scene->lights[i]);
        gl_vec3(pipeline->gl, "lamp_m", scene->lights[i].pose.origin_m);
        draw_props(pipeline, shot, &scene->lights[i]);
    }
}

static void free_state(void *state)
{
    ShadowMaps *maps = state;
    glDeleteTextures(1, &maps->array);
    glDeleteFramebuffers(1, &maps->framebuffer);
}

const Pass shadows_pass = {
    .name = "shadows",
    .inputs = CHANGE_SCENE,
    .draw = draw,
    .state_size = sizeof(ShadowMaps),
    .free_state = free_state,
};
