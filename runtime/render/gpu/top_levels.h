/* The coarsest levels of a lamp's pyramid, added up on the CPU. Each level on the GPU is a pass
 * that must wait for the one before, and for a few thousand nodes the wait costs more than the sum.
 */
#ifndef LID_TOP_LEVELS_H
#define LID_TOP_LEVELS_H

#include "core/lid.h"
#include "render/gpu/gl.h"

typedef struct TopLevels {
    uint32_t first; /* the finest of them */
    lid_grid grid;  /* only its size, which is that level's */
    lid_cookies cookies;
    lid_beam *sum; /* NULL if no level is small enough */
} TopLevels;

/* `top` must stay at this address. False when memory runs out; free it either way. */
bool top_levels_create(TopLevels *top, const lid_lamp *lamp);
void top_levels_free(TopLevels *top);

/* Fills `target`, which is the level `first`. */
void top_levels_combine(const TopLevels *top, const float *weights, const Target *target);

#endif
