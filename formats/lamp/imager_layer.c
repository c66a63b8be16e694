/* An imager with its frame, by the formula of lid_imager.h. */
#include "formats/lamp/layer.h"
#include "photometry/imager/imager_table.h"

static size_t count_layers(const LabBeam *beam)
{
    return lamp_imager_count(beam->lamp);
}

static bool holds(const LitLayer *layer, size_t source)
{
    FoundImager found;
    return layer->beam->lamp->sources.items[source].imager &&
           lamp_imager_at(layer->beam->lamp, layer->number, &found) && found.source == source;
}

static LitImager lit_imager(const LitLayer *layer, size_t *source)
{
    FoundImager found = {0};
    lamp_imager_at(layer->beam->lamp, layer->number, &found);
    *source = found.source;
    return (LitImager){found.imager, &layer->beam->frames[layer->number],
                       layer_weight(layer, found.source)};
}

static bool tabulate(LitLayer *layer, Distribution *table, Fidelity *fidelity, lid_error *error)
{
    size_t source = 0;
    LitImager lit = lit_imager(layer, &source);
    const ScanList *scans = &layer->beam->lamp->sources.items[source].scans;
    if (lit.frame->values) {
        *fidelity = MAX(*fidelity, EXACT_AT_NODES);
    }
    return imager_tabulate(table, &lit, scans, error);
}

static bool add_at(LitLayer *layer, Directions at, double *cd, lid_error *error)
{
    (void)error;
    size_t source = 0;
    LitImager lit = lit_imager(layer, &source);
    for (size_t i = 0; i < at.count; i++) {
        cd[i] += lit.weight * imager_exact_cd(lit.imager, lit.frame, direction_at(at, i));
    }
    return true;
}

const LayerKind imager_layer_kind = {count_layers, holds, tabulate, add_at};
