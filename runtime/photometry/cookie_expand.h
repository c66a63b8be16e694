/* Decodes cookies back into tables of candela. */
#ifndef LID_COOKIE_EXPAND_H
#define LID_COOKIE_EXPAND_H

#include "base/nodes.h"
#include "photometry/distribution.h"

/* Extends a box by a dark margin for the coarsest level, and aligns it to that level's nodes. */
NodeBox pyramid_region(NodeBox window, const lid_grid *grid, uint32_t level_count);

/* Decodes one source's cookie, on the part of the grid that it covers, extended to include
 * `at_least`. The cost is proportional to that part, so decoding all sources of a pixel lamp takes
 * linear time. */
bool cookie_expand(Distribution *table, const lid_lamp *layer, size_t source, NodeBox at_least,
                   lid_error *error);

#endif
