/* One of liblid's layers of cookies, for a beam that does without the measurements. */
#include "core/lamp.h"
#include "formats/lamp/layer.h"

static const lid_lamp *cookies_of(const LitLayer *layer)
{
    return lid_layer_at(layer->beam->lamp->cookies, layer->number);
}

static size_t count_layers(const LabBeam *beam)
{
    return beam->uses_cookies ? lid_layer_count(beam->lamp->cookies) : 0;
}

static bool holds(const LitLayer *layer, size_t source)
{
    const Lamp *lamp = layer->beam->lamp;
    return !lamp->sources.items[source].imager &&
           lid_layer_of_source(lamp->cookies, source) == cookies_of(layer);
}

/* liblid's beam for the layer's channel: one of the two is NULL. */
typedef struct Combined {
    lid_beam *candela;
    lid_colour_beam *colour;
} Combined;

static bool combine(Combined *combined, const LitLayer *layer, lid_error *error)
{
    bool is_candela = layer->channel == CHANNEL_CANDELA;
    *combined = (Combined){is_candela ? lid_beam_create(cookies_of(layer)) : NULL,
                           is_candela ? NULL : lid_colour_beam_create(cookies_of(layer))};
    if (combined->candela) {
        lid_beam_combine(combined->candela, layer->weights);
    } else if (combined->colour) {
        lid_colour_beam_combine(combined->colour, layer->weights);
    }
    return combined->candela || combined->colour || lid_fail_memory(error);
}

static void combined_free(Combined *combined)
{
    lid_beam_destroy(combined->candela);
    lid_colour_beam_destroy(combined->colour);
}

static double channel_of(lid_xyz light, lid_channel channel)
{
    return *lid_xyz_channel(&light, channel);
}

static bool list_scans(const LitLayer *layer, ScanList *scans)
{
    const Lamp *lamp = layer->beam->lamp;
    bool ok = true;
    for (size_t i = 0; ok && i < lamp->sources.count; i++) {
        ok = !(layer->weights[i] > 0 && holds(layer, i)) ||
             scans_add_all(scans, &lamp->sources.items[i].scans);
    }
    return ok;
}

static bool tabulate(LitLayer *layer, Distribution *table, Fidelity *fidelity, lid_error *error)
{
    (void)fidelity;
    Combined combined;
    bool ok = combine(&combined, layer, error) &&
              distribution_create_on_grid(table, lid_lamp_grid(cookies_of(layer)), error) &&
              (list_scans(layer, &table->scans) || lid_fail_memory(error));
    const float *texels = combined.candela ? lid_beam_texels(combined.candela) : NULL;
    for (size_t i = 0; ok && i < distribution_size(table); i++) {
        double cd = combined.candela
                        ? texels[i]
                        : channel_of(lid_colour_beam_node(combined.colour, 0, i), layer->channel);
        /* Rounding can leave a dark node slightly negative. */
        table->cd[i] = cd > 0 ? (float)cd : 0;
    }
    combined_free(&combined);
    return ok;
}

static void forget(LitLayer *layer)
{
    if (layer->kept) {
        combined_free(layer->kept);
        free(layer->kept);
        layer->kept = NULL;
    }
}

/* The cookies are combined on the first call. NULL on failure. */
static const Combined *kept_beam(LitLayer *layer, lid_error *error)
{
    if (!layer->kept) {
        layer->kept = malloc(sizeof(Combined));
        if (!(layer->kept ? combine(layer->kept, layer, error) : lid_fail_memory(error))) {
            forget(layer);
        }
    }
    return layer->kept;
}

static bool add_at(LitLayer *layer, Directions at, double *cd, lid_error *error)
{
    const Combined *combined = kept_beam(layer, error);
    for (size_t i = 0; combined && i < at.count; i++) {
        float h_deg = (float)at.h_deg[i];
        float v_deg = (float)at.v_deg[i];
        cd[i] += combined->candela ? lid_beam_candela(combined->candela, h_deg, v_deg)
                                   : channel_of(lid_colour_beam_at(combined->colour, h_deg, v_deg),
                                                layer->channel);
    }
    return combined != NULL;
}

const LayerKind cookie_layer_kind = {count_layers, holds, tabulate, add_at, forget};
