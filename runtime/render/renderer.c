#include "render/renderer.h"

#include "base/maths.h"
#include "render/passes/pass_halos.h"

#include <assert.h>

/* The passes, in the order in which they run. Each row names a `const Pass` that its own file
 * defines. The list is expanded twice below: into declarations, and into an array. */
#define FOR_EACH_PASS(ROW)                                                                         \
    ROW(upload_pass)                                                                               \
    ROW(shadows_pass)                                                                              \
    ROW(horizons_pass)                                                                             \
    ROW(surfaces_pass)                                                                             \
    ROW(lights_pass)                                                                               \
    ROW(colorimeter_pass)                                                                          \
    ROW(bounce_pass)                                                                               \
    ROW(wet_pass)                                                                                  \
    ROW(fog_pass)                                                                                  \
    ROW(glows_pass)                                                                                \
    ROW(dazzle_pass)                                                                               \
    ROW(halos_pass)                                                                                \
    ROW(glare_pass)                                                                                \
    ROW(adaptation_pass)                                                                           \
    ROW(display_pass)

#define DECLARE(pass) extern const Pass pass;
#define ADDRESS_OF(pass) &(pass),
FOR_EACH_PASS(DECLARE)
static const Pass *const passes[] = {FOR_EACH_PASS(ADDRESS_OF)};

/* Not in the order, but run on demand. */
DECLARE(gbuffer_pass)

/* The passes after this one leave the light buffer as it is. */
#define LAST_PHYSICAL_PASS (&glows_pass)

enum {
    /* After a pick or a lux map, the G-buffer is drawn for this many pictures, since another
     * request is likely to follow. */
    PICTURES_TO_KEEP_GBUFFER = 16
};

struct Renderer {
    Pipeline pipeline;
    void *states[COUNT_OF(passes)]; /* NULL for a pass that has no state */
    View spot;  /* for picks in a moving picture: full size, but drawn only around the pick */
    View meter; /* of one pixel; see lux_meter.h */
    int pictures_to_keep_gbuffer;
};

Renderer *renderer_create(Gl *gl, const uint8_t *palette)
{
    Renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer) {
        return NULL;
    }
    renderer->pipeline = (Pipeline){
        .gl = gl,
        .palette = texture_create(GL_RGBA8, PALETTE_SIZE, 1, GL_LINEAR),
        .bounce_progress.share = 1,
    };
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, PALETTE_SIZE, 1, GL_RGBA, GL_UNSIGNED_BYTE, palette);
    for (size_t i = 0; i < COUNT_OF(passes); i++) {
        if (passes[i]->state_size == 0) {
            continue;
        }
        renderer->states[i] = calloc(1, passes[i]->state_size);
        if (!renderer->states[i]) {
            renderer_destroy(renderer);
            return NULL;
        }
    }
    return renderer;
}

void renderer_destroy(Renderer *renderer)
{
    if (!renderer) {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(passes); i++) {
        if (renderer->states[i] && passes[i]->free_state) {
            passes[i]->free_state(renderer->states[i]);
        }
        free(renderer->states[i]);
    }
    glDeleteTextures(1, &renderer->pipeline.palette);
    view_free(&renderer->pipeline.view);
    view_free(&renderer->spot);
    view_free(&renderer->meter);
    target_free(&renderer->pipeline.picture);
    free(renderer);
}

/* Fits the buffers to the picture, and returns the Change flags that decide which passes run. */
static unsigned begin_picture(Pipeline *pipeline, const Shot *shot)
{
    Lens lens = shot_lens(shot);
    const Lens *before = &pipeline->view.lens;
    unsigned changes = pipeline->picture.texture ? shot->changes : CHANGE_ALL;
    if (lens.middle_x != before->middle_x || lens.middle_y != before->middle_y) {
        changes |= CHANGE_CAMERA; /* a new size, or a new antialiasing sample */
    }
    /* What counts as unseen depends on everything, even on the exposure. */
    if (changes && pipeline->lacks_unseen_light) {
        changes = CHANGE_ALL;
    }
    pipeline->lacks_unseen_light = shot_skips_unseen_light(shot);
    view_resize(&pipeline->view, lens, shot->scene);
    pipeline->lamps_box = lamps_box(shot, &lens);
    if (pipeline->lacks_unseen_light && !shot_lights_the_sky(shot)) {
        pipeline->view.known_sky = pipeline->lamps_box;
    }
    if (changes) {
        pipeline->shown = &pipeline->view.light;
        pipeline->halos = NULL;
    }
    target_resize(&pipeline->picture, GL_BGRA, lens.width, lens.height, pipeline->view.depth);
    return changes;
}

static bool must_run(const Pass *pass, const Shot *shot, unsigned changes)
{
    return (pass->inputs & changes) && (!pass->is_on || pass->is_on(shot));
}

static bool a_pass_reads_gbuffer(const Shot *shot)
{
    for (size_t i = 0; i < COUNT_OF(passes); i++) {
        if (passes[i]->reads_gbuffer && passes[i]->reads_gbuffer(shot)) {
            return true;
        }
    }
    return false;
}

/* Draws the G-buffer of the last picture, if that had left it out. */
static void demand_gbuffer(Renderer *renderer, const Shot *shot)
{
    View *view = &renderer->pipeline.view;
    renderer->pictures_to_keep_gbuffer = PICTURES_TO_KEEP_GBUFFER;
    if (view->omits_gbuffer) {
        view->omits_gbuffer = false;
        gbuffer_pass.draw(NULL, &renderer->pipeline, shot);
        gl_reset_state();
    }
}

/* On a software renderer, writing the G-buffer takes a tenth of a picture's time. With only our own
 * lamps on a dry and clear road no pass reads it, so it is left out. */
static void plan_gbuffer(Renderer *renderer, const Shot *shot, unsigned changes)
{
    bool is_read = a_pass_reads_gbuffer(shot);
    if (must_run(&surfaces_pass, shot, changes)) {
        renderer->pipeline.view.omits_gbuffer = !is_read && renderer->pictures_to_keep_gbuffer == 0;
        renderer->pictures_to_keep_gbuffer = MAX(renderer->pictures_to_keep_gbuffer - 1, 0);
    } else if (is_read) {
        demand_gbuffer(renderer, shot);
    }
}

bool renderer_draw(Renderer *renderer, const Shot *shot, PassObserver observer, void *context,
                   lid_error *error)
{
    assert(shot->width > 0 && shot->height > 0 && shot->sample >= 0);
    if (!texture_check_size("the picture", (size_t)shot->width, (size_t)shot->height, 1, error)) {
        return false;
    }
    unsigned changes = begin_picture(&renderer->pipeline, shot);
    plan_gbuffer(renderer, shot, changes);
    for (size_t i = 0; i < COUNT_OF(passes); i++) {
        const Pass *pass = passes[i];
        if (must_run(pass, shot, changes)) {
            pass->draw(renderer->states[i], &renderer->pipeline, shot);
            gl_reset_state();
            if (observer) {
                observer(context, pass->name);
            }
        }
    }
    return gl_check(renderer->pipeline.gl, error);
}

const Target *renderer_picture(const Renderer *renderer)
{
    return &renderer->pipeline.picture;
}

const Target *renderer_light(const Renderer *renderer)
{
    return &renderer->pipeline.view.light;
}

const Target *renderer_shown(const Renderer *renderer)
{
    return renderer->pipeline.shown;
}

const Target *renderer_adapted(const Renderer *renderer)
{
    return renderer->pipeline.adapted;
}

BounceProgress renderer_bounce_progress(const Renderer *renderer, const Shot *shot)
{
    return shot_has_bounce(shot) ? renderer->pipeline.bounce_progress : (BounceProgress){1, 0};
}

void renderer_start_lux_map(Renderer *renderer, const Shot *shot, LuxMap *map, bool everywhere)
{
    assert(!renderer->pipeline.lacks_unseen_light);
    demand_gbuffer(renderer, shot);
    lux_map_start(map, renderer->pipeline.gl, &renderer->pipeline.view, everywhere);
}

lid_xyz renderer_pick_colour(const Renderer *renderer, int x, int y)
{
    const View *view = &renderer->pipeline.view;
    assert(view->arriving.texture);
    float lx[4];
    glBindFramebuffer(GL_FRAMEBUFFER, view->arriving.framebuffer);
    glReadPixels(x, view->lens.height - 1 - y, 1, 1, GL_RGBA, GL_FLOAT, lx);
    return (lid_xyz){lx[0], lx[1], lx[2], lx[3]};
}

/* Fog and bounce light are worked out on coarse grids, and then blurred. The spot holds all the
 * pixels that they read for the one in its middle. */
static int spot_radius(Lens lens)
{
    return 8 + (int)(sqrt((double)lens.width * lens.height) / 32);
}

/* Runs the passes that fill the light buffer. It keeps the picture's meshes, and its maps unless
 * they lack something. The next picture draws such maps anew in any case. */
static void draw_spot(Renderer *renderer, const Shot *rough, int x, int y)
{
    Shot shot = *rough;
    shot.shortcuts.draft_scale = 0;
    shot.shortcuts.is_fleeting = false;
    shot.measures_colour = false;
    shot.changes = 0;
    Pipeline pipeline = renderer->pipeline;
    pipeline.view = renderer->spot;
    view_resize(&pipeline.view, shot_lens(&shot), shot.scene);
    pipeline.view.surfaces.scissor =
        view_box_around(&pipeline.view, x, y, spot_radius(pipeline.view.lens));
    pipeline.view.light.scissor = pipeline.view.surfaces.scissor;
    for (size_t i = 0; i == 0 || passes[i - 1] != LAST_PHYSICAL_PASS; i++) {
        bool draws_maps = passes[i] == &shadows_pass || passes[i] == &horizons_pass;
        if (must_run(passes[i], &shot, CHANGE_CAMERA) ||
            (draws_maps && pipeline.lacks_unseen_light)) {
            passes[i]->draw(renderer->states[i], &pipeline, &shot);
            gl_reset_state();
        }
    }
    renderer->spot = pipeline.view;
}

void renderer_start_pick(Renderer *renderer, const Shot *shot, int x, int y, PickRequest *request)
{
    bool needs_spot = shot_is_too_rough_to_pick(shot);
    if (needs_spot) {
        draw_spot(renderer, shot, x, y);
    } else {
        demand_gbuffer(renderer, shot);
    }
    pick_start(request, needs_spot ? &renderer->spot : &renderer->pipeline.view, x, y);
}

void renderer_start_meter(Renderer *renderer, const Shot *shot, vec3s point_m,
                          MeterRequest *request)
{
    assert(!renderer->pipeline.lacks_unseen_light);
    lux_meter_start(request, &renderer->pipeline, &renderer->meter, shot, point_m);
}

Pick renderer_pick(Renderer *renderer, const Shot *shot, int x, int y)
{
    PickRequest request = {0};
    renderer_start_pick(renderer, shot, x, y, &request);
    return pick_finish(&request);
}
