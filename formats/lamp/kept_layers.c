#include "formats/lamp/kept_layers.h"

void kept_layers_destroy(KeptLayers *kept)
{
    for (size_t channel = 0; kept && channel < COUNT_OF(kept->of_channel); channel++) {
        LitLayers *lit = &kept->of_channel[channel];
        for (LitLayer *layer = lit->items; layer < lit->items + lit->count; layer++) {
            if (layer->kind->forget) {
                layer->kind->forget(layer);
            }
        }
    }
    free(kept);
}
