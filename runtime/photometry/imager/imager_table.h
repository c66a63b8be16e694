/* A beam with imagers as one table, which is fine only where they need it. */
#ifndef LID_IMAGER_TABLE_H
#define LID_IMAGER_TABLE_H

#include "photometry/imager/imager.h"

typedef struct LitImager {
    const Imager *imager;
    const ImagerFrame *frame;
    float weight;
} LitImager;

/* The sum of the imagers and of `rest`, which is NULL if no other source is lit. It is exact at its
 * nodes, which lie half a sigma apart in a frame, as far as three million of them allow. */
bool imagers_tabulate(Distribution *beam, const Distribution *rest, const LitImager *imagers,
                      size_t count, lid_error *error);

#endif
