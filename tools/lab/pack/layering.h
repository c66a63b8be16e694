/* Divides a lamp's sources into layers, each with a grid of its own. See "Layers" in lid(5). */
#ifndef LID_LAYERING_H
#define LID_LAYERING_H

#include "formats/lamp/lamp.h"

typedef struct Layering {
    lid_grid whole; /* spans the lamp; it is the layer's own grid if there is only one */
    size_t count;
    lid_grid grids[LID_MAX_LAYERS];
    uint8_t *of_source; /* LID_NO_LAYER for an imager of a layered lamp */
} Layering;

/* Chooses the layers of a lamp whose sources are in memory. Call layering_free after any of these
 * three, whatever it returns. */
bool layering_choose(Layering *layering, const Lamp *lamp, lid_error *error);
/* The layers that a packed lamp already has. */
bool layering_of_cookies(Layering *layering, const lid_lamp *cookies, lid_error *error);
/* The layers for the lamp that excess_lamp_create makes. Each of its sources goes into the layer of
 * the source that it was made from. */
bool layering_of_excess(Layering *excess, const Layering *layering, const Lamp *lamp,
                        lid_error *error);
void layering_free(Layering *layering);

typedef struct LampLayer {
    const Lamp *lamp;
    const Layering *layering;
    size_t number;
} LampLayer;

static inline const lid_grid *layer_grid(LampLayer layer)
{
    return &layer.layering->grids[layer.number];
}

static inline bool layer_has_cookie(LampLayer layer, size_t source)
{
    return layer.layering->of_source[source] == layer.number &&
           !layer.lamp->sources.items[source].imager;
}

/* The layers' errors add up, so each gets a share of the beam's absolute tolerance. */
lid_tolerance layer_beam_tolerance(LampLayer layer, lid_tolerance of_cookie);

#endif
