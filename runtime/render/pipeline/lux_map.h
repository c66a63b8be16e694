/* The lux of every pixel, brought to the CPU for isolux lines. */
#ifndef LID_LUX_MAP_H
#define LID_LUX_MAP_H

#include "render/gpu/readback.h"
#include "render/pipeline/view.h"

/* A zeroed one is empty. */
typedef struct LuxMap {
    float *lux; /* the last that arrived, bottom row first; NULL before the first */
    int width, height;
    Target target;
    Readback readback;
} LuxMap;

/* Asks for the view's lux. Unless `everywhere` is set, pixels off the ground will be NaN. */
void lux_map_start(LuxMap *map, Gl *gl, const View *view, bool everywhere);

/* Replaces `lux`, and waits for that unless the read-back has arrived. When out of memory, the map
 * is left empty. */
void lux_map_finish(LuxMap *map);
void lux_map_free(LuxMap *map);

#endif
