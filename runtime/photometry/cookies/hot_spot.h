/* A pixel's distribution is a small hot spot on a wide, faint veil of stray light. The coarse
 * levels of its cookie should hold the veil alone. Any of the hot spot that got into them would
 * have to be taken out again, by a patch on every finer level. */
#ifndef LID_HOT_SPOT_H
#define LID_HOT_SPOT_H

#include "core/kernels.h"
#include "photometry/grid.h"

/* The box round the peak, outside which the light has all but stopped falling. It is empty if the
 * source has no such small box. Steps of less than `noise_cd` do not count as falling. */
NodeBox hot_spot_find(lid_plane source, float noise_cd);

/* Replaces the nodes of a box by a blend of those just outside it. */
void hot_spot_erase(lid_plane plane, NodeBox box);

#endif
