/* What an open .lid file holds. A lid_lamp is a view of it: the whole lamp, or one layer. */
#ifndef LID_CORE_LAMP_H
#define LID_CORE_LAMP_H

#include "base/window.h"
#include "core/colours.h"
#include "core/reading/imagers_read.h"
#include "core/reading/layers_read.h"

struct lid_lamp {
    struct lid_contents *contents;
    size_t layer; /* LID_NO_LAYER for the whole lamp */
};

typedef struct lid_contents {
    lid_metadata metadata;
    lid_layers layers;
    lid_imagers imagers;
    lid_colours colours;
    lid_lamp *colour_excess; /* the cookies of colour over angle, or NULL */

    /* A layered lamp's cookies on the whole lamp's grid, or NULL until someone asks for them. */
    _Atomic(lid_cookies *) resampled;

    /* Likewise, where each source of the whole lamp shines. See control/spots.h. */
    _Atomic(struct Spot *) spots;

    lid_lamp whole, layer_views[LID_MAX_LAYERS];
} lid_contents;

/* Sets cd[k] to source k's intensity in one direction, at full current; 0 for an imager. */
void lid_cookies_at(const lid_lamp *lamp, Angles at, float *cd);

/* The layer that has a source's cookie. An imager has none, and gets the first. */
static inline const lid_lamp *lid_layer_of_source(const lid_lamp *lamp, size_t source)
{
    size_t layer = lamp->contents->layers.of_source[source];
    return &lamp->contents->layer_views[layer == LID_NO_LAYER ? 0 : layer];
}

#endif
