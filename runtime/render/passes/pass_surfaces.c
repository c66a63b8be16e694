/* Fills the G-buffer: how far each pixel's surface is, which way it faces and how it reflects. The
 * same draws light the surfaces with our own lamps, which spares a pass that would read nearly all
 * of the G-buffer back. */
#include "render/passes/pass_surfaces.h"

#include "render/passes/light_group.h"

/* Ground that rises no higher than this above a wet road's mirror plane counts as that plane, and
 * is not reflected. Chosen by eye. */
#define MIRROR_THICKNESS_M 0.05f

typedef struct PartShader {
    const char *vertex_file, *fragment_file, *defines;
    bool is_one_sided;
} PartShader;

static const PartShader part_shaders[PART_COUNT] = {
    [PART_PROPS] = {"surface.vert", "surface.frag", "", false},
    [PART_BACKDROP] = {"surface.vert", "surface.frag", "", true},
    [PART_LUMINOUS] = {"surface.vert", "surface.frag", "LUMINOUS", false},
    [PART_WALL] = {"surface.vert", "surface.frag", "WALL", false},
    [PART_SPHERE] = {"surface.vert", "surface.frag", "SPHERE", false},
    [PART_GROUND] = {"ground.vert", "ground.frag", "", true},
    [PART_DECK] = {"ground.vert", "ground.frag", "", true},
};

/* The instances that share one program. */
typedef struct Batch {
    Part part;
    Triangles triangles;
    LightGroup lamps; /* zeroed for none */
} Batch;

void mirror_set_uniform(const Gl *gl, const Scene *scene)
{
    vec3s up = scene->mirror.up;
    gl_vec4(gl, "mirror_plane", up.x, up.y, up.z, -glms_vec3_dot(up, scene->mirror.origin_m));
}

static void use_program(Pipeline *pipeline, const Shot *shot, const View *view, Batch batch)
{
    Gl *gl = pipeline->gl;
    const Scene *scene = shot->scene;
    bool is_wet = batch.part >= PART_GROUND && shot_is_wet(shot);
    PartShader shader = part_shaders[batch.part];
    Defines ground =
        defines_of(batch.triangles == STRIPED_TRIANGLES ? "STRIPES" : "", is_wet ? "WET" : "", "");
    Defines surface = defines_of(shader.defines, ground.text, view->is_mirrored ? "MIRRORED" : "");
    if (batch.lamps.count > 0) {
        Defines lamps = light_group_defines(pipeline, shot, batch.lamps, ALL_OBSTACLES);
        gl_use(gl, shader.vertex_file, shader.fragment_file,
               defines_of(surface.text, "LIT", lamps.text).text);
        light_group_set_uniforms(pipeline, shot, batch.lamps);
    } else {
        gl_use(gl, shader.vertex_file, shader.fragment_file, surface.text);
    }
    view_set_uniforms(gl, view);
    mirror_set_uniform(gl, scene);
    gl_vec2(gl, "lamp_place_m", scene->settings.mounting.spacing_m / 2,
            scene->settings.mounting.height_m);
    gl_float(gl, "sphere_radius_m", SPHERE_RADIUS_M);
    gl_float(gl, "rain", scene->rain);
    gl_texture(gl, "heights", pipeline->scene->heights);
    gl_texture(gl, "asphalt", pipeline->scene->asphalt);
    (shader.is_one_sided ? glEnable : glDisable)(GL_CULL_FACE);
    (view->is_mirrored ? glEnable : glDisable)(GL_CLIP_DISTANCE0);
}

bool mirror_shows(const Scene *scene, const Instance *instance)
{
    return instance_extent_m(instance, scene->mirror.origin_m, scene->mirror.up) >
           MIRROR_THICKNESS_M;
}

static void draw_batch(Pipeline *pipeline, const Shot *shot, const View *view, Batch batch)
{
    const Scene *scene = shot->scene;
    Lens lens = view_drawn_lens(view);
    bool has_program = false;
    for (size_t i = 0; i < scene->instances.count; i++) {
        const Instance *instance = &scene->instances.items[i];
        if (instance->part != batch.part || !gpu_scene_has(pipeline->scene, i, batch.triangles) ||
            !lens_may_see(&lens, instance) ||
            (view->is_mirrored && !mirror_shows(scene, instance))) {
            continue;
        }
        if (!has_program) {
            use_program(pipeline, shot, view, batch);
            has_program = true;
        }
        gpu_scene_draw(pipeline->scene, pipeline->gl, scene, i, batch.triangles);
    }
    glDisable(GL_CLIP_DISTANCE0);
}

static void bind_outputs(const View *view, bool with_light)
{
    const GLenum outputs[] = {
        [SURFACE_OUTPUT] = view->omits_gbuffer ? GL_NONE : GL_COLOR_ATTACHMENT0 + SURFACE_OUTPUT,
        [LIGHT_OUTPUT] = with_light ? GL_COLOR_ATTACHMENT0 + LIGHT_OUTPUT : GL_NONE,
    };
    target_bind(&view->surfaces);
    glDrawBuffers(COUNT_OF(outputs), outputs);
}

/* Every surface writes its own light, so only the sky needs clearing. */
static void clear_sky(const View *view)
{
    PixelBox box = view->known_sky;
    bool is_whole =
        box.right - box.left == view->lens.width && box.top - box.bottom == view->lens.height;
    if (!is_whole) {
        gl_scissor(box);
    }
    glClearBufferfv(GL_COLOR, LIGHT_OUTPUT, (const float[4]){0});
    target_bind(&view->surfaces); /* for its own scissor */
}

static void draw_parts(Pipeline *pipeline, const Shot *shot, const View *view, LightGroup lamps)
{
    glClear(GL_DEPTH_BUFFER_BIT);
    clear_sky(view);
    if (shot_has_bounce(shot)) { /* no other pass reads the surface of a sky pixel */
        glClearBufferuiv(GL_COLOR, SURFACE_OUTPUT, (const GLuint[4]){0});
    }
    glEnable(GL_DEPTH_TEST);
    /* Marked roads come before the land under them, so that the depth test spares those pixels. */
    for (Part part = 0; part < PART_COUNT; part++) {
        draw_batch(pipeline, shot, view, (Batch){part, STRIPED_TRIANGLES, lamps});
        draw_batch(pipeline, shot, view, (Batch){part, PLAIN_TRIANGLES, lamps});
    }
}

void surfaces_draw(Pipeline *pipeline, const Shot *shot, const View *view)
{
    bind_outputs(view, false);
    draw_parts(pipeline, shot, view, (LightGroup){0});
}

void surfaces_draw_lit(Pipeline *pipeline, const Shot *shot, const View *view)
{
    bind_outputs(view, true);
    draw_parts(pipeline, shot, view, light_group_of_our_lamps(shot));
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    (void)state;
    surfaces_draw_lit(pipeline, shot, &pipeline->view);
}

const Pass surfaces_pass = {
    .name = "surfaces",
    .inputs = INPUTS_OF_LIGHT,
    .draw = draw,
};

static void draw_gbuffer(void *state, Pipeline *pipeline, const Shot *shot)
{
    (void)state;
    surfaces_draw(pipeline, shot, &pipeline->view);
}

/* Adds the G-buffer to a finished picture that had left it out. */
const Pass gbuffer_pass = {
    .name = "gbuffer",
    .draw = draw_gbuffer,
};
