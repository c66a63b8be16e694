/* A beam: the sum of its layers. */
#include "core/beam.h"

#include "base/nodes.h"

#include <stdlib.h>
#include <string.h>

/* The sum of several layers, sampled at the nodes of the lamp's grid. Most programs do not need it,
 * so it is computed only from the first call of lid_beam_texels on. */
typedef struct Sampled {
    bool is_wanted;
    float cd[];
} Sampled;

struct lid_beam {
    const lid_grid *grid;
    lid_layer_beam *layers[LID_MAX_LAYERS + LID_MAX_IMAGERS]; /* the grids, then the imagers */
    size_t layer_count, grid_count;
    Sampled *sampled; /* NULL for a beam of one layer */
};

static bool add_layer(lid_beam *beam, lid_layer_beam *layer)
{
    if (layer) {
        beam->layers[beam->layer_count++] = layer;
    }
    return layer != NULL;
}

static bool add_layers(lid_beam *beam, const lid_lamp *lamp, lid_beam_options options)
{
    bool ok = true;
    beam->grid_count = lid_layer_count(lamp);
    for (size_t i = 0; ok && i < beam->grid_count; i++) {
        const lid_lamp *layer = lid_layer_at(lamp, i);
        ok = add_layer(beam, lid_grid_layer_create(lid_lamp_grid(layer), lid_lamp_cookies(layer),
                                                   lid_kernels_best(), options.keeps_base));
    }
    for (size_t i = 0; ok && !options.skips_imagers && i < lid_imager_count(lamp); i++) {
        ok = add_layer(beam, lid_imager_layer_create(lid_imager_at(lamp, i)));
    }
    return ok;
}

lid_beam *lid_beam_create_as(const lid_lamp *lamp, lid_beam_options options)
{
    lid_beam *beam = calloc(1, sizeof *beam);
    if (!beam) {
        return NULL;
    }
    beam->grid = lid_lamp_grid(lamp);
    bool ok = add_layers(beam, lamp, options);
    if (ok && beam->layer_count > 1) {
        beam->sampled = calloc(1, sizeof(Sampled) + grid_node_count(beam->grid) * sizeof(float));
        ok = beam->sampled != NULL;
    }
    if (!ok) {
        lid_beam_destroy(beam);
        return NULL;
    }
    return beam;
}

lid_beam *lid_beam_create(const lid_lamp *lamp)
{
    return lid_beam_create_as(lamp, (lid_beam_options){0});
}

lid_beam *lid_beam_create_with(const lid_grid *grid, const lid_cookies *cookies,
                               const lid_kernels *kernels)
{
    lid_beam *beam = calloc(1, sizeof *beam);
    if (!beam || !add_layer(beam, lid_grid_layer_create(grid, cookies, kernels, false))) {
        free(beam);
        return NULL;
    }
    beam->grid = grid;
    beam->grid_count = 1;
    return beam;
}

void lid_beam_destroy(lid_beam *beam)
{
    if (!beam) {
        return;
    }
    for (size_t i = 0; i < beam->layer_count; i++) {
        beam->layers[i]->kind->destroy(beam->layers[i]);
    }
    free(beam->sampled);
    free(beam);
}

void lid_beam_read_row(const lid_beam *beam, const lid_row *row, float *cd)
{
    memset(cd, 0, row->count * sizeof *cd);
    for (size_t i = 0; i < beam->layer_count; i++) {
        beam->layers[i]->kind->add_row(beam->layers[i], row, cd);
    }
}

static void sample(const lid_beam *beam)
{
    const lid_grid *grid = beam->grid;
    lid_row row = {grid->h_first_deg, grid->h_step_deg, 0, grid->width, grid_window(grid)};
    for (size_t y = 0; y < grid->height; y++) {
        row.v_deg = grid_angles(grid, 0, y).v_deg;
        lid_beam_read_row(beam, &row, beam->sampled->cd + y * grid->width);
    }
}

static void combine_layers(lid_beam *beam, const float *weights, const Window *needed)
{
    for (size_t i = 0; i < beam->layer_count; i++) {
        beam->layers[i]->kind->combine(beam->layers[i], weights, needed);
    }
}

void lid_beam_combine(lid_beam *beam, const float *weights)
{
    combine_layers(beam, weights, NULL);
    if (beam->sampled && beam->sampled->is_wanted) {
        sample(beam);
    }
}

void lid_beam_combine_within(lid_beam *beam, const float *weights, Window needed)
{
    combine_layers(beam, weights, &needed);
}

void lid_beam_set_base(lid_beam *beam, const float *weights)
{
    for (size_t i = 0; i < beam->layer_count; i++) {
        beam->layers[i]->kind->set_base(beam->layers[i], weights);
    }
}

void lid_beam_show_base(lid_beam *beam, const float *dimmed, Window needed)
{
    for (size_t i = 0; i < beam->layer_count; i++) {
        beam->layers[i]->kind->show_base(beam->layers[i], dimmed, &needed);
    }
}

lid_status lid_beam_set_frame(lid_beam *beam, size_t imager, const lid_frame *frame)
{
    if (imager >= beam->layer_count - beam->grid_count) {
        return LID_ERROR_INPUT;
    }
    return lid_imager_layer_set_frame(beam->layers[beam->grid_count + imager], frame);
}

const float *lid_beam_layer_texels(const lid_beam *beam, size_t layer)
{
    return layer < beam->grid_count ? lid_grid_layer_texels(beam->layers[layer]) : NULL;
}

const float *lid_beam_texels(const lid_beam *beam)
{
    if (!beam->sampled) {
        return lid_beam_layer_texels(beam, 0);
    }
    if (!beam->sampled->is_wanted) {
        beam->sampled->is_wanted = true;
        sample(beam);
    }
    return beam->sampled->cd;
}

float lid_beam_candela(const lid_beam *beam, float h_deg, float v_deg)
{
    double cd = 0;
    for (size_t i = 0; i < beam->layer_count; i++) {
        cd += beam->layers[i]->kind->candela(beam->layers[i], (Angles){h_deg, v_deg});
    }
    return cd > 0 ? (float)cd : 0;
}
