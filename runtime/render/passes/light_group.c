#include "render/passes/light_group.h"

#include "base/maths.h"
#include "render/passes/pass_shadows.h"

#include <assert.h>

/* The extinction coefficient of a puddle at --mud 1. Tuned by eye. */
#define THICKEST_MUD_PER_M 200.0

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

static Defines beam_defines(const Shot *shot, LightGroup group)
{
    bool is_coloured =
        has_colour(shot, group.first) || has_colour(shot, group.first + group.count - 1);
    return defines_of(group.count > 1 ? "PAIR" : "",
                      group.imager ? imager_light_defines(group.imager)
                                   : layer_defines(shot, group),
                      is_coloured ? "COLOUR" : "");
}

static const char *horizon_defines(const Pipeline *pipeline, const Shot *shot, LightGroup group)
{
    if (!pipeline->has_horizon[group.first]) {
        return "";
    }
    bool is_shared = shot_shares_horizon(shot, &shot->scene->lights[group.first]);
    return is_shared ? "HORIZON ONE_HORIZON" : "HORIZON";
}

Defines light_group_defines(const Pipeline *pipeline, const Shot *shot, LightGroup group,
                            Obstacles obstacles)
{
    const Scene *scene = shot->scene;
    const char *props = scene->lights[group.first].shines_down ? "SHADOWS DOWNWARD" : "SHADOWS";
    bool has_props = obstacles == ALL_OBSTACLES && scene_has_part(scene, PART_PROPS);
    Defines shadows = defines_of(has_props ? props : "", horizon_defines(pipeline, shot, group),
                                 shot_has_fog(shot) ? "FOG" : "");
    return defines_of(beam_defines(shot, group).text, shadows.text, "");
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
    const char *place;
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
         {"first_lamp.grid", "first_beam.grid_1", "first_beam.grid_2", "first_beam.grid_3"},
         {"first_beam.layer_0", "first_beam.layer_1", "first_beam.layer_2", "first_beam.layer_3"}},
        {"second_lamp.place",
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
    gl_texture_array(gl, "shadow_maps", pipeline->shadow_maps[group.first]);
    gl_texture_array(gl, "horizon_maps", pipeline->horizon_maps);
}

void light_group_use(Pipeline *pipeline, const Shot *shot, const View *view, LightGroup group,
                     LightShaders shaders)
{
    Gl *gl = pipeline->gl;
    /* A dry road reflects our own lamps' gloss away from the driver, so we skip it for them. */
    const char *gloss = shot->scene->lights[group.first].beam < BEAM_TRAFFIC ? "" : "GLOSS";
    Defines defines = defines_of(light_group_defines(pipeline, shot, group, ALL_OBSTACLES).text,
                                 shot_is_wet(shot) ? "WET" : gloss, "");
    gl_use(gl, shaders.vertex_file, shaders.fragment_file, defines.text);
    view_set_uniforms(gl, view);
    gl_texture(gl, "surfaces", view_gbuffer(view)->texture);
    light_group_set_uniforms(pipeline, shot, group);
}
