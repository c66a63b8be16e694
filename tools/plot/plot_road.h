/* What the plots of the road from above share. */
#ifndef LID_PLOT_ROAD_H
#define LID_PLOT_ROAD_H

#include "tools/plot/plots.h"

/* The lux that such a plot shows at a place, in the form that a chart samples. */
double road_plot_lx(const void *lamp_pair, double ahead_m, double left_m);

/* The metres ahead that show the faintest level of a reach, with room to spare. */
Range road_plot_ahead_m(const Reach *reach);

#endif
