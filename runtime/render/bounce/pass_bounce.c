/* One bounce of indirect light, from virtual point lights (VPLs). BOUNCE_RSM gathers from a few
 * VPLs on the GPU, at low resolution and without shadows. BOUNCE_SENSOR gathers from many on the
 * CPU, with shadows. */
#include "core/maths.h"
#include "render/bounce/sensors.h"
#include "render/bounce/vpl_cluster.h"

enum {
    /* These are for BOUNCE_RSM, and are chosen by eye as a trade of quality against speed. */
    GATHER_PIXELS = 30000,
    RAYS_PER_SAMPLE = 20,
    MAP_SIDE = 128,
    LUMINOUS_SIDE = 2
};

typedef struct BounceState {
    View map; /* for the reflective shadow maps */
    VplList vpls;
    Sensors *sensors;
    Target lux; /* the indirect illuminance */
} BounceState;

static bool find_vpls(BounceState *bounce, Pipeline *pipeline, const Frame *frame)
{
    VplList *vpls = &bounce->vpls;
    size_t samples = (size_t)frame->bounce.samples;
    return vpls_find(vpls, pipeline, &bounce->map, frame, RAYS_PER_SAMPLE * samples, MAP_SIDE) &&
           vpls_merge(vpls, samples, frame->camera.position_m) &&
           vpls_add_luminous(vpls, frame->scene, LUMINOUS_SIDE);
}

static void gather(BounceState *bounce, Pipeline *pipeline, int cell)
{
    Gl *gl = pipeline->gl;
    const View *view = &pipeline->view;
    target_resize(&bounce->lux, GL_RGBA32F, (view->lens.width - 1) / cell + 1,
                  (view->lens.height - 1) / cell + 1, 0);
    GLuint vpls = texture_create(GL_RGBA32F, 3, (int)bounce->vpls.count, GL_NEAREST);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, (int)bounce->vpls.count, GL_RGBA, GL_FLOAT,
                    bounce->vpls.items);
    target_bind(&bounce->lux);
    gl_use(gl, "view.vert", "gather.frag", "");
    view_set_uniforms(gl, view);
    gl_texture(gl, "surfaces", view->surfaces.texture);
    gl_texture(gl, "vpls", vpls);
    gl_int(gl, "cell", cell);
    gl_draw_screen(gl);
    glDeleteTextures(1, &vpls);
}

static bool measure(BounceState *bounce, Pipeline *pipeline, const Frame *frame)
{
    const Lens *lens = &pipeline->view.lens;
    if (frame->changes & (CHANGE_SCENE | CHANGE_CAMERA | CHANGE_LIGHT) || !bounce->sensors) {
        sensors_destroy(bounce->sensors);
        bounce->sensors = sensors_create(pipeline, &bounce->map, frame);
    }
    if (bounce->sensors && sensors_progress(bounce->sensors).share < 1) {
        target_resize(&bounce->lux, GL_RGBA32F, lens->width, lens->height, 0);
        glBindTexture(GL_TEXTURE_2D, bounce->lux.texture);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, lens->width, lens->height, GL_RGB, GL_FLOAT,
                        sensors_refine(bounce->sensors));
    }
    pipeline->bounce_progress =
        bounce->sensors ? sensors_progress(bounce->sensors) : (BounceProgress){1, 0};
    return bounce->sensors != NULL;
}

static void draw(void *state, Pipeline *pipeline, const Frame *frame)
{
    BounceState *bounce = state;
    Gl *gl = pipeline->gl;
    bool uses_maps = frame->bounce.kind == BOUNCE_RSM;
    int cell = uses_maps ? downsample_factor(pipeline->view.lens, GATHER_PIXELS) : 1;
    if (!(uses_maps ? find_vpls(bounce, pipeline, frame) : measure(bounce, pipeline, frame))) {
        (void)lid_fail_memory(&gl->failure);
        return;
    }
    if (uses_maps && bounce->vpls.count == 0) {
        return;
    }
    if (uses_maps) {
        gather(bounce, pipeline, cell);
    }
    target_bind(&pipeline->view.light);
    gl_blend(GL_ONE, GL_ONE);
    gl_use(gl, "view.vert", "bounce.frag", cell > 1 ? "ENLARGE" : "");
    view_set_uniforms(gl, &pipeline->view);
    gl_texture(gl, "surfaces", pipeline->view.surfaces.texture);
    gl_texture(gl, "bounced", bounce->lux.texture);
    gl_int(gl, "cell", cell);
    draw_masked(gl, ON_SURFACES);
}

static void free_state(void *state)
{
    BounceState *bounce = state;
    view_free(&bounce->map);
    free(bounce->vpls.items);
    sensors_destroy(bounce->sensors);
    target_free(&bounce->lux);
}

const Pass bounce_pass = {
    .name = "bounce",
    .inputs = INPUTS_OF_LIGHT,
    .is_on = frame_has_bounce,
    .draw = draw,
    .state_size = sizeof(BounceState),
    .free_state = free_state,
};
