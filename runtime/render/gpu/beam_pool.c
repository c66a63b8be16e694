#include "render/gpu/beam_pool.h"

#include "base/maths.h"
#include "control/spots.h"
#include "core/lamp.h"
#include "core/region.h"

#include <string.h>

static float peak_cd_around(const lid_beam *beam, const lid_grid *grid, double h_deg, double v_deg,
                            double h_span_deg, double v_span_deg)
{
    int columns = (int)ceil(h_span_deg / grid->h_step_deg);
    int rows = (int)ceil(v_span_deg / grid->v_step_deg);
    float peak_cd = 0;
    for (int y = -rows; y <= rows; y++) {
        for (int x = -columns; x <= columns; x++) {
            float cd = lid_beam_candela(beam, (float)(h_deg + h_span_deg * x / columns),
                                        (float)(v_deg + v_span_deg * y / rows));
            peak_cd = MAX(peak_cd, cd);
        }
    }
    return peak_cd;
}

/* Finds how far the lamp gives 1 lx in each direction, which is sqrt(cd) metres. All sources are
 * on, because weights can only shorten that. The step and the margin are chosen by hand: the
 * margin covers the gaps between the sampled directions. */
static bool trace_reach(BeamPool *pool, const lid_beam *all_on, const lid_grid *grid)
{
    const double step_deg = 3;
    const double margin = 1.1;
    const double min_cd = 1; /* so that a dark direction still gets a short ray */
    double width_deg = grid->h_step_deg * (grid->width - 1);
    double height_deg = grid->v_step_deg * (grid->height - 1);
    int columns = (int)ceil(width_deg / step_deg);
    int rows = (int)ceil(height_deg / step_deg);
    bool ok = true;
    for (int y = 0; y <= rows; y++) {
        for (int x = 0; ok && x <= columns; x++) {
            double h_deg = grid->h_first_deg + width_deg * x / columns;
            double v_deg = grid->v_first_deg + height_deg * y / rows;
            double cd =
                peak_cd_around(all_on, grid, h_deg, v_deg, width_deg / columns, height_deg / rows);
            vec3s direction = pose_looking(vector(0, 0, 0), h_deg, v_deg).forward;
            ok = LIST_PUSH(pool->rays_m,
                           glms_vec3_scale(direction, (float)(margin * sqrt(cd + min_cd))));
        }
    }
    return ok;
}

static bool measure_reach(BeamPool *pool)
{
    float *weights = malloc(lid_source_count(pool->lamp) * sizeof *weights);
    lid_beam *all_on = lid_beam_create(pool->lamp);
    bool ok = weights && all_on;
    if (ok) {
        for (size_t i = 0; i < lid_source_count(pool->lamp); i++) {
            weights[i] = 1;
        }
        lid_beam_combine(all_on, weights);
    }
    for (size_t i = 0; ok && i < pool->grid_count; i++) {
        ok = trace_reach(pool, all_on, pool->grids[i]);
    }
    lid_beam_destroy(all_on);
    free(weights);
    return ok;
}

static bool create_beams(BeamPool *pool)
{
    bool ok = true;
    for (Beam *beam = pool->beams; ok && beam < pool->beams + BEAM_SLOT_COUNT; beam++) {
        *beam = (Beam){.pool = pool,
                       .weights = calloc(lid_source_count(pool->lamp), sizeof(float)),
                       .version = {1, 1},
                       .on_cpu = lid_beam_create(pool->lamp)};
        ok = beam->weights && beam->on_cpu;
    }
    return ok;
}

static bool check_size(const lid_grid *grid, lid_error *error)
{
    return texture_check_size("the lamp", grid->width, grid->height, 1, error);
}

bool beam_pool_create(BeamPool *pool, const lid_lamp *lamp, Combiner combiner, lid_error *error)
{
    if (combiner == COMBINER_AUTO) {
        combiner = gl_is_software() ? COMBINER_CPU : COMBINER_GL;
    }
    *pool = (BeamPool){.lamp = lamp, .combiner = combiner};
    bool ok = true;
    for (size_t i = 0; ok && i < lid_layer_count(lamp); i++) {
        const lid_lamp *layer = lid_layer_at(lamp, i);
        pool->grids[pool->grid_count++] = lid_lamp_grid(layer);
        ok = check_size(lid_lamp_grid(layer), error) &&
             (combiner == COMBINER_CPU || gl_cookies_create(&pool->cookies[i], layer, error));
    }
    for (size_t i = 0; ok && i < lid_imager_count(lamp); i++) {
        pool->grids[pool->grid_count++] = &lid_imager_at(lamp, i)->grid;
        ok = gl_imager_create(&pool->imagers[i], lid_imager_at(lamp, i), error);
    }
    pool->field = WINDOW_OF_NOTHING;
    for (size_t i = 0; i < pool->grid_count; i++) {
        pool->field = window_union(pool->field, grid_window(pool->grids[i]));
    }
    return ok && ((create_beams(pool) && measure_reach(pool)) || lid_fail_memory(error));
}

static void beam_free(Beam *beam)
{
    for (size_t i = 0; i < LID_MAX_LAYERS; i++) {
        target_free(&beam->own_layers[i]);
    }
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        gl_frame_free(&beam->own_frames[i]);
    }
    lid_beam_destroy(beam->on_cpu);
    lid_colour_beam_destroy(beam->colours_on_cpu);
    free(beam->weights);
}

void beam_pool_free(BeamPool *pool)
{
    for (BeamSlot slot = 0; slot < BEAM_SLOT_COUNT; slot++) {
        beam_free(&pool->beams[slot]);
    }
    for (size_t i = 0; i < LID_MAX_LAYERS; i++) {
        gl_cookies_free(&pool->cookies[i]);
    }
    for (size_t i = 0; i < LID_MAX_IMAGERS; i++) {
        gl_imager_free(&pool->imagers[i]);
    }
    free(pool->rays_m.items);
    *pool = (BeamPool){0};
}

static bool has_weights(const Beam *beam, const float *weights)
{
    return memcmp(beam->weights, weights, lid_source_count(beam->pool->lamp) * sizeof(float)) == 0;
}

Beam *beam_pool_set(BeamPool *pool, BeamSlot slot, const BeamSetting *setting)
{
    Beam *beam = &pool->beams[slot];
    if (!has_weights(beam, setting->weights)) {
        memcpy(beam->weights, setting->weights, lid_source_count(pool->lamp) * sizeof(float));
        beam->version.weights++;
    }
    for (size_t i = 0; i < lid_imager_count(pool->lamp); i++) {
        beam->version.frames += beam->frames[i].serial != setting->frames[i].serial;
        beam->frames[i] = setting->frames[i];
    }
    return beam;
}

void beam_pool_forget_weights(BeamPool *pool)
{
    for (BeamSlot slot = 0; slot < BEAM_SLOT_COUNT; slot++) {
        pool->beams[slot].version.weights++;
    }
}

void beam_pool_forget_frames(BeamPool *pool)
{
    for (Beam *beam = pool->beams; beam < pool->beams + BEAM_SLOT_COUNT; beam++) {
        memset(beam->frames, 0, sizeof beam->frames);
        beam->imagers.count = 0;
        beam->version.frames++;
    }
}

/* How much of a beam a caller needs on the CPU. Asking only for the layers saves blurring the
 * imagers' frames. */
typedef enum Need {
    NEED_LAYERS,
    NEED_ALL
} Need;

static const lid_beam *on_cpu(Beam *beam, Need need)
{
    bool takes_frames = need == NEED_ALL && beam->cpu_version.frames != beam->version.frames;
    for (size_t i = 0; takes_frames && i < lid_imager_count(beam->pool->lamp); i++) {
        lid_beam_set_frame(beam->on_cpu, i, beam->frames[i].frame);
        beam->cpu_version = (BeamVersion){.frames = beam->version.frames};
    }
    if (beam->cpu_version.weights != beam->version.weights) {
        lid_beam_combine(beam->on_cpu, beam->weights);
        beam->cpu_version.weights = beam->version.weights;
    }
    return beam->on_cpu;
}

static const lid_colour_beam *colours_on_cpu(Beam *beam, Need need)
{
    bool takes_frames = need == NEED_ALL && beam->colours_version.frames != beam->version.frames;
    for (size_t i = 0; takes_frames && i < lid_imager_count(beam->pool->lamp); i++) {
        lid_colour_beam_set_frame(beam->colours_on_cpu, i, beam->frames[i].frame);
        beam->colours_version = (BeamVersion){.frames = beam->version.frames};
    }
    if (beam->colours_version.weights != beam->version.weights) {
        lid_colour_beam_combine(beam->colours_on_cpu, beam->weights);
        beam->colours_version.weights = beam->version.weights;
    }
    return beam->colours_on_cpu;
}

/* The camera is mostly behind our lamps, and asking toward it must not have a beam added up. */
double beam_candela(Beam *beam, Angles at)
{
    if (at.h_deg < beam->pool->field.left_deg - 1 || at.h_deg > beam->pool->field.right_deg + 1) {
        return 0;
    }
    return lid_beam_candela(on_cpu(beam, NEED_ALL), (float)at.h_deg, (float)at.v_deg);
}

/* An imager has no cookie to read, so its light is found by combining a beam in which only it is
 * on. */
static float imager_alone_cd(Beam *beam, size_t source, Angles at, float *scratch_weights)
{
    on_cpu(beam, NEED_ALL);
    memset(scratch_weights, 0, lid_source_count(beam->pool->lamp) * sizeof(float));
    scratch_weights[source] = 1;
    lid_beam_combine(beam->on_cpu, scratch_weights);
    beam->cpu_version.weights = 0;
    return lid_beam_candela(beam->on_cpu, (float)at.h_deg, (float)at.v_deg);
}

void beam_split_by_source(Beam *beam, Angles at, float *cd)
{
    const lid_lamp *lamp = beam->pool->lamp;
    float imagers_cd[LID_MAX_IMAGERS] = {0};
    for (size_t i = 0; i < lid_imager_count(lamp); i++) {
        imagers_cd[i] = imager_alone_cd(beam, lid_imager_at(lamp, i)->source, at, cd);
    }
    lid_cookies_at(lamp, at, cd);
    for (size_t i = 0; i < lid_imager_count(lamp); i++) {
        cd[lid_imager_at(lamp, i)->source] = imagers_cd[i];
    }
    for (size_t i = 0; i < lid_source_count(lamp); i++) {
        cd[i] *= beam->weights[i];
    }
}

vec3s beam_rgb(Beam *beam, Angles at, vec3s plain)
{
    if (!beam->colours_on_cpu) {
        return plain;
    }
    lid_xyz light =
        lid_colour_beam_at(colours_on_cpu(beam, NEED_ALL), (float)at.h_deg, (float)at.v_deg);
    lid_rgb rgb_cd = lid_rgb_of(light);
    double cd = light.y_cd + light.unknown_cd;
    return cd > 1e-3 ? vector(rgb_cd.red / cd, rgb_cd.green / cd, rgb_cd.blue / cd) : plain;
}

Window beam_bright_window(Beam *beam, float share)
{
    const BeamPool *pool = beam->pool;
    const lid_beam *sum = on_cpu(beam, NEED_LAYERS);
    float peaks_cd[LID_MAX_LAYERS] = {0};
    for (size_t i = 0; i < lid_layer_count(pool->lamp); i++) {
        peaks_cd[i] = lid_largest(lid_beam_layer_texels(sum, i), grid_node_count(pool->grids[i]));
    }
    float least_cd = share * lid_largest(peaks_cd, LID_MAX_LAYERS);
    Window window = WINDOW_OF_NOTHING;
    for (size_t i = 0; i < lid_layer_count(pool->lamp); i++) {
        if (peaks_cd[i] >= least_cd) {
            const float *cd = lid_beam_layer_texels(sum, i);
            window = window_union(window, lid_bright_window(cd, pool->grids[i], least_cd));
        }
    }
    return window;
}

static void upload_in_colour(Beam *beam, size_t layer, Target *target)
{
    const lid_colour_beam *colours = colours_on_cpu(beam, NEED_LAYERS);
    const lid_grid *grid = beam->pool->grids[layer];
    target_resize(target, GL_RGBA32F, (int)grid->width, (int)grid->height, 0);
    glBindTexture(GL_TEXTURE_2D, target->texture);
    Tinted row[LID_MAX_GRID_SIDE];
    for (size_t y = 0; y < grid->height; y++) {
        for (size_t x = 0; x < grid->width; x++) {
            row[x] = tinted_of(lid_colour_beam_node(colours, layer, y * grid->width + x));
        }
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, (GLint)y, target->width, 1, GL_RGBA, GL_FLOAT, row);
    }
}

static void upload(Beam *beam, size_t layer, Target *target)
{
    const lid_grid *grid = beam->pool->grids[layer];
    target_resize(target, GL_R32F, (int)grid->width, (int)grid->height, 0);
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, target->width, target->height, GL_RED, GL_FLOAT,
                    lid_beam_layer_texels(on_cpu(beam, NEED_LAYERS), layer));
}

/* GL reads a missing fourth channel as 1, which tint.h would take for a candela of known colour. */
static void mark_colour_unknown(const Target *target)
{
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_A, GL_ZERO);
}

static void combine_layer(Beam *beam, Gl *gl, size_t layer)
{
    Target *target = &beam->own_layers[layer];
    if (beam->pool->combiner == COMBINER_GL) {
        gl_combine(gl, &beam->pool->cookies[layer], beam->weights, target);
    } else if (beam->colours_on_cpu) {
        upload_in_colour(beam, layer, target);
    } else {
        upload(beam, layer, target);
    }
    if (!beam->colours_on_cpu) {
        mark_colour_unknown(target);
    }
}

static const Target *draw_layers(Beam *beam, Gl *gl)
{
    if (beam->layers == beam->own_layers && beam->drawn_weights == beam->version.weights) {
        return beam->layers;
    }
    for (const Beam *earlier = beam->pool->beams; earlier < beam; earlier++) {
        if (earlier->layers == earlier->own_layers &&
            earlier->drawn_weights == earlier->version.weights &&
            has_weights(earlier, beam->weights)) {
            return earlier->layers;
        }
    }
    for (size_t i = 0; i < lid_layer_count(beam->pool->lamp); i++) {
        combine_layer(beam, gl, i);
    }
    return beam->own_layers;
}

static const void *values_of(ShownFrame shown)
{
    return shown.frame ? shown.frame->values : NULL;
}

/* A lamp that is used on both sides of the car mostly shows the same frame on both. The later beam
 * then shares the earlier one's, so that it is blurred only once. NULL when memory runs out. */
static const GlFrame *draw_frame(Beam *beam, size_t imager)
{
    GlImager *gl_imager = &beam->pool->imagers[imager];
    for (const Beam *earlier = beam->pool->beams; earlier < beam; earlier++) {
        const ImagerLight *light = imager_lights_find(&earlier->imagers, gl_imager);
        if (light && values_of(earlier->frames[imager]) == values_of(beam->frames[imager])) {
            return light->frame;
        }
    }
    GlFrame *own = &beam->own_frames[imager];
    bool ok = gl_frame_show(own, gl_imager, beam->frames[imager].frame, beam->version.frames);
    return ok ? own : NULL;
}

bool beam_draw(Beam *beam, Gl *gl, bool *has_changed)
{
    const lid_lamp *lamp = beam->pool->lamp;
    if (lid_lamp_colours(lamp) && !beam->colours_on_cpu &&
        !(beam->colours_on_cpu = lid_colour_beam_create(lamp))) {
        return false;
    }
    ImagerLights lights = {0};
    for (size_t i = 0; i < lid_imager_count(lamp); i++) {
        float weight = beam->weights[lid_imager_at(lamp, i)->source];
        if (!(weight > 0)) {
            continue;
        }
        const GlFrame *frame = draw_frame(beam, i);
        if (!frame) {
            return false;
        }
        lights.items[lights.count++] =
            (ImagerLight){&beam->pool->imagers[i], frame, frame->upload_count, weight};
    }
    *has_changed |= beam->drawn_weights != beam->version.weights ||
                    imager_lights_differ(&lights, &beam->imagers);
    beam->imagers = lights;
    beam->layers = draw_layers(beam, gl);
    beam->drawn_weights = beam->version.weights;
    return true;
}
