/* A pixel's distribution is a small hot spot on wide, faint stray light (its veil). The coarse
 * levels of its cookie should hold only the veil. Any part of the hot spot in them would have to be
 * subtracted again, by a patch on every finer level. */
#ifndef LID_HOT_SPOT_H
#define LID_HOT_SPOT_H

#include "base/nodes.h"
#include "core/kernels.h"

/* The box around the peak, outside which the intensity has almost stopped falling. It is empty if
 * the source has no such small box. Steps below `noise_cd` do not count as falling. */
NodeBox hot_spot_find(lid_plane source, float noise_cd);

/* Replaces the nodes of a box by a blend of those just outside it. */
void hot_spot_erase(lid_plane plane, NodeBox box);

#endif
