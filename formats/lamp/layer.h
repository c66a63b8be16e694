/* One layer's share of a beam's light. beam_light.c adds the layers up without asking what kind
 * they are, so a new kind of layer is one file that defines a LayerKind, and a line there. */
#ifndef LID_LAMP_LAYER_H
#define LID_LAMP_LAYER_H

#include "formats/lamp/beam.h"
#include "photometry/table_sum.h"

/* Candela, or one of the four lid_channel of colour. */
#define CHANNEL_CANDELA LID_CHANNEL_COUNT

typedef struct LitLayer {
    const struct LayerKind *kind;
    size_t number; /* among the lamp's layers of that kind */
    const LabBeam *beam;
    const float *weights; /* each source's share of its full flux */
    lid_channel channel;
    void *kept; /* what the kind has worked out for these weights so far; NULL at first */
} LitLayer;

typedef struct LayerKind {
    size_t (*count)(const LabBeam *beam);
    bool (*holds)(const LitLayer *layer, size_t source);

    /* Gives the layer's light as a table, on nodes that suit it, and with its scans. See tables_sum
     * for `fidelity`. */
    bool (*tabulate)(LitLayer *layer, Distribution *table, Fidelity *fidelity, lid_error *error);
    bool (*add_at)(LitLayer *layer, Directions at, double *cd, lid_error *error);
    void (*forget)(LitLayer *layer); /* frees what is kept; NULL if the kind keeps nothing */
} LayerKind;

extern const LayerKind measured_layer_kind, cookie_layer_kind, imager_layer_kind;

/* A source's weight in the layer's channel, for a source whose colour is the same in all
 * directions. */
static inline float layer_weight(const LitLayer *layer, size_t source)
{
    if (layer->channel == CHANNEL_CANDELA) {
        return layer->weights[source];
    }
    lid_xyz light = lid_xyz_of(layer->beam->lamp->sources.items[source].colour);
    return (float)(layer->weights[source] * *lid_xyz_channel(&light, layer->channel));
}

#endif
