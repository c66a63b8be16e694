/* An imager's light as a table, which is fine only where its frame needs it. */
#ifndef LID_IMAGER_TABLE_H
#define LID_IMAGER_TABLE_H

#include "photometry/imager/imager.h"

typedef struct LitImager {
    const Imager *imager;
    const ImagerFrame *frame;
    float weight;
} LitImager;

/* Exact at its nodes, which lie half a sigma apart in a frame, as far as three million of them
 * allow. `scans` are those of the imager's source. Free the table whatever this returns. */
bool imager_tabulate(Distribution *table, const LitImager *lit, const ScanList *scans,
                     lid_error *error);

#endif
