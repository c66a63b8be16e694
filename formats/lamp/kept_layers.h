/* A beam's lit layers, with what each has worked out. They hold until its weights or its dimming
 * change. Frames are read afresh for each question, so they are not part of it. */
#ifndef LID_KEPT_LAYERS_H
#define LID_KEPT_LAYERS_H

#include "formats/lamp/layer.h"

enum {
    MOST_LAYERS = LID_MAX_LAYERS + LID_MAX_IMAGERS
};

typedef struct LitLayers {
    LitLayer items[MOST_LAYERS];
    size_t count;
} LitLayers;

typedef struct KeptLayers {
    LitLayers of_channel[CHANNEL_CANDELA + 1]; /* each is empty until it is first asked for */
} KeptLayers;

void kept_layers_destroy(KeptLayers *kept); /* NULL is allowed */

#endif
