#ifndef LID_ISOLUX_OVERLAY_H
#define LID_ISOLUX_OVERLAY_H

#include "tools/plot/plots.h"

/* The isolux lines of all the plot's beams from above, in one chart for each level of `reach`. Two
 * lamps of each are mounted as `lamps` says, and `ahead_m` must be set. */
bool plot_isolux_overlay(cairo_t *cr, Box area, const Plot *plot);

#endif
