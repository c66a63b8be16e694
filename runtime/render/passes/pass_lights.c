/* Direct lighting. Each light is drawn as a light volume: a solid that encloses all that it can
 * reach, so that only the pixels inside are shaded. Our own lamps reach nearly every pixel, and
 * pass_surfaces.c has already added their layers. */
#include "render/passes/pass_lights.h"

#include "base/maths.h"
#include "base/nodes.h"
#include "render/passes/pass_shadows.h"

#include <assert.h>

/* The extinction coefficient of a puddle at --mud 1. Tuned by eye. */
#define THICKEST_MUD_PER_M 200.0
/* Chosen by hand. A pyramid grows with the tangent of its angle, so wider lamps get a box. */
#define WIDEST_PYRAMID_DEG 60.0

static const Beam *beam_of(const Shot *shot, size_t light)
{
    return shot->beams[shot->scene->lights[light].beam];
}

/* Moves to the first imager of a light from `first` on. */
static bool find_imager(const Shot *shot, size_t first, LightGroup *group)
{
    for (size_t i = first; i < shot->scene->light_count; i++) {
        const ImagerLights *imagers = &beam_of(shot, i)->imagers;
        if (imagers->count > 0) {
            *group = (LightGroup){i, 1, imagers->items};
            return true;
        }
    }
    return false;
}

/* All the lamps' layers come first, and then all the imagers. */
bool light_group_next(const Shot *shot, LightGroup *group)
{
    const Scene *scene = shot->scene;
    if (group->imager) {
        const ImagerLights *imagers = &beam_of(shot, group->first)->imagers;
        return ++group->imager < imagers->items + imagers->count ||
               find_imager(shot, group->first + 1, group);
    }
    group->first += group->count;
    if (group->first >= scene->light_count) {
        return find_imager(shot, 0, group);
    }
    group->count = scene->lights[group->first].starts_pair ? 2 : 1;
    assert(group->first + group->count <= scene->light_count);
    return true;
}

LightGroup light_group_of_our_lamps(const Shot *shot)
{
    LightGroup group = {0};
    bool is_ours = light_group_next(shot, &group) && shot->scene->lights->beam < BEAM_TRAFFIC;
    return is_ours ? group : (LightGroup){0};
}

static bool has_colour(const Shot *shot, size_t light)
{
    return lid_lamp_colours(beam_of(shot, light)->pool->lamp) != NULL;
}

static const char *layer_defines(const Shot *shot, LightGroup group)
{
    static const char *const by_count[LID_MAX_LAYERS + 1] = {
        [1] = "", [2] = "LAYER_1", [3] = "LAYER_1 LAYER_2", [4] = "LAYER_1 LAYER_2 LAYER_3"};
    size_t first = lid_layer_count(beam_of(shot, group.first)->pool->lamp);
    size_t last = lid_layer_count(beam_of(shot, group.first + group.count - 1)->pool->lamp);
    return by_count[MAX(first, last)];
}

Defines light_group_defines(const Pipeline *pipeline, const Shot *shot, LightGroup group)
{
    const Scene *scene = shot->scene;
    bool is_coloured =
        has_colour(shot, group.first) || has_colour(shot, group.first + group.count - 1);
    const char *props = scene->lights[group.first].shines_down ? "SHADOWS DOWNWARD" : "SHADOWS";
    bool has_horizon =
        pipeline->has_horizon[group.first] || pipeline->has_horizon[group.first + group.count - 1];
    Defines shadows = defines_of(scene_has_part(scene, PART_PROPS) ? props : "",
                                 has_horizon ? "HORIZON" : "", scene->fog_per_m > 0 ? "FOG" : "");
    Defines beam =
        defines_of(group.imager ? imager_light_defines(group.imager) : layer_defines(shot, group),
                   is_coloured ? "COLOUR" : "", "");
    return defines_of(group.count > 1 ? "PAIR" : "", shadows.text, beam.text);
}

static void set_imager_tint(const Gl *gl, const Shot *shot, LightGroup group)
{
    const lid_lamp *lamp = beam_of(shot, group.first)->pool->lamp;
    const lid_colour *colours = lid_lamp_colours(lamp);
    if (colours) {
        Tinted tint = tinted_of(lid_xyz_of(colours[group.imager->gl_imager->imager->source]));
        gl_vec3(gl, "imager_tint", vector(tint.more_red_cd, tint.more_blue_cd, tint.known_cd));
    }
}

typedef struct LightUniforms {
    const char *place, *horizon_layer;
    const char *grids[LID_MAX_LAYERS], *textures[LID_MAX_LAYERS];
} LightUniforms;

static void set_beam(Gl *gl, const LightUniforms *names, const Beam *beam,
                     const ImagerLight *imager)
{
    /* For a lamp that has fewer layers than its partner in a pair. */
    static const lid_grid out_of_reach = {.h_first_deg = 1000, .h_step_deg = 1, .v_step_deg = 1};
    for (size_t i = 0; i < LID_MAX_LAYERS; i++) {
        bool exists = i < lid_layer_count(beam->pool->lamp);
        gl_grid(gl, names->grids[i], exists ? beam->pool->grids[i] : &out_of_reach);
        gl_texture(gl, names->textures[i],
                   imager ? imager->gl_imager->scans : beam->layers[exists ? i : 0].texture);
    }
}

void light_group_set_uniforms(Pipeline *pipeline, const Shot *shot, LightGroup group)
{
    static const LightUniforms names[] = {
        {"first_lamp.place",
         "first_lamp.horizon_layer",
         {"first_lamp.grid", "first_beam.grid_1", "first_beam.grid_2", "first_beam.grid_3"},
         {"first_beam.layer_0", "first_beam.layer_1", "first_beam.layer_2", "first_beam.layer_3"}},
        {"second_lamp.place",
         "second_lamp.horizon_layer",
         {"second_lamp.grid", "second_beam.grid_1", "second_beam.grid_2", "second_beam.grid_3"},
         {"second_beam.layer_0", "second_beam.layer_1", "second_beam.layer_2",
          "second_beam.layer_3"}},
    };
    Gl *gl = pipeline->gl;
    const Light *lights = &shot->scene->lights[group.first];
    assert(group.count <= COUNT_OF(names));
    for (size_t i = 0; i < group.count; i++) {
        vec3s place_m = lights[i].pose.origin_m;
        gl_vec4(gl, names[i].place, place_m.x, place_m.y, place_m.z, (double)(group.first + i));
        gl_float(gl, names[i].horizon_layer,
                 pipeline->has_horizon[group.first + i] ? (double)(group.first + i) : -1);
        set_beam(gl, &names[i], shot->beams[lights[i].beam], group.imager);
    }
    if (group.imager) {
        imager_light_set_uniforms(gl, group.imager);
        set_imager_tint(gl, shot, group);
    }
    light_set_axes(gl, lights);
    gl_float(gl, "mud_per_m", THICKEST_MUD_PER_M * shot->scene->settings.weather.mud);
    gl_float(gl, "extinction_per_m", shot->scene->fog_per_m);
    gl_vec3(gl, "lamp_colour", has_colour(shot, group.first) ? vector(1, 1, 1) : lights->colour);
    gl_texture_array(gl, "shadow_maps", pipeline->shadow_maps);
    gl_texture_array(gl, "horizon_maps", pipeline->horizon_maps);
}

/* The bounds of the space that a group of lights can reach, in the first light's axes. */
typedef struct Reach {
    vec3s low_m, high_m;
    double h_deg, v_deg; /* half-angles */
    double apart_m;
} Reach;

/* How far the lowest ground within its reach lies below a light. Infinite if there is none. */
static float height_above_ground_m(const Shot *shot, const Light *light)
{
    const Scene *scene = shot->scene;
    vec3s lamp_m = light->pose.origin_m;
    float reach_m = shot_reach_m(shot, light);
    float height_m = 0;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        if (instance->part >= PART_GROUND && instance_distance_m(instance, lamp_m) < reach_m) {
            height_m = fmaxf(height_m, instance_extent_m(instance, lamp_m, vector(0, 0, -1)));
        }
    }
    return height_m > 0 ? height_m : INFINITY;
}

/* A street lamp's rays are cut off 1 m below the ground, which keeps its light volume small. */
static void extend_reach(Reach *reach, const Shot *shot, const Light *light)
{
    const BeamPool *pool = shot->beams[light->beam]->pool;
    const Pose *pose = &light->pose;
    vec3s down = vector(-pose->forward.z, -pose->left.z, -pose->up.z);
    float max_drop_m = light->shines_down ? height_above_ground_m(shot, light) + 1 : INFINITY;
    float scale = 1 / sqrtf(light->min_lx);
    for (size_t i = 0; i < pool->rays_m.count; i++) {
        vec3s ray_m = glms_vec3_scale(pool->rays_m.items[i], scale);
        float drop_m = glms_vec3_dot(ray_m, down);
        if (drop_m > max_drop_m) {
            ray_m = glms_vec3_scale(ray_m, max_drop_m / drop_m);
        }
        reach->low_m = glms_vec3_minv(reach->low_m, ray_m);
        reach->high_m = glms_vec3_maxv(reach->high_m, ray_m);
    }
}

static Reach imager_reach(const GlImager *imager, const Light *light)
{
    Window scan = grid_window(&imager->imager->grid);
    float far_m = sqrtf(imager->peak_cd / light->min_lx);
    return (Reach){vector(-far_m, -far_m, -far_m), vector(far_m, far_m, far_m),
                   fmax(-scan.left_deg, scan.right_deg) + 0.5,
                   fmax(-scan.bottom_deg, scan.top_deg) + 0.5, 0.01};
}

static Reach reach_of(const Shot *shot, LightGroup group)
{
    const Light *lights = &shot->scene->lights[group.first];
    if (group.imager) {
        return imager_reach(group.imager->gl_imager, lights);
    }
    Reach reach = {0};
    for (size_t i = 0; i < group.count; i++) {
        const BeamPool *pool = shot->beams[lights[i].beam]->pool;
        const lid_grid *grid = lid_lamp_grid(pool->lamp);
        double h_last_deg = grid->h_first_deg + grid->h_step_deg * (grid->width - 1);
        double v_last_deg = grid->v_first_deg + grid->v_step_deg * (grid->height - 1);
        extend_reach(&reach, shot, &lights[i]);
        reach.h_deg = fmax(reach.h_deg, fmax(-grid->h_first_deg, h_last_deg) + 0.5);
        reach.v_deg = fmax(reach.v_deg, fmax(-grid->v_first_deg, v_last_deg) + 0.5);
        reach.apart_m = 0.01 + glms_vec3_distance(lights[i].pose.origin_m, lights->pose.origin_m);
    }
    return reach;
}

/* Sets the light volume: a pyramid for a narrow lamp, and otherwise a box. In a corner's index,
 * bit 0 selects forward, bit 1 left, and bit 2 up. */
static void set_volume(const Gl *gl, const Pose *pose, Reach reach)
{
    bool is_narrow = reach.h_deg < WIDEST_PYRAMID_DEG && reach.v_deg < WIDEST_PYRAMID_DEG;
    vec3s corners_m[8];
    for (int i = 0; i < 8; i++) {
        vec3s outward = vector(i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1);
        vec3s corner_m =
            vector(i & 1 ? reach.high_m.x : reach.low_m.x, i & 2 ? reach.high_m.y : reach.low_m.y,
                   i & 4 ? reach.high_m.z : reach.low_m.z);
        if (is_narrow) {
            double ahead_m = i & 1 ? reach.high_m.x + 2 * reach.apart_m : 0;
            double h = radians(reach.h_deg);
            double spread_m = ahead_m + 2 * reach.apart_m;
            corner_m = vector(ahead_m, outward.y * spread_m * tan(h),
                              outward.z * spread_m * tan(radians(reach.v_deg)) / cos(h));
        }
        corners_m[i] = pose_point(pose, vector_along(corner_m, outward, reach.apart_m));
    }
    glUniform3fv(gl_uniform(gl, "corners_m"), 8, (const float *)corners_m);
}

void lights_draw_volumes(Pipeline *pipeline, const Shot *shot, const View *view, LightGroup after,
                         const char *fragment_file)
{
    Gl *gl = pipeline->gl;
    const Scene *scene = shot->scene;
    glEnable(GL_DEPTH_TEST);
    glDepthMask(GL_FALSE);
    /* Draw only the back faces of a volume, and only where they are behind the surface. This
     * shades each lit pixel once, whether or not the camera is inside the volume. */
    glDepthFunc(GL_GREATER);
    glEnable(GL_DEPTH_CLAMP);
    glEnable(GL_CULL_FACE);
    glCullFace(GL_FRONT);
    gl_blend(GL_ONE, GL_ONE);
    for (LightGroup group = after; light_group_next(shot, &group);) {
        /* A dry road reflects our own lamps' gloss away from the driver, so we skip it for them. */
        const char *gloss = scene->lights[group.first].beam < BEAM_TRAFFIC ? "" : "GLOSS";
        Defines defines = defines_of(light_group_defines(pipeline, shot, group).text,
                                     scene->rain > 0 ? "WET" : gloss, "");
        gl_use(gl, "volume.vert", fragment_file, defines.text);
        view_set_uniforms(gl, view);
        gl_texture(gl, "surfaces", view_gbuffer(view)->texture);
        light_group_set_uniforms(pipeline, shot, group);
        set_volume(gl, &scene->lights[group.first].pose, reach_of(shot, group));
        gl_draw(gl, GL_TRIANGLES, 36);
    }
    gl_reset_state();
}

void lights_draw(Pipeline *pipeline, const Shot *shot, const View *view)
{
    target_bind(&view->light);
    lights_draw_volumes(pipeline, shot, view, light_group_of_our_lamps(shot), "light.frag");
}

static bool has_more_lights(const Shot *shot)
{
    LightGroup group = light_group_of_our_lamps(shot);
    return light_group_next(shot, &group);
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    (void)state;
    lights_draw(pipeline, shot, &pipeline->view);
}

const Pass lights_pass = {
    .name = "lights",
    .inputs = INPUTS_OF_LIGHT,
    .reads_gbuffer = has_more_lights,
    .draw = draw,
};
