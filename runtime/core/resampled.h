/* A layered lamp's cookies on one grid, for programs that know nothing of layers. */
#ifndef LID_RESAMPLED_H
#define LID_RESAMPLED_H

#include "core/reading/layers_read.h"

/* Each source becomes one patch of floats: its cookie, sampled at the grid's nodes. False when
 * memory runs out. Call lid_cookies_free afterwards, whatever this returns. */
bool lid_cookies_resample(lid_cookies *resampled, const lid_grid *grid, const lid_layers *layers,
                          size_t source_count);

#endif
