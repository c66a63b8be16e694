/* Finds where in the picture another car's light can be seen, so that only those pixels are shaded.
 *
 * A light volume is of no use for that. A car far ahead sends a little light over all the road in
 * front of us, which is most of the picture, and our own lamps outshine it there many thousand
 * times. So the picture is cut into tiles, and each is summed up once: how deep it is, how well it
 * reflects, and how much light it would take to change its darkest pixel on the screen. Each light
 * is then tried on each tile's corners, and drawn as a span in each column of tiles. All of it
 * stays on the GPU. */
#ifndef LID_LIT_SPANS_H
#define LID_LIT_SPANS_H

#include "render/passes/light_group.h"

/* Zeroed at first. */
typedef struct LitSpans {
    Target tiles;     /* tile.glsl has the layout */
    Target lit_tiles; /* of the light that was drawn last */
} LitSpans;

/* Whether this group may be drawn by spans, in place of its light volume. */
bool lit_spans_serve(const Pipeline *pipeline, const Shot *shot, LightGroup group);

/* Call this once for a picture, when our own lamps have lit it. */
void lit_spans_sum_up_tiles(LitSpans *spans, Pipeline *pipeline, const Shot *shot);

/* Adds the group's light to the main view. */
void lit_spans_draw(LitSpans *spans, Pipeline *pipeline, const Shot *shot, LightGroup group);

void lit_spans_free(LitSpans *spans);

#endif
