#include "render/gpu/beam_pool.h"

#include "control/spots.h"
#include "core/lid_imager.h"
#include "core/maths.h"
#include "core/region.h"

#include <string.h>

Combiner combiner_chosen(Combiner wanted)
{
    if (wanted != COMBINER_AUTO) {
        return wanted;
    }
    return gl_is_software() ? COMBINER_CPU : COMBINER_GL;
}

static size_t weights_size(const BeamPool *pool)
{
    return lid_source_count(pool->lamp) * sizeof(float);
}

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
static bool trace_reach(BeamPool *pool, const lid_beam *all_on)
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
    lid_beam *all_on = lid_beam_create(pool->lamp);
    if (!all_on) {
        return false;
    }
    for (size_t i = 0; i < lid_source_count(pool->lamp); i++) {
        pool->wide_weights[i] = 1;
    }
    lid_beam_combine(all_on, pool->wide_weights);
    bool ok = trace_reach(pool, all_on);
    lid_beam_destroy(all_on);
    return ok;
}

static bool add_part(BeamPool *pool, const lid_lamp *lamp, lid_error *error)
{
    PoolPart *part = &pool->parts[pool->part_count++];
    *part = (PoolPart){.lamp = lamp, .cpu_beam = lid_beam_create(lamp)};
    part->cpu_colours = lid_lamp_colours(lamp) ? lid_colour_beam_create(lamp) : NULL;
    if (!part->cpu_beam || (lid_lamp_colours(lamp) && !part->cpu_colours)) {
        return lid_fail_memory(error);
    }
    return pool->combiner == COMBINER_CPU || gl_cookies_create(&part->cookies, lamp, error);
}

bool beam_pool_create(BeamPool *pool, const lid_lamp *lamp, Combiner combiner, lid_error *error)
{
    *pool = (BeamPool){.lamp = lamp, .combiner = combiner_chosen(combiner)};
    pool->wide_weights = malloc(weights_size(pool));
    bool ok = (pool->wide_weights && measure_reach(pool)) || lid_fail_memory(error);
    for (size_t i = 0; ok && i < lid_part_count(lamp); i++) {
        ok = add_part(pool, lid_part_at(lamp, i), error);
    }
    return ok && (pool->part_count > 0 || add_part(pool, lamp, error));
}

void beam_pool_free(BeamPool *pool)
{
    for (Beam *beam = pool->beams; beam < pool->beams + MAX_POOL_BEAMS; beam++) {
        for (size_t i = 0; i < pool->part_count; i++) {
            target_free(&beam->targets[i]);
        }
        free(beam->weights);
    }
    for (PoolPart *part = pool->parts; part < pool->parts + pool->part_count; part++) {
        gl_cookies_free(&part->cookies);
        lid_beam_destroy(part->cpu_beam);
        lid_colour_beam_destroy(part->cpu_colours);
    }
    free(pool->rays_m.items);
    free(pool->wide_weights);
    *pool = (BeamPool){0};
}

static const lid_beam *part_on_cpu(PoolPart *part, const Beam *beam)
{
    if (part->cpu_serial != beam->serial) {
        lid_beam_combine(part->cpu_beam, beam->weights);
        part->cpu_serial = beam->serial;
    }
    return part->cpu_beam;
}

static const lid_colour_beam *colours_on_cpu(PoolPart *part, const Beam *beam)
{
    if (part->cpu_colours_serial != beam->serial) {
        lid_colour_beam_combine(part->cpu_colours, beam->weights);
        part->cpu_colours_serial = beam->serial;
    }
    return part->cpu_colours;
}

double beam_candela(const Beam *beam, Angles at)
{
    double cd = 0;
    for (size_t i = 0; i < beam->pool->part_count; i++) {
        const lid_beam *part = part_on_cpu(&beam->pool->parts[i], beam);
        cd += lid_beam_candela(part, (float)at.h_deg, (float)at.v_deg);
    }
    return cd;
}

static float part_peak_cd(PoolPart *part, const Beam *beam)
{
    const lid_grid *grid = lid_lamp_grid(part->lamp);
    return lid_largest(lid_beam_texels(part_on_cpu(part, beam)),
                       (size_t)grid->width * grid->height);
}

static Window part_bright_window(PoolPart *part, const Beam *beam, float share)
{
    return lid_bright_window(part_on_cpu(part, beam), lid_lamp_grid(part->lamp), share);
}

Window beam_bright_window(const Beam *beam, float share)
{
    PoolPart *wide = &beam->pool->parts[0];
    PoolPart *fine = &beam->pool->parts[1];
    if (beam->pool->part_count == 1 ||
        part_peak_cd(fine, beam) <= share * part_peak_cd(wide, beam)) {
        return part_bright_window(wide, beam, share);
    }
    Window window = part_bright_window(fine, beam, share);
    bool wide_is_faint = part_peak_cd(wide, beam) <= share * part_peak_cd(fine, beam);
    return wide_is_faint ? window : window_union(window, part_bright_window(wide, beam, share));
}

vec3s beam_rgb(const Beam *beam, Angles at, vec3s plain)
{
    if (!lid_lamp_colours(beam->pool->lamp)) {
        return plain;
    }
    double cd = 0;
    vec3s rgb_cd = vector(0, 0, 0);
    for (size_t i = 0; i < beam->pool->part_count; i++) {
        const lid_colour_beam *part = colours_on_cpu(&beam->pool->parts[i], beam);
        lid_xyz light = lid_colour_beam_at(part, (float)at.h_deg, (float)at.v_deg);
        lid_rgb rgb = lid_rgb_of(light);
        cd += light.y_cd + light.unknown_cd;
        rgb_cd = glms_vec3_add(rgb_cd, vector(rgb.red, rgb.green, rgb.blue));
    }
    return cd > 1e-3 ? glms_vec3_divs(rgb_cd, (float)cd) : plain;
}

static void upload_in_colour(Target *target, const lid_colour_beam *colours, const lid_grid *grid)
{
    target_resize(target, GL_RGBA32F, (int)grid->width, (int)grid->height, 0);
    glBindTexture(GL_TEXTURE_2D, target->texture);
    Tinted row[LID_MAX_GRID_SIDE];
    for (size_t y = 0; y < grid->height; y++) {
        for (size_t x = 0; x < grid->width; x++) {
            row[x] = tinted_of(lid_colour_beam_node(colours, y * grid->width + x));
        }
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, (GLint)y, target->width, 1, GL_RGBA, GL_FLOAT, row);
    }
}

static void upload(Target *target, const lid_beam *beam, const lid_grid *grid)
{
    target_resize(target, GL_R32F, (int)grid->width, (int)grid->height, 0);
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, target->width, target->height, GL_RED, GL_FLOAT,
                    lid_beam_texels(beam));
}

/* GL reads a missing fourth channel as 1, which tint.h would take for a candela of known colour. */
static void mark_colour_unknown(const Target *target)
{
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_A, GL_ZERO);
}

static void combine_part(Gl *gl, PoolPart *part, const Beam *beam, Target *target)
{
    if (beam->pool->combiner == COMBINER_GL) {
        gl_combine(gl, &part->cookies, beam->weights, target);
    } else if (part->cpu_colours) {
        upload_in_colour(target, colours_on_cpu(part, beam), lid_lamp_grid(part->lamp));
    } else {
        upload(target, part_on_cpu(part, beam), lid_lamp_grid(part->lamp));
    }
    if (!part->cpu_colours) {
        mark_colour_unknown(target);
    }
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
    beam->serial = ++pool->combine_count;
    for (size_t i = 0; i < pool->part_count; i++) {
        combine_part(gl, &pool->parts[i], beam, &beam->targets[i]);
    }
    return beam;
}

void beam_pool_forget(BeamPool *pool)
{
    for (size_t i = 0; i < MAX_POOL_BEAMS; i++) {
        pool->beams[i].serial = 0;
    }
}
