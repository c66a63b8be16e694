/* A depth map for each light, in one texture array. shadow.glsl has its projection. */
#include "render/passes/pass_shadows.h"

enum {
    /* Chosen by eye, as a trade of sharp shadows against speed. */
    MAP_WIDTH = 1024,
    MAP_HEIGHT = 512
};

typedef struct ShadowMaps {
    GLuint array, framebuffer;
    size_t layer_count;
} ShadowMaps;

void light_set_axes(const Gl *gl, const Light *light)
{
    const Pose *pose = &light->pose;
    const vec3s right_up_forward[3] = {glms_vec3_negate(pose->left), pose->up, pose->forward};
    glUniformMatrix3fv(gl_uniform(gl, "lamp_axes"), 1, GL_TRUE, (const float *)right_up_forward);
}

bool scene_casts_shadows(const Scene *scene)
{
    return scene->parts[PART_PROPS].vertices.count > 0;
}

static void allocate_targets(ShadowMaps *maps, size_t layer_count)
{
    if (!maps->array) {
        glGenTextures(1, &maps->array);
        glGenFramebuffers(1, &maps->framebuffer);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, maps->framebuffer);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    if (layer_count <= maps->layer_count) {
        return;
    }
    maps->layer_count = layer_count;
    glBindTexture(GL_TEXTURE_2D_ARRAY, maps->array);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT16, MAP_WIDTH, MAP_HEIGHT,
                 (GLsizei)layer_count, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

static void draw(void *state, Pipeline *pipeline, const Frame *frame)
{
    ShadowMaps *maps = state;
    const Scene *scene = frame->scene;
    if (!scene_casts_shadows(scene)) {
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
        gpu_scene_draw(pipeline->scene, PART_PROPS);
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
