/* Fills the G-buffer: how far each pixel's surface is, which way it faces and how it reflects. */
#include "render/passes/pass_surfaces.h"

#include "core/maths.h"

/* A common multiple of the periods of the dashes (9 m) and the two textures (36 m and 48 m). The
 * distance travelled wraps at it, so that the shader's floats stay precise. */
#define ROAD_PATTERN_M 2304.0

static void draw_ground(Pipeline *pipeline, const Frame *frame, const View *view)
{
    Gl *gl = pipeline->gl;
    const Road *road = &frame->scene->road;
    Defines defines = defines_of(road->curvature_per_m != 0 ? "CURVED" : "",
                                 frame_is_wet(frame) ? "WET" : "", "");
    gl_use(gl, "surface.vert", "ground.frag", defines.text);
    gl_texture(gl, "heights", pipeline->scene->heights);
    gl_float(gl, "rain", frame->scene->rain);
    view_set_uniforms(gl, view);
    glDisable(GL_CULL_FACE);
    gl_texture(gl, "asphalt", pipeline->scene->asphalt);
    gl_float(gl, "travelled_m", fmod(road->travelled_m, ROAD_PATTERN_M));
    gl_float(gl, "curvature_per_m", road->curvature_per_m);
    gpu_scene_draw(pipeline->scene, PART_GROUND);
}

void surfaces_draw(Pipeline *pipeline, const Frame *frame, const View *view)
{
    static const char *const variants[PART_GROUND] = {
        [PART_PROPS] = "",    [PART_BACKDROP] = "",     [PART_LUMINOUS] = "LUMINOUS",
        [PART_WALL] = "WALL", [PART_SPHERE] = "SPHERE",
    };
    Gl *gl = pipeline->gl;
    const SceneSettings *settings = &frame->scene->settings;
    target_bind(&view->surfaces);
    glClear(GL_DEPTH_BUFFER_BIT);
    if (frame_has_bounce(frame)) { /* no other pass reads the surface of a sky pixel */
        glClearBufferuiv(GL_COLOR, 0, (const GLuint[4]){0});
    }
    glEnable(GL_DEPTH_TEST);
    for (Part part = 0; part < PART_GROUND; part++) {
        if (pipeline->scene->count[part] > 0) {
            gl_use(gl, "surface.vert", "surface.frag", variants[part]);
            view_set_uniforms(gl, view);
            gl_vec2(gl, "lamp_place_m", settings->mount_spacing_m / 2, settings->mount_height_m);
            gl_float(gl, "sphere_radius_m", SPHERE_RADIUS_M);
            (part == PART_BACKDROP ? glEnable : glDisable)(GL_CULL_FACE);
            gpu_scene_draw(pipeline->scene, part);
        }
    }
    if (pipeline->scene->count[PART_GROUND] > 0 && view->lens.pose.origin_m.z > 0) {
        draw_ground(pipeline, frame, view);
    }
}

static void draw(void *state, Pipeline *pipeline, const Frame *frame)
{
    (void)state;
    surfaces_draw(pipeline, frame, &pipeline->view);
}

const Pass surfaces_pass = {
    .name = "surfaces",
    .inputs = INPUTS_OF_GBUFFER,
    .draw = draw,
};
