/* The plots of each rating scheme, and the road from above that they share. */
#ifndef LID_RATING_PLOTS_H
#define LID_RATING_PLOTS_H

#include "tools/lab/ratings/rating.h"
#include "tools/plot/drawing/document.h"

/* These give false when memory runs out. */
bool hspr_plots_write(Document *document, const Rating *rating);
bool iihs_plots_write(Document *document, const Rating *rating);
bool track_plots_write(Document *document, const Rating *rating);

/* Zones are drawn in this light blue with a dark edge, which shows on every colour of the scale. */
#define ZONE_COLOUR ((Colour){0.45, 0.9, 1})

/* Paints the lux at `up_m` above the road into a chart of metres ahead and metres to the left. */
bool road_map_paint(const Chart *chart, const LampPair *pair, double up_m);
void road_map_stroke(const Chart *chart); /* the current path */
void road_map_dot(const Chart *chart, GroundPlace at);

/* Beside the place, inside the chart, and clear of the labels before it, which it lists in
 * chart->keep_clear for the caller to free. `rise` is in points. */
void road_map_label(Chart *chart, GroundPlace at, double rise, const char *text);

#endif
