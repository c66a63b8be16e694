/* A beam's light: the sum of its layers, in some directions or as a table. */
#include "formats/lamp/kept_layers.h"
#include "photometry/resample.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static const LayerKind *const layer_kinds[] = {&measured_layer_kind, &cookie_layer_kind,
                                               &imager_layer_kind};

static bool is_lit(const LitLayer *layer)
{
    for (size_t i = 0; i < layer->beam->lamp->sources.count; i++) {
        if (layer->weights[i] > 0 && layer->kind->holds(layer, i)) {
            return true;
        }
    }
    return false;
}

/* A dark beam gets its first layer, so that its table has angles. */
static LitLayers find_lit_layers(const LabBeam *beam, lid_channel channel)
{
    const float *weights = beam_flux_weights(beam);
    LitLayers lit = {0};
    for (size_t k = 0; k < COUNT_OF(layer_kinds); k++) {
        for (size_t i = 0, count = layer_kinds[k]->count(beam); i < count; i++) {
            LitLayer layer = {layer_kinds[k], i, beam, weights, channel};
            if (is_lit(&layer)) {
                lit.items[lit.count++] = layer;
            } else if (!lit.items[0].kind) {
                lit.items[0] = layer;
            }
        }
    }
    assert(lit.items[0].kind); /* every lamp has a layer */
    lit.count = MAX(lit.count, 1);
    return lit;
}

/* NULL on failure. */
static LitLayers *lit_layers(LabBeam *beam, lid_channel channel, lid_error *error)
{
    if (!beam->kept_layers) {
        beam->kept_layers = calloc(1, sizeof *beam->kept_layers);
        if (!beam->kept_layers) {
            (void)lid_fail_memory(error);
            return NULL;
        }
    }
    LitLayers *lit = &beam->kept_layers->of_channel[channel];
    if (lit->count == 0) {
        *lit = find_lit_layers(beam, channel);
    }
    return lit;
}

static bool tabulate(LabBeam *beam, lid_channel channel, Distribution *table, Fidelity *fidelity,
                     lid_error *error)
{
    LitLayers *lit = lit_layers(beam, channel, error);
    if (!lit) {
        return false;
    }
    Distribution tables[MOST_LAYERS] = {0};
    Addend addends[MOST_LAYERS] = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < lit->count; i++) {
        ok = lit->items[i].kind->tabulate(&lit->items[i], &tables[i], fidelity, error);
        addends[i] = (Addend){&tables[i], 1};
    }
    if (ok && lit->count == 1) {
        *table = tables[0];
        return true;
    }
    ok = ok && tables_sum(table, addends_of(addends, lit->count), fidelity, error);
    for (size_t i = 0; i < lit->count; i++) {
        distribution_free(&tables[i]);
    }
    return ok;
}

const Distribution *beam_table(LabBeam *beam, lid_error *error)
{
    if (beam->table.cd) {
        return &beam->table;
    }
    Fidelity fidelity = EXACT_EVERYWHERE;
    if (!tabulate(beam, CHANNEL_CANDELA, &beam->table, &fidelity, error)) {
        return NULL;
    }

    if (fidelity == THINNED) {
        lamp_warn(beam->lamp, beam->lamp->path, 0,
                  "the sources have too many different angles for one table, so the finest lose "
                  "detail in this result; probe keeps it");
        lamp_tell_warnings(beam->lamp);
    }
    return &beam->table;
}

static bool probe_layers(LabBeam *beam, lid_channel channel, Directions at, double *cd,
                         lid_error *error)
{
    LitLayers *lit = lit_layers(beam, channel, error);
    memset(cd, 0, at.count * sizeof *cd);
    bool ok = lit != NULL;
    for (size_t i = 0; ok && i < lit->count; i++) {
        ok = lit->items[i].kind->add_at(&lit->items[i], at, cd, error);
    }
    return ok;
}

bool beam_probe(LabBeam *beam, Directions at, double *cd, lid_error *error)
{
    return at.count == 0 || probe_layers(beam, CHANNEL_CANDELA, at, cd, error);
}

bool beam_probe_colour(LabBeam *beam, Directions at, lid_xyz *light, lid_error *error)
{
    double *cd = calloc(at.count + 1, sizeof *cd);
    bool ok = cd || lid_fail_memory(error);
    for (lid_channel channel = 0; ok && channel < LID_CHANNEL_COUNT; channel++) {
        ok = probe_layers(beam, channel, at, cd, error);
        for (size_t i = 0; i < at.count; i++) {
            *lid_xyz_channel(&light[i], channel) = cd[i];
        }
    }
    free(cd);
    return ok;
}

bool beam_colour_table(LabBeam *beam, ColourTable *table, lid_error *error)
{
    *table = (ColourTable){0};
    const Distribution *candela = beam_table(beam, error);
    bool ok = candela != NULL;
    for (lid_channel channel = 0; ok && channel < LID_CHANNEL_COUNT; channel++) {
        Distribution *on_nodes = &table->channels[channel];
        Distribution own = {0};
        ok = tabulate(beam, channel, &own, &(Fidelity){0}, error) &&
             distribution_create_like(on_nodes, candela, error) &&
             distribution_list_scans(candela, &on_nodes->scans, error) &&
             distribution_add(on_nodes, &own, 1, error);
        distribution_free(&own);
    }
    return ok;
}
