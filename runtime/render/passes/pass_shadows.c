/* A depth map for each light, as a slice of a texture array. shadow.glsl has its projection. */
#include "render/passes/pass_shadows.h"

#define SHADOW_REACH_M 640.0f /* as in shadow.glsl */

/* A coarse map ends where a pixel of the picture is this wide, which is three guide posts. */
#define WIDEST_PIXEL_M 0.35f

enum {
    /* Chosen by eye, as a trade of sharp shadows against speed. */
    MAP_WIDTH = 1024,
    MAP_HEIGHT = 512
};

typedef struct MapArray {
    GLuint texture;
    int width, height;
    size_t slice_count;
    bool is_blank[MAX_LIGHTS]; /* that slice has been cleared, and not drawn into since */
} MapArray;

typedef struct ShadowMaps {
    GLuint framebuffer;
    MapArray fine, coarse;
} ShadowMaps;

void light_set_axes(const Gl *gl, const Light *light)
{
    const Pose *pose = &light->pose;
    const vec3s right_up_forward[3] = {glms_vec3_negate(pose->left), pose->up, pose->forward};
    glUniformMatrix3fv(gl_uniform(gl, "lamp_axes"), 1, GL_TRUE, (const float *)right_up_forward);
}

static void bind_framebuffer(ShadowMaps *maps)
{
    if (!maps->framebuffer) {
        glGenFramebuffers(1, &maps->framebuffer);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, maps->framebuffer);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
}

static MapArray *array_for(ShadowMaps *maps, const Shot *shot, const Light *light)
{
    bool is_coarse = shot_has_coarse_shadows(shot, light);
    MapArray *array = is_coarse ? &maps->coarse : &maps->fine;
    int shrink = is_coarse ? 2 : 1;
    size_t slice_count = shot->scene->light_count;
    if (slice_count > array->slice_count) {
        glDeleteTextures(1, &array->texture);
        *array = (MapArray){
            .width = MAP_WIDTH / shrink, .height = MAP_HEIGHT / shrink, .slice_count = slice_count};
        array->texture =
            texture_array_create(GL_DEPTH_COMPONENT16, array->width, array->height, slice_count);
    }
    return array;
}

static float caster_reach_m(const Shot *shot, const Light *light, const Lens *lens)
{
    if (light->shines_down) {
        return shot_reach_m(shot, light);
    }
    if (!shot_has_coarse_shadows(shot, light)) {
        return SHADOW_REACH_M;
    }
    float from_eye_m = glms_vec3_distance(light->pose.origin_m, lens->pose.origin_m);
    return fminf(WIDEST_PIXEL_M * lens->focal_px - from_eye_m, SHADOW_REACH_M);
}

/* Returns whether it drew any. */
static bool draw_props(Pipeline *pipeline, const Shot *shot, const Light *light)
{
    const Scene *scene = shot->scene;
    vec3s lamp_m = light->pose.origin_m;
    vec3s facing = light->shines_down ? vector(0, 0, -1) : light->pose.forward;
    Lens lens = view_drawn_lens(&pipeline->view);
    float reach_m = caster_reach_m(shot, light, &lens);
    Wedge wedge = shot_wedge(shot, light);
    bool drew = false;
    gl_use(pipeline->gl, "shadow.vert", "shadow.frag", light->shines_down ? "DOWNWARD" : "");
    light_set_axes(pipeline->gl, light);
    gl_vec3(pipeline->gl, "lamp_m", lamp_m);
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        if (instance->part == PART_PROPS && instance_extent_m(instance, lamp_m, facing) > 0 &&
            instance_distance_m(instance, lamp_m) < reach_m &&
            instance_may_be_in_wedge(instance, lamp_m, wedge) &&
            (!pipeline->lacks_unseen_light || lens_may_see_shadow(&lens, instance, lamp_m))) {
            gpu_scene_draw(pipeline->scene, pipeline->gl, scene, i, ALL_TRIANGLES);
            drew = true;
        }
    }
    return drew;
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    const Scene *scene = shot->scene;
    if (!scene_has_part(scene, PART_PROPS)) {
        return;
    }
    bind_framebuffer(state);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CLIP_DISTANCE0);
    for (size_t i = 0; i < scene->light_count; i++) {
        MapArray *array = array_for(state, shot, &scene->lights[i]);
        pipeline->shadow_maps[i] = array->texture;
        glViewport(0, 0, array->width, array->height);
        glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, array->texture, 0, (GLint)i);
        if (!array->is_blank[i]) {
            glClear(GL_DEPTH_BUFFER_BIT);
        }
        array->is_blank[i] = !draw_props(pipeline, shot, &scene->lights[i]);
    }
}

static void free_state(void *state)
{
    ShadowMaps *maps = state;
    glDeleteTextures(1, &maps->fine.texture);
    glDeleteTextures(1, &maps->coarse.texture);
    glDeleteFramebuffers(1, &maps->framebuffer);
}

const Pass shadows_pass = {
    .name = "shadows",
    .inputs = CHANGE_SCENE | CHANGE_LIGHT, /* another lamp may shine wider */
    .draw = draw,
    .state_size = sizeof(ShadowMaps),
    .free_state = free_state,
};
