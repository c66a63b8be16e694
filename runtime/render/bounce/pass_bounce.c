/* One bounce of indirect light, from virtual point lights (VPLs). BOUNCE_RSM gathers from a few
 * VPLs on the GPU, at low resolution and without shadows. BOUNCE_SENSOR gathers from many on the
 * CPU, with shadows. */
#include "base/maths.h"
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
    VplSearch search;
    bool search_is_due; /* the light has changed since the last search began */
    int searched_sample;
    VplList vpls;
    Sensors *sensors;
    Target lux; /* the indirect illuminance */
} BounceState;

static bool has_new_light(const Shot *shot)
{
    return shot->changes & (CHANGE_SCENE | CHANGE_CAMERA | CHANGE_LIGHT);
}

static bool take_vpls(BounceState *bounce, const Shot *shot)
{
    VplList *vpls = &bounce->vpls;
    return vpl_search_finish(&bounce->search, vpls) &&
           vpls_merge(vpls, (size_t)shot->bounce.samples, shot->camera.position_m) &&
           vpls_add_luminous(vpls, shot->scene, LUMINOUS_SIDE);
}

/* With `never_waits`, the picture is lit by the VPLs of the last search whose result has
 * arrived. */
static bool find_vpls(BounceState *bounce, Pipeline *pipeline, const Shot *shot)
{
    VplSearch *search = &bounce->search;
    bool waits = !shot->shortcuts.never_waits;
    bool ok = waits || !vpl_search_has_arrived(search) || take_vpls(bounce, shot);
    bounce->search_is_due |= has_new_light(shot) || shot->sample != bounce->searched_sample;
    if (ok && (waits || (bounce->search_is_due && !search->is_under_way))) {
        size_t ray_count = RAYS_PER_SAMPLE * (size_t)shot->bounce.samples;
        ok = vpl_search_start(search, pipeline, &bounce->map, shot, ray_count, MAP_SIDE) &&
             (!waits || take_vpls(bounce, shot));
        bounce->search_is_due = false;
        bounce->searched_sample = shot->sample;
    }
    /* Antialiasing need not wait: the VPLs of any of its samples are as good as another's. */
    bool is_late = search->is_under_way && shot->sample == 0;
    pipeline->bounce_progress = (BounceProgress){is_late ? 0 : 1, 0};
    return ok;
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
    bounce->lux.scissor = view_scissor_in(view, &bounce->lux);
    target_bind(&bounce->lux);
    gl_use(gl, "view.vert", "gather.frag", "");
    view_set_uniforms(gl, view);
    gl_texture(gl, "surfaces", view_gbuffer(view)->texture);
    gl_texture(gl, "vpls", vpls);
    gl_int(gl, "cell", cell);
    gl_draw_screen(gl);
    glDeleteTextures(1, &vpls);
}

static bool refine(BounceState *bounce, const Lens *lens, const Scene *scene)
{
    const float *lux = sensors_refine(bounce->sensors, scene);
    if (lux) {
        target_resize(&bounce->lux, GL_RGBA32F, lens->width, lens->height, 0);
        glBindTexture(GL_TEXTURE_2D, bounce->lux.texture);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, lens->width, lens->height, GL_RGB, GL_FLOAT, lux);
    }
    return lux != NULL;
}

/* These two fill bounce->lux, and tell whether it has any light to add. */
static bool light_by_sensors(BounceState *bounce, Pipeline *pipeline, const Shot *shot)
{
    if (has_new_light(shot) || !bounce->sensors) {
        sensors_destroy(bounce->sensors);
        bounce->sensors = sensors_create(pipeline, &bounce->map, shot);
    }
    pipeline->bounce_progress = (BounceProgress){0, 0};
    if (bounce->sensors && shot->shortcuts.never_waits && sensors_must_wait(bounce->sensors)) {
        return false;
    }
    if (!bounce->sensors || (sensors_progress(bounce->sensors).share < 1 &&
                             !refine(bounce, &pipeline->view.lens, shot->scene))) {
        return lid_fail_memory(&pipeline->gl->failure);
    }
    pipeline->bounce_progress = sensors_progress(bounce->sensors);
    return true;
}

static bool light_by_maps(BounceState *bounce, Pipeline *pipeline, const Shot *shot, int cell)
{
    if (!find_vpls(bounce, pipeline, shot)) {
        return lid_fail_memory(&pipeline->gl->failure);
    }
    if (!texture_check_size("the bounced light", 3, bounce->vpls.count, 1,
                            &pipeline->gl->failure)) {
        return false;
    }
    if (bounce->vpls.count > 0) {
        gather(bounce, pipeline, cell);
    }
    return bounce->vpls.count > 0;
}

static void draw(void *state, Pipeline *pipeline, const Shot *shot)
{
    BounceState *bounce = state;
    Gl *gl = pipeline->gl;
    bool uses_maps = shot->bounce.kind == BOUNCE_RSM;
    int cell = uses_maps ? shot_downsample_factor(shot, pipeline->view.lens, GATHER_PIXELS) : 1;
    if (!(uses_maps ? light_by_maps(bounce, pipeline, shot, cell)
                    : light_by_sensors(bounce, pipeline, shot))) {
        return;
    }
    target_bind(&pipeline->view.light);
    gl_blend(GL_ONE, GL_ONE);
    gl_use(gl, "view.vert", "bounce.frag", cell > 1 ? "ENLARGE" : "");
    view_set_uniforms(gl, &pipeline->view);
    gl_texture(gl, "surfaces", view_gbuffer(&pipeline->view)->texture);
    gl_texture(gl, "bounced", bounce->lux.texture);
    gl_int(gl, "cell", cell);
    draw_masked(gl, ON_SURFACES);
}

static void free_state(void *state)
{
    BounceState *bounce = state;
    view_free(&bounce->map);
    vpl_search_cancel(&bounce->search);
    free(bounce->vpls.items);
    sensors_destroy(bounce->sensors);
    target_free(&bounce->lux);
}

const Pass bounce_pass = {
    .name = "bounce",
    .inputs = INPUTS_OF_LIGHT,
    .is_on = shot_has_bounce,
    .reads_gbuffer = shot_has_bounce,
    .draw = draw,
    .state_size = sizeof(BounceState),
    .free_state = free_state,
};
