#ifndef LID_AIM_PLOT_H
#define LID_AIM_PLOT_H

#include "tools/lab/studies/vary/aim_map.h"
#include "tools/plot/plots.h"

/* The aims at which a lamp passes, and round them the test that fails by most. */
bool plot_aims(cairo_t *cr, Box area, const Plot *plot);

#endif
