/* A lamp's layers: each one's grid and cookies, and which layer each source is in. */
#ifndef LID_LAYERS_READ_H
#define LID_LAYERS_READ_H

#include "core/reading/metadata.h"

typedef struct lid_layers {
    size_t count;
    lid_grid grids[LID_MAX_LAYERS];
    lid_cookies cookies[LID_MAX_LAYERS];
    uint8_t *of_source; /* LID_NO_LAYER for an imager of a layered lamp */
} lid_layers;

/* Call lid_layers_free afterwards, whatever this returns. */
bool lid_layers_read(lid_layers *layers, const lid_container *container,
                     const lid_metadata *metadata, lid_error *error);
void lid_layers_free(lid_layers *layers);

#endif
