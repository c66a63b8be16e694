#include "render/gpu/beam_pool.h"

#include "core/lid_imager.h"
#include "core/maths.h"

#include <string.h>

static size_t weights_size(const BeamPool *pool)
{
    return lid_source_count(pool->lamp) * sizeof(float);
}

static float peak_cd_around(const BeamPool *pool, double h_deg, double v_deg, double h_span_deg,
                            double v_span_deg)
{
    const lid_grid *grid = lid_lamp_grid(pool->lamp);
    int columns = (int)ceil(h_span_deg / grid->h_step_deg);
    int rows = (int)ceil(v_span_deg / grid->v_step_deg);
    float peak_cd = 0;
    for (int y = -rows; y <= rows; y++) {
        for (int x = -columns; x <= columns; x++) {
            float cd = lid_beam_candela(pool->cpu_beam, (float)(h_deg + h_span_deg * x / columns),
                                        (float)(v_deg + v_span_deg * y / rows));
            peak_cd = MAX(peak_cd, cd);
        }
    }
    return peak_cd;
}

/* Finds how far the lamp gives 1 lx in each direction, which is sqrt(cd) metres. All sources are
 * on, because weights can only shorten that. The step and the margin are chosen by hand: the
 * margin covers the gaps between the sampled directions. */
static bool measure_reach(BeamPool *pool)
{
    const double step_deg = 3;
    const double margin = 1.1;
    const double min_cd = 1; /* so that a dark direction still gets a short ray */
    const lid_grid *grid = lid_lamp_grid(pool->lamp);
    double width_deg = grid->h_step_deg * (grid->width - 1);
    double height_deg = grid->v_step_deg * (grid->height - 1);
    int columns = (int)ceil(width_deg / step_deg);
    int rows = (int)ceil(height_deg / step_deg);
    bool ok = true;
    for (int y = 0; y <= rows; y++) {
        for (int x = 0; ok && x <= columns; x++) {
            double h_deg = grid->h_first_deg + width_deg * x / columns;
            double v_deg = grid->v_first_deg + height_deg * y / rows;
            double cd = peak_cd_around(pool, h_deg, v_deg, width_deg / columns, height_deg / rows);
            vec3s direction = pose_looking(vector(0, 0, 0), h_deg, v_deg).forward;
            ok = LIST_PUSH(pool->rays_m,
                           glms_vec3_scale(direction, (float)(margin * sqrt(cd + min_cd))));
        }
    }
    return ok;
}

bool beam_pool_create(BeamPool *pool, const lid_lamp *lamp, Combiner combiner, lid_error *error)
{
    *pool = (BeamPool){.lamp = lamp, .combiner = combiner, .cpu_beam = lid_beam_create(lamp)};
    float *all_on = pool->wide_weights = malloc(weights_size(pool));
    pool->cpu_colours = lid_lamp_colours(lamp) ? lid_colour_beam_create(lamp) : NULL;
    bool ok = (all_on && pool->cpu_beam && (pool->cpu_colours || !lid_lamp_colours(lamp))) ||
              lid_fail_memory(error);
    if (ok) {
        for (size_t i = 0; i < lid_source_count(lamp); i++) {
            all_on[i] = 1;
        }
        lid_beam_combine(pool->cpu_beam, all_on);
        ok = measure_reach(pool) || lid_fail_memory(error);
    }
    return ok && (combiner == COMBINER_CPU || gl_cookies_create(&pool->cookies, lamp, error));
}

void beam_pool_free(BeamPool *pool)
{
    for (size_t i = 0; i < MAX_POOL_BEAMS; i++) {
        target_free(&pool->beams[i].target);
        free(pool->beams[i].weights);
    }
    gl_cookies_free(&pool->cookies);
    lid_beam_destroy(pool->cpu_beam);
    lid_colour_beam_destroy(pool->cpu_colours);
    free(pool->rays_m.items);
    free(pool->wide_weights);
    *pool = (BeamPool){0};
}

const lid_beam *beam_on_cpu(const Beam *beam)
{
    BeamPool *pool = beam->pool;
    if (pool->cpu_serial != beam->serial) {
        lid_beam_combine(pool->cpu_beam, beam->weights);
        pool->cpu_serial = beam->serial;
    }
    return pool->cpu_beam;
}

static const lid_colour_beam *colours_on_cpu(const Beam *beam)
{
    BeamPool *pool = beam->pool;
    if (pool->cpu_colours_serial != beam->serial) {
        lid_colour_beam_combine(pool->cpu_colours, beam->weights);
        pool->cpu_colours_serial = beam->serial;
    }
    return pool->cpu_colours;
}

vec3s beam_rgb(const Beam *beam, Angles at, vec3s plain)
{
    if (!beam->pool->cpu_colours) {
        return plain;
    }
    lid_xyz light = lid_colour_beam_at(colours_on_cpu(beam), (float)at.h_deg, (float)at.v_deg);
    double cd = light.y_cd + light.unknown_cd;
    lid_rgb rgb = lid_rgb_of(light);
    return cd > 1e-3 ? vector(rgb.red / cd, rgb.green / cd, rgb.blue / cd) : plain;
}

static void upload_in_colour(Beam *beam, const lid_grid *grid)
{
    const lid_colour_beam *colours = colours_on_cpu(beam);
    target_resize(&beam->target, GL_RGBA32F, (int)grid->width, (int)grid->height, 0);
    glBindTexture(GL_TEXTURE_2D, beam->target.texture);
    Tinted row[LID_MAX_GRID_SIDE];
    for (size_t y = 0; y < grid->height; y++) {
        for (size_t x = 0; x < grid->width; x++) {
            row[x] = tinted_of(lid_colour_beam_node(colours, y * grid->width + x));
        }
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, (GLint)y, beam->target.width, 1, GL_RGBA, GL_FLOAT,
                        row);
    }
}

/* GL reads a missing fourth channel as 1, which tint.h would take for a candela of known colour. */
static void mark_colour_unknown(const Beam *beam)
{
    glBindTexture(GL_TEXTURE_2D, beam->target.texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_A, GL_ZERO);
}

static void combine(Beam *beam, Gl *gl)
{
    BeamPool *pool = beam->pool;
    beam->serial = ++pool->combine_count;
    if (pool->combiner == COMBINER_GL) {
        gl_combine(gl, &pool->cookies, beam->weights, &beam->target);
        return;
    }
    const lid_grid *grid = lid_lamp_grid(pool->lamp);
    if (pool->cpu_colours) {
        upload_in_colour(beam, grid);
        return;
    }
    target_resize(&beam->target, GL_R32F, (int)grid->width, (int)grid->height, 0);
    glBindTexture(GL_TEXTURE_2D, beam->target.texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, beam->target.width, beam->target.height, GL_RED,
                    GL_FLOAT, lid_beam_texels(beam_on_cpu(beam)));
}

/* Picks the cache entry to overwrite. It prefers one that is unused or old, because the current
 * frame may still ask for a beam of the previous frame. */
static Beam *find_spare(BeamPool *pool, uint64_t frame)
{
    Beam *spare = NULL;
    for (Beam *beam = pool->beams; beam < pool->beams + MAX_POOL_BEAMS; beam++) {
        if (beam->serial == 0 || beam->frame + 1 < frame) {
            return beam;
        }
        spare = beam->frame < frame ? beam : spare;
    }
    return spare;
}

static const float *without_imagers(BeamPool *pool, const float *weights)
{
    memcpy(pool->wide_weights, weights, weights_size(pool));
    for (size_t i = 0; i < lid_imager_count(pool->lamp); i++) {
        pool->wide_weights[lid_imager_at(pool->lamp, i)->source] = 0;
    }
    return pool->wide_weights;
}

const Beam *beam_pool_get(BeamPool *pool, Gl *gl, const float *weights, uint64_t frame)
{
    weights = without_imagers(pool, weights);
    for (Beam *beam = pool->beams; beam < pool->beams + MAX_POOL_BEAMS; beam++) {
        if (beam->serial > 0 && memcmp(beam->weights, weights, weights_size(pool)) == 0) {
            beam->frame = frame;
            return beam;
        }
    }
    Beam *beam = find_spare(pool, frame);
    if (!beam || (!beam->weights && !(beam->weights = malloc(weights_size(pool))))) {
        return NULL;
    }
    memcpy(beam->weights, weights, weights_size(pool));
    beam->pool = pool;
    beam->frame = frame;
    combine(beam, gl);
    if (!pool->cpu_colours) {
        mark_colour_unknown(beam);
    }
    return beam;
}

void beam_pool_forget(BeamPool *pool)
{
    for (size_t i = 0; i < MAX_POOL_BEAMS; i++) {
        pool->beams[i].serial = 0;
    }
}
