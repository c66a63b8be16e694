/* What holds everywhere in a window of a table, so that a search can pass the window over. Windows
 * are in the driver's angles. Where a table is turned so far that we cannot tell, the answers are
 * those that promise nothing. */
#ifndef LID_BOUNDS_H
#define LID_BOUNDS_H

#include "photometry/distribution.h"

typedef struct Bounds {
    double low_cd, high_cd;
} Bounds;

/* No reading in the window lies outside these, as far as the table spans it. If it spans none of
 * it, `low_cd` is infinite and `high_cd` negative. */
Bounds distribution_bounds(const Distribution *table, Window window);

/* Whether distribution_covers is sure to hold all over the window. */
bool distribution_covers_window(const Distribution *table, Window window);

/* The columns and the rows of a table, from the first to the last. */
typedef struct NodeRange {
    size_t first_x, last_x, first_y, last_y;
} NodeRange;

/* The nodes that readings in the window may depend on. False if there are none. */
bool distribution_nodes_around(const Distribution *table, Window window, NodeRange *range);

#endif
