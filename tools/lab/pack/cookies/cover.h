/* Covers marked nodes with rectangles that are cheap to add up: few, and not much larger than
 * they must be. */
#ifndef LID_COVER_H
#define LID_COVER_H

#include "base/list.h"
#include "base/nodes.h"

enum {
    COVER_BAND_ROWS = 8,
    /* The overhead of a patch and of each of its rows in the combiners, in texels. These are
     * estimates, and affect only speed and size. */
    COVER_PATCH_COST = 160,
    COVER_ROW_COST = 4
};

typedef struct Cover {
    LIST_OF(NodeBox) boxes; /* they may overlap */
    size_t first_open;      /* boxes before this end too far below to grow again */
} Cover;

/* Call it for each band of rows, from the lowest up. Bit r of marks[x] marks node (x, bottom + r).
 * Returns false when memory runs out. */
bool cover_add_band(Cover *cover, const uint8_t *marks, uint32_t width, uint32_t bottom);

#endif
