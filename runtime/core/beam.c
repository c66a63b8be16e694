/* The CPU combiner, which sums the weighted sources, and look-ups in the resulting beam. */
#include "imager_beam.h"
#include "kernels.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

struct lid_beam {
    const lid_grid *grid;
    const lid_cookies *cookies;
    const lid_kernels *kernels;
    lid_plane levels[LID_MAX_LEVELS];
    float *scratch;
    lid_imager_beam imagers[LID_MAX_IMAGERS];
    size_t imager_count;
    float *texels_with_imagers; /* apart from level 0, to which a look-up adds the sharp imagers */
};

lid_beam *lid_beam_create_with(const lid_grid *grid, const lid_cookies *cookies,
                               const lid_kernels *kernels)
{
    lid_beam *beam = calloc(1, sizeof *beam);
    if (!beam) {
        return NULL;
    }
    beam->grid = grid;
    beam->cookies = cookies;
    beam->kernels = kernels;
    bool ok = true;
    for (uint32_t level = 0; level < beam->cookies->level_count; level++) {
        lid_plane *plane = &beam->levels[level];
        plane->width = lid_level_side(beam->grid->width, level);
        plane->height = lid_level_side(beam->grid->height, level);
        plane->cd = calloc((size_t)plane->width * plane->height + LID_PLANE_SLACK, sizeof(float));
        ok = ok && plane->cd;
    }
    beam->scratch = calloc(lid_enlarge_scratch(beam->levels[0]), sizeof(float));
    if (!ok || !beam->scratch) {
        lid_beam_destroy(beam);
        return NULL;
    }
    return beam;
}

static bool add_imagers(lid_beam *beam, const lid_lamp *lamp)
{
    beam->imager_count = lid_imager_count(lamp);
    beam->texels_with_imagers =
        calloc((size_t)beam->grid->width * beam->grid->height, sizeof(float));
    bool ok = beam->texels_with_imagers != NULL;
    for (size_t i = 0; ok && i < beam->imager_count; i++) {
        ok = lid_imager_beam_create(&beam->imagers[i], lid_imager_at(lamp, i), beam->grid);
    }
    return ok;
}

lid_beam *lid_beam_create(const lid_lamp *lamp)
{
    lid_beam *beam =
        lid_beam_create_with(lid_lamp_grid(lamp), lid_lamp_cookies(lamp), lid_kernels_best());
    if (beam && lid_imager_count(lamp) > 0 && !add_imagers(beam, lamp)) {
        lid_beam_destroy(beam);
        return NULL;
    }
    return beam;
}

void lid_beam_destroy(lid_beam *beam)
{
    if (!beam) {
        return;
    }
    for (size_t level = 0; level < LID_MAX_LEVELS; level++) {
        free(beam->levels[level].cd);
    }
    for (size_t i = 0; i < beam->imager_count; i++) {
        lid_imager_beam_free(&beam->imagers[i]);
    }
    free(beam->texels_with_imagers);
    free(beam->scratch);
    free(beam);
}

void lid_beam_combine(lid_beam *beam, const float *weights)
{
    uint32_t top = beam->cookies->level_count - 1;
    lid_plane coarsest = beam->levels[top];
    memset(coarsest.cd, 0, (size_t)coarsest.width * coarsest.height * sizeof(float));
    beam->kernels->add_patches(coarsest, beam->cookies, top, weights);
    for (uint32_t level = top; level-- > 0;) {
        beam->kernels->enlarge(beam->levels[level], beam->levels[level + 1], beam->scratch);
        beam->kernels->add_patches(beam->levels[level], beam->cookies, level, weights);
    }
    if (beam->imager_count > 0) {
        memcpy(beam->texels_with_imagers, beam->levels[0].cd,
               (size_t)beam->grid->width * beam->grid->height * sizeof(float));
    }
    for (size_t i = 0; i < beam->imager_count; i++) {
        lid_imager_beam_combine(&beam->imagers[i], weights, beam->texels_with_imagers,
                                beam->grid->width);
    }
}

lid_status lid_beam_set_frame(lid_beam *beam, size_t imager, const lid_frame *frame)
{
    return imager < beam->imager_count ? lid_imager_beam_set_frame(&beam->imagers[imager], frame)
                                       : LID_ERROR_INPUT;
}

const float *lid_beam_texels(const lid_beam *beam)
{
    return beam->imager_count > 0 ? beam->texels_with_imagers : beam->levels[0].cd;
}

typedef struct Cell {
    size_t first;
    double fraction;
} Cell;

static bool find_cell(Cell *cell, double angle_deg, double first_deg, double step_deg,
                      uint32_t count)
{
    /* So that an edge angle, rounded to a float, is still inside. */
    const double edge_slack_deg = 1e-5;
    double slack = edge_slack_deg / step_deg;
    double node = (angle_deg - first_deg) / step_deg;
    double last = count - 1;
    if (!(node >= -slack && node <= last + slack)) {
        return false;
    }
    node = node < 0 ? 0 : node;
    node = node > last ? last : node;
    cell->first = node < last ? (size_t)node : count - 2;
    cell->fraction = node - (double)cell->first;
    return true;
}

float lid_beam_candela(const lid_beam *beam, float h_deg, float v_deg)
{
    const lid_grid *grid = beam->grid;
    Cell x;
    Cell y;
    if (!find_cell(&x, h_deg, grid->h_first_deg, grid->h_step_deg, grid->width) ||
        !find_cell(&y, v_deg, grid->v_first_deg, grid->v_step_deg, grid->height)) {
        return 0;
    }
    const float *lower = beam->levels[0].cd + y.first * grid->width + x.first;
    const float *upper = lower + grid->width;
    double below = (1 - x.fraction) * lower[0] + x.fraction * lower[1];
    double above = (1 - x.fraction) * upper[0] + x.fraction * upper[1];
    double cd = (1 - y.fraction) * below + y.fraction * above;
    for (size_t i = 0; i < beam->imager_count; i++) {
        cd = MAX(cd, 0) + lid_imager_beam_candela(&beam->imagers[i], (lid_angles){h_deg, v_deg});
    }
    return cd > 0 ? (float)cd : 0;
}
