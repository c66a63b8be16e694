/* Covers marked nodes with rectangles that are cheap to add up: few, and not much larger than
 * they must be. */
#ifndef LID_COVER_H
#define LID_COVER_H

#include "core/list.h"
#include "photometry/grid.h"

enum {
    COVER_BAND_ROWS = 8,
    /* What a patch and each of its rows cost the combiners, counted in texels. */
    COVER_PATCH_COST = 160,
    COVER_ROW_COST = 4
};

typedef struct Cover {
    LIST_OF(NodeBox) boxes; /* they may overlap */
    size_t first_open;      /* boxes before this end too far below to grow again */
} Cover;

/* Takes the bands from the lowest up. Bit r of marks[x] marks node (x, bottom + r). False when
 * memory runs out. */
bool cover_add_band(Cover *cover, const uint8_t *marks, uint32_t width, uint32_t bottom);

#endif
