/* Finds the tiles on which a source lays only a faint, even veil. A pixel's veil has a few dozen
 * nodes of its own and covers thousands of tiles, so it is judged on its own nodes, and is never
 * resampled onto the tiles' nodes. */
#ifndef LID_EVEN_VEIL_H
#define LID_EVEN_VEIL_H

#include "tools/lab/studies/vary/source_tiles.h"

/* Gives each tile of the box, row by row, the veil's light at its middle. A tile gets NaN if the
 * source is bright or uneven there, or ends in it. The source must have the axes of the tiles'
 * table. False when memory runs out. */
bool even_veil_find(float *veil_cd, const SourceTiles *tiles, TileBox box,
                    const Distribution *source);

#endif
