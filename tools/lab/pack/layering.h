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

/* For a lamp whose sources are in memory. Free the layering whatever these return. */
bool layering_choose(Layering *layering, const Lamp *lamp, lid_error *error);
/* As a file has it. */
bool layering_of_cookies(Layering *layering, const lid_lamp *cookies, lid_error *error);
/* For the lamp's excess_lamp_create, whose sources lie in the layers of those they come from. */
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
