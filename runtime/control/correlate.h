/* The transpose of the combiner: what each single source contributes to an area. */
#ifndef LID_CORRELATE_H
#define LID_CORRELATE_H

#include "core/lid.h"

#include <stdbool.h>

/* Adds to sums[k] the sum of cookie k times `plane`, over the grid of one layer of a lamp. False
 * when memory runs out. */
bool lid_layer_correlate(const lid_lamp *layer, const float *plane, float *sums);

#endif
